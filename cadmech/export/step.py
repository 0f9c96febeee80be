"""STEP: a named, colored assembly in millimeters, with a sub-assembly for each link; or one part."""

import re
from collections.abc import Callable, Iterable, Sequence
from functools import partial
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
from cadmech.cad.posed import Group, by_member
from cadmech.cad.shapes import Shape, location
from cadmech.model.parts import Part
from cadmech.model.placement import Placement


def write_step(path: Path, name: str, groups: Sequence[Group]) -> None:
    brought = {id(solid): solid for group in groups for part, solid in group.parts if part.source}
    _write(path, partial(_add_assembly, name, groups), brought.values())


def write_part_step(path: Path, part: Part, solid: Shape) -> None:
    """One solid, in no assembly."""
    _write(path, partial(_add_product, part, solid), [solid] if part.source else [])


def _write(path: Path, fill: Callable[[TDocStd_Document], object], brought: Iterable[Shape]) -> None:
    writer = STEPCAFControl_Writer()
    with own_settings(), quiet():
        writer.ChangeWriter().Model(True)  # A model reads the settings when it is made.
        document = TDocStd_Document(TCollection_ExtendedString("BinXCAF"))
        XCAFDoc_DocumentTool.SetLengthUnit_s(document, 0.001)
        fill(document)
        _transfer_as_they_are(writer, brought)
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


def _add_assembly(name: str, groups: Sequence[Group], document: TDocStd_Document) -> None:
    shapes = XCAFDoc_DocumentTool.ShapeTool_s(document.Main())
    root = _named(shapes.NewShape(), name)
    products: dict[int, Any] = {}
    for member, own in by_member(groups):
        holder = _named(shapes.NewShape(), member) if member else root
        for group in own:
            link = _named(shapes.NewShape(), group.name)
            for part, solid in group.parts:
                if (key := id(solid)) not in products:
                    products[key] = _add_product(part, solid, document)
                _named(shapes.AddComponent(link, products[key], location(part.placement)), part.name)
            _named(shapes.AddComponent(holder, link, location(group.placement)), group.name)
        if member:
            _named(shapes.AddComponent(root, holder, location(Placement())), member)
    shapes.UpdateAssemblies()


def _add_product(part: Part, solid: Shape, document: TDocStd_Document) -> Any:
    shapes = XCAFDoc_DocumentTool.ShapeTool_s(document.Main())
    product = _named(shapes.NewShape(), part.name)
    shapes.SetShape(product, solid)
    color = Quantity_Color(*part.rgb, Quantity_TOC_sRGB)
    XCAFDoc_DocumentTool.ColorTool_s(document.Main()).SetColor(product, color, XCAFDoc_ColorSurf)
    return product


def _named(label: Any, name: str) -> Any:
    TDataStd_Name.Set_s(label, TCollection_ExtendedString(_escaped(name)))
    return label


def _escaped(name: str) -> str:
    """STEP's own spelling of what is not ASCII. The kernel would write raw UTF-8, which others misread."""
    return re.sub(r"[^ -~]+", lambda run: rf"\X2\{run[0].encode('utf-16-be').hex().upper()}\X0" + "\\", name)
