"""STL and 3MF: one named, colored mesh in millimeters."""

import zipfile
from pathlib import Path
from xml.sax.saxutils import quoteattr

import numpy as np

from cadmech.arrays import Array
from cadmech.export.text import printable
from cadmech.model.parts import Part

_STL_ROW = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])
_XML = '<?xml version="1.0" encoding="UTF-8"?>\n'
_PACKAGE, _MODEL = "http://schemas.openxmlformats.org/package/2006", "3D/3dmodel.model"
_TYPES = f"""<Types xmlns="{_PACKAGE}/content-types">
<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
<Default Extension="model" ContentType="application/vnd.ms-package.3dmanufacturing-3dmodel+xml"/>
</Types>"""
_RELATIONS = f"""<Relationships xmlns="{_PACKAGE}/relationships">
<Relationship Id="rel0" Target="/{_MODEL}" Type="http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel"/>
</Relationships>"""


def write_stl(path: Path, part: Part, points: Array, triangles: Array) -> None:
    """Binary. The format has no unit, name or color, so the header gives them as some programs read it."""
    rows = np.zeros(len(triangles), _STL_ROW)
    rows["corners"] = points[triangles]
    a, b, c = rows["corners"].astype(float).transpose(1, 0, 2)
    areas = np.cross(b - a, c - a)
    rows["normal"] = areas / np.maximum(np.linalg.norm(areas, axis=1, keepdims=True), 1e-300)
    rows["spare"] = 1 << 15  # It has the header's color.
    header = b"UNITS=mm COLOR=" + bytes.fromhex(f"{part.color[1:]}ff") + b" " + path.stem.encode()
    path.write_bytes(header[:80].ljust(80) + len(rows).to_bytes(4, "little") + rows.tobytes())


def write_3mf(path: Path, part: Part, points: Array, triangles: Array) -> None:
    name = quoteattr(printable(part.name))
    vertices = "".join(f'<vertex x="{x:.9g}" y="{y:.9g}" z="{z:.9g}"/>\n' for x, y, z in points.tolist())
    faces = "".join(f'<triangle v1="{a}" v2="{b}" v3="{c}"/>\n' for a, b, c in triangles.tolist())
    model = f"""<model unit="millimeter" xmlns="http://schemas.microsoft.com/3dmanufacturing/core/2015/02">
<resources>
<basematerials id="1"><base name={name} displaycolor="{part.color.upper()}"/></basematerials>
<object id="2" type="model" name={name} pid="1" pindex="0">
<mesh><vertices>\n{vertices}</vertices><triangles>\n{faces}</triangles></mesh>
</object>
</resources>
<build><item objectid="2"/></build>
</model>"""
    with zipfile.ZipFile(path, "w") as package:
        for entry, text in {"[Content_Types].xml": _TYPES, "_rels/.rels": _RELATIONS, _MODEL: model}.items():
            package.writestr(zipfile.ZipInfo(entry), _XML + text, zipfile.ZIP_DEFLATED)  # With no date.
