"""cadmech as a CadQuery add-in: take a part, cut it, put it back, and check the whole cycle again.

Run it with Python, or open it in CQ-editor or with OCP CAD Viewer to see the assembly.
"""

import cadquery as cq

import cadmech

design = cadmech.make("four-bar", coupler=150)

# A part comes in its link's coordinates: this one lies along X, from its first pin to its second.
coupler = design.solid("coupler")
box = coupler.BoundingBox()
holes = cq.Workplane(origin=(75, 0, box.zmin - 1)).rarray(12, 1, 10, 1).circle(3.5).extrude(box.zlen + 2)
lighter = design.with_part("coupler", coupler.cut(holes.val()))

# A tab under it would be in the crank's way, and the check says where.
tab = cq.Workplane(origin=(20, 0, box.zmin + 1)).circle(3).extrude(-6)
clashing = design.with_part("coupler", coupler.fuse(tab.val()))

for label, changed in (("With holes", lighter), ("With a tab", clashing)):
    report = changed.check()
    print(f"{label}: {'passes' if report.ok else report.findings[0].message}")

result = lighter.assembly(at=60)
if "show_object" in globals():  # CQ-editor has it. For OCP CAD Viewer: from ocp_vscode import show_object
    globals()["show_object"](result)
