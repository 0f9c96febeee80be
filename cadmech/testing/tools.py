"""What the generic tests share. They raise `AssertionError` themselves, so they need no pytest."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from cadmech.arrays import Array
from cadmech.design import Design


def require(holds: object, problem: str) -> None:
    if not holds:
        raise AssertionError(problem)


def require_close(found: ArrayLike, expected: ArrayLike, within: float, what: str) -> None:
    """A NaN is close to nothing."""
    off = float(np.max(abs(np.subtract(found, expected))))
    require(off <= within, f"{what}, by {off:.3g}")


def inner_positions(design: Design, count: int) -> Array:
    """Irregular positions, clear of the cycle's ends."""
    return design.cycle.start + design.cycle.length * (0.03 + 0.94 * (np.arange(1, count + 1) * 0.618034 % 1))


def parameters_of(design: Design) -> dict[str, Any]:
    return design.parameters.model_dump(exclude_none=True, context=design._folder)


def remade(design: Design, **tables: Any) -> Design:
    """Its mechanism and parameters, with these tables and no others."""
    spec = {"mechanism": design.mechanism, "parameters": parameters_of(design)}
    return Design(spec | tables, design._folder.absolute(), _registry=design._registry)
