"""Reads the solids of a STEP file, in mm, with the names and colors that it gives them."""

import io
import re
from collections.abc import Iterator
from itertools import islice
from typing import Any, NamedTuple

from OCP.IFSelect import IFSelect_RetDone
from OCP.Interface import Interface_CheckTool
from OCP.Quantity import Quantity_Color, Quantity_TOC_sRGB
from OCP.Resource import Resource_DataMapOfAsciiStringAsciiString
from OCP.STEPCAFControl import STEPCAFControl_Reader
from OCP.TCollection import TCollection_AsciiString, TCollection_ExtendedString
from OCP.TDataStd import TDataStd_Name
from OCP.TDF import TDF_Label, TDF_LabelSequence
from OCP.TDocStd import TDocStd_Document
from OCP.TopAbs import TopAbs_FACE, TopAbs_SOLID
from OCP.TopLoc import TopLoc_Location
from OCP.XCAFDoc import (
    XCAFDoc_ColorGen,
    XCAFDoc_ColorSurf,
    XCAFDoc_ColorTool,
    XCAFDoc_DocumentTool,
    XCAFDoc_ShapeTool,
)

from cadmech import limits
from cadmech.cad.kernel import own_settings, quiet
from cadmech.cad.shapes import Shape, sub_shapes
from cadmech.errors import InputError
from cadmech.spec.step_file import step_text

# These repairs take the square of the number of holes in a face, and mend nothing that a gap depends on.
_SLOW_REPAIRS = ("FixSelfIntersectionMode", "FixIntersectingWiresMode")
_CROWDED_FACE = re.compile(rb"FACE\s*\(\s*'[^']*'\s*,\s*\((?:\s*#\d+\s*,){200}")
_SOLID = re.compile(rb"=\s*(?:MANIFOLD_SOLID_BREP|BREP_WITH_VOIDS|FACETED_BREP)\s*\(")
_GEOMETRY = ("StepShape_", "StepGeom_")
_DAMAGED = "is damaged or cut short; export the solid as STEP again"
_UNNAMED = re.compile(r"|\d+|=>.*|NAUO\d+|SOLID|COMPOUND|Open CASCADE.*|[0-9a-f-]{36}(_part)?")


class Found(NamedTuple):
    solid: Shape
    name: str = ""
    color: str | None = None


def read_step(path: str) -> tuple[list[Found], int]:
    """Each solid in its place in the file's assembly; and how many faces belong to no solid."""
    content = step_text(path)
    document, reader = TDocStd_Document(TCollection_ExtendedString("BinXCAF")), STEPCAFControl_Reader()
    XCAFDoc_DocumentTool.SetLengthUnit_s(document, 0.001)
    with own_settings(), quiet():
        if reader.ReadStream("STEP", io.BytesIO(content)) != IFSelect_RetDone or _has_broken_geometry(reader):
            raise InputError(_DAMAGED)
        repairs = Resource_DataMapOfAsciiStringAsciiString()
        for repair in (*_SLOW_REPAIRS, *["FixOrientationMode"] * bool(_CROWDED_FACE.search(content))):
            repairs.Bind(TCollection_AsciiString(f"FixShape.{repair}"), TCollection_AsciiString("0"))
        reader.SetShapeFixParameters(repairs)
        reader.Transfer(document)
    roots = TDF_LabelSequence()
    XCAFDoc_DocumentTool.ShapeTool_s(document.Main()).GetFreeShapes(roots)
    every = (one for root in roots for one in _solids(root, TopLoc_Location(), "", None))
    found = list(islice(every, limits.BROUGHT_SOLIDS + 1))  # A small file can place a solid very often.
    if len(found) > limits.BROUGHT_SOLIDS:
        raise InputError(f"holds over {limits.BROUGHT_SOLIDS} solids, which is the most; export fewer")
    # The kernel drops a solid that it cannot read, and says nothing.
    if len(found) < len(_SOLID.findall(content)):
        raise InputError(_DAMAGED)
    loose = sum(
        len(sub_shapes(XCAFDoc_ShapeTool.GetShape_s(root), TopAbs_FACE, TopAbs_SOLID)) for root in roots
    )
    return found, loose


def _has_broken_geometry(reader: STEPCAFControl_Reader) -> bool:
    """The kernel crashes on a shape with a piece missing. Faults in anything else do no harm."""
    checks = Interface_CheckTool(reader.Reader().Model()).AnalyseCheckList()
    checks.Start()
    while checks.More():
        check = checks.Value()
        if (
            check.HasFailed()
            and check.HasEntity()
            and check.Entity().DynamicType().Name().startswith(_GEOMETRY)
        ):
            return True
        checks.Next()
    return False


def _solids(label: Any, place: TopLoc_Location, name: str, color: str | None) -> Iterator[Found]:
    """What has no name or color of its own takes that of the assembly around it."""
    product, children = TDF_Label(), TDF_LabelSequence()
    if not XCAFDoc_ShapeTool.GetReferredShape_s(label, product):
        product = label
    place = place * XCAFDoc_ShapeTool.GetLocation_s(label)
    name, color = _name(label) or _name(product) or name, _color(label) or _color(product) or color
    if XCAFDoc_ShapeTool.GetComponents_s(product, children):
        for child in children:
            yield from _solids(child, place, name, color)
        return
    shape = XCAFDoc_ShapeTool.GetShape_s(product)
    if product is label:
        shape = shape.Located(TopLoc_Location())
    for solid in sub_shapes(shape.Moved(place, False), TopAbs_SOLID):
        yield Found(solid, name, color)


def _name(label: Any) -> str:
    attribute = TDataStd_Name()
    # Asking for an attribute that is not there crashes the kernel's bindings.
    if not label.IsAttribute(TDataStd_Name.GetID_s()):
        return ""
    label.FindAttribute(TDataStd_Name.GetID_s(), attribute)
    name = attribute.Get().ToExtString().strip()
    return "" if _UNNAMED.fullmatch(name) else str(name)


def _color(label: Any) -> str | None:
    color = Quantity_Color()
    if not any(
        XCAFDoc_ColorTool.GetColor_s(label, kind, color) for kind in (XCAFDoc_ColorSurf, XCAFDoc_ColorGen)
    ):
        return None
    return "#" + bytes(round(255 * channel) for channel in color.Values(Quantity_TOC_sRGB)).hex()
