"""STEP: a named, colored assembly in millimeters, with a sub-assembly for each link."""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from OCP.IFSelect import IFSelect_RetDone
from OCP.Quantity import Quantity_Color, Quantity_TOC_sRGB
from OCP.STEPCAFControl import STEPCAFControl_Controller, STEPCAFControl_Writer
from OCP.TCollection import TCollection_ExtendedString
from OCP.TDataStd import TDataStd_Name
from OCP.TDocStd import TDocStd_Document
from OCP.XCAFDoc import XCAFDoc_ColorSurf, XCAFDoc_DocumentTool

from cadmech.cad.kernel import own_settings, quiet
from cadmech.cad.posed import Group
from cadmech.cad.shapes import Shape, location


def write_step(path: Path, name: str, groups: Sequence[Group]) -> None:
    writer = STEPCAFControl_Writer()
    with own_settings(), quiet():
        writer.ChangeWriter().Model(True)  # A model reads the settings when it is made.
        document = _document(name, groups)
        _transfer_as_they_are(
            writer, {id(s): s for group in groups for p, s in group.parts if p.source}.values()
        )
        is_done = writer.Transfer(document) and writer.Write(str(path)) == IFSelect_RetDone
    if not is_done:
        raise OSError("the STEP writer failed; the disk may be full")


def _transfer_as_they_are(writer: STEPCAFControl_Writer, solids: Iterable[Shape]) -> None:
    """The writer first mends each shape, in a time that grows with the square of the holes in a face.

    Python cannot turn that off, but a new controller has it off, and the writer then finds these done.
    """
    session = writer.ChangeWriter().WS()
    session.SetController(STEPCAFControl_Controller())
    for solid in solids:
        session.TransferWriteShape(solid)


def _document(name: str, groups: Sequence[Group]) -> TDocStd_Document:
    document = TDocStd_Document(TCollection_ExtendedString("BinXCAF"))
    XCAFDoc_DocumentTool.SetLengthUnit_s(document, 0.001)
    shapes = XCAFDoc_DocumentTool.ShapeTool_s(document.Main())
    colors = XCAFDoc_DocumentTool.ColorTool_s(document.Main())
    root = _named(shapes.NewShape(), name)
    products: dict[int, Any] = {}
    for group in groups:
        link = _named(shapes.NewShape(), group.name)
        for part, solid in group.parts:
            key = id(solid)
            if key not in products:
                products[key] = _named(shapes.NewShape(), part.name)
                shapes.SetShape(products[key], solid)
                colors.SetColor(
                    products[key], Quantity_Color(*part.rgb, Quantity_TOC_sRGB), XCAFDoc_ColorSurf
                )
            _named(shapes.AddComponent(link, products[key], location(part.placement)), part.name)
        _named(shapes.AddComponent(root, link, location(group.placement)), group.name)
    shapes.UpdateAssemblies()
    return document


def _named(label: Any, name: str) -> Any:
    TDataStd_Name.Set_s(label, TCollection_ExtendedString(_escaped(name)))
    return label


def _escaped(name: str) -> str:
    """STEP's own spelling of what is not ASCII. The kernel would write raw UTF-8, which others misread."""
    return re.sub(r"[^ -~]+", lambda run: rf"\X2\{run[0].encode('utf-16-be').hex().upper()}\X0" + "\\", name)
