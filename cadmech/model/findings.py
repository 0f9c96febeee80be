"""What checking a design gives."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Finding:
    """An error fails the check; a warning does not. `at` is where in the cycle, if at one place."""

    severity: Literal["error", "warning"]
    code: str
    message: str
    at: float | None = None


@dataclass(frozen=True)
class PairGap:
    """The least gap between two parts over the cycle, in mm, and where it occurs.

    Never more than the truth. Where the parts overlap it is minus the depth.
    """

    parts: tuple[str, str]
    kind: Literal["free", "fit"]
    gap: float
    at: float
