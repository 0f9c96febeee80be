"""Refuses parts whose outlines cross, which no solid can be made of. It needs no CAD kernel."""

from cadmech.layout.sizes import NoRoom, Sizes
from cadmech.model.parts import Construction


def require_whole_parts(construction: Construction, sizes: Sizes) -> None:
    from cadmech.geometry.skin import Tangled, skin  # Spares `analyze` the loading of Shapely.

    for prisms, name in {part.prisms: part.name for part in construction.parts if part.prisms}.items():
        try:
            skin((prism.region, prism.bottom, prism.top) for prism in prisms)
        except Tangled:
            raise NoRoom(
                f"{name} does not come out as one solid with pins of {sizes.pin_diameter:g} mm: "
                "its holes run into each other or its edge",
                sizes,
            ) from None
