"""cadmech among other CadQuery tools."""

import runpy

import cadquery
from ocp_tessellate.convert import tessellate_group, to_ocpgroup

from tests.catalog import ROOT, design_of


def test_the_example_script_cuts_a_part_and_checks_again(capsys):
    shown = []
    names = runpy.run_path(str(ROOT / "assemblies" / "lightened_coupler.py"), {"show_object": shown.append})
    holes, tab = capsys.readouterr().out.splitlines()
    assert holes == "With holes: passes"
    assert "coupler" in tab
    assert "overlap" in tab
    assert names["lighter"].solid("coupler").Volume() < 0.9 * names["coupler"].Volume()
    assert [type(one) for one in shown] == [cadquery.Assembly]


def test_ocp_cad_viewer_takes_every_part_with_its_color():
    def leaves(node):
        return [leaf for child in node["parts"] for leaf in leaves(child)] if "parts" in node else [node]

    design = design_of("four-bar")
    meshes, tree, *_ = tessellate_group(*to_ocpgroup(design.assembly()))
    assert {leaf["name"]: leaf["color"] for leaf in leaves(tree)} == {p.name: p.color for p in design.parts}
    assert all(len(mesh["triangles"]) for mesh in meshes)


def test_cq_editor_takes_every_part():
    """It shows an assembly by this conversion."""
    from cadquery.occ_impl.assembly import toCAF
    from OCP.XCAFDoc import XCAFDoc_ShapeTool

    label, _document = toCAF(design_of("four-bar").assembly())
    whole = cadquery.Shape.cast(XCAFDoc_ShapeTool.GetShape_s(label))
    assert len(whole.Solids()) == len(design_of("four-bar").parts)
