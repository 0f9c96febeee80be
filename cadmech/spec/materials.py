"""What parts can be made of."""

from typing import Literal

Material = Literal[
    "pla", "petg", "abs", "nylon", "acrylic", "plywood", "aluminum", "brass", "steel", "rubber"
]
METALS = ("aluminum", "brass", "steel")

# In kg/m³, for solid parts: a print with infill is lighter.
DENSITIES: dict[Material, float] = {
    "pla": 1240,
    "petg": 1270,
    "abs": 1040,
    "nylon": 1140,
    "acrylic": 1180,
    "plywood": 680,
    "aluminum": 2700,
    "brass": 8500,
    "steel": 7850,
    "rubber": 1150,
}
