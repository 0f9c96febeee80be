"""The lengths of a quick-return drive: as given, or designed for a time ratio and a stroke."""

import math
from dataclasses import dataclass
from typing import Annotated, Any

from pydantic import Field, model_validator

from cadmech.kit import InputError, Length, Number, Offset, Parameters


class QuickReturn(Parameters):
    time_ratio: Annotated[Number, Field(gt=1, le=20)] | None = Field(
        2.0, description="The cutting stroke's time over the return's. It sets crank or center_distance."
    )
    stroke: Length | None = Field(150, description="The ram's travel. It sets lever.")
    center_distance: Length | None = Field(
        None,
        description="From the lever's pivot A up to the crank's pivot O. Left out: designed.",
        examples=[80],
    )
    crank: Length | None = Field(
        None, description="From O to the block's pin B. Left out: designed.", examples=[40]
    )
    lever: Length | None = Field(
        None, description="From A to the rod's pin C. Left out: designed.", examples=[160]
    )
    rod: Length | None = Field(
        None, description="From C to the ram's pin R. Left out: designed.", examples=[250]
    )
    ram_height: Offset | None = Field(
        None,
        description="R runs along y = ram_height. Left out: through the middle of C's path.",
        examples=[20],
    )

    @model_validator(mode="before")
    @classmethod
    def _lengths_displace_defaults(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        lengths = {name for name in ("center_distance", "crank", "lever") if given.get(name) is not None}
        unset = ["stroke"] * bool(lengths) + ["time_ratio"] * ({"center_distance", "crank"} <= lengths)
        return dict.fromkeys(unset) | given


@dataclass(frozen=True)
class Dimensions:
    center_distance: float
    crank: float
    lever: float
    rod: float
    ram_height: float

    @property
    def revolves(self) -> bool:
        """Whether the lever goes right round, as in Whitworth's drive."""
        return self.crank > self.center_distance

    @property
    def overhang(self) -> float | None:
        """From the block's path to C along the lever. None if that is too little to be worth thinner pins."""
        beyond = self.lever + (self.crank if self.revolves else -self.crank) - self.center_distance
        return beyond if beyond > 0.04 * self.lever else None


def slotted_lever_dimensions(given: QuickReturn) -> Dimensions:
    """The lever turns back where it is tangent to the crank's circle, at asin(crank / center_distance)."""
    _require_one_way(given)
    if given.crank and given.center_distance and given.crank >= given.center_distance:
        raise InputError(
            f"crank = {given.crank:g} must be less than center_distance = {given.center_distance:g} for the "
            "lever to rock; with a longer crank it is a 'whitworth'"
        )
    sine = given.crank / given.center_distance if given.crank and given.center_distance else _sine(given)
    cosine, overhang = math.sqrt(1 - sine**2), 1.45 * (1 + sine)
    distance = given.center_distance or (given.crank and given.crank / sine)
    if given.stroke or not distance:
        lever = given.lever or _stroke(given) / (2 * sine)
    else:
        lever = given.lever or overhang * distance
    distance = distance or lever / overhang

    height = lever * (1 + cosine) / 2 if given.ram_height is None else given.ram_height
    reach = max(abs(height - lever), abs(height - lever * cosine))
    # A rod that came into line with the lever would turn the ram back before the lever does.
    in_line = abs(height / cosine - lever)
    rod = given.rod or max(0.3 * lever, 2 * reach, 1.3 * in_line)
    _require_rod(rod, max(reach, in_line) if given.stroke or given.time_ratio else reach, height)
    return Dimensions(distance, sine * distance, lever, rod, height)


def whitworth_dimensions(given: QuickReturn) -> Dimensions:
    """The ram turns back where the rod is in line with the lever."""
    _require_one_way(given)
    crank, distance, height = given.crank, given.center_distance, given.ram_height or 0.0
    if crank and distance and crank <= distance:
        raise InputError(
            f"crank = {crank:g} must be more than center_distance = {distance:g} for the lever to turn "
            "fully; with a shorter crank it is a 'slotted-lever'"
        )
    # First as if the ram ran through A, which is near enough to choose the free lengths by.
    share = distance / crank if crank and distance else _sine(given)
    throw = max(0.9, 0.3 / (1 - share))  # The crank over the lever: enough to keep the slot clear of A.
    radius = crank or (distance and distance / share)
    lever = given.lever or (radius / throw if radius and not given.stroke else _stroke(given) / 2)
    radius = radius or throw * lever
    rod = given.rod or max(3 * lever, lever + 1.4 * radius * (1 + share)) + 2 * abs(height)

    if given.stroke:
        # With the least rod, the stroke starts with the rod square to it.
        _require_rod(rod, (math.hypot(given.stroke, height) + abs(height)) / 2, height)
        lever *= math.sqrt(1 - height**2 / (rod**2 - lever**2))
    _require_rod(rod, lever + abs(height), height)
    if given.time_ratio:
        share = _offset_share(given.time_ratio, lever, rod, height)
    crank = crank or (distance / share if distance else radius)
    return Dimensions(distance or share * crank, crank, lever, rod, height)


def _offset_share(time_ratio: float, lever: float, rod: float, height: float) -> float:
    """Whitworth's center_distance over crank.

    With the slot at φ, the crank is at φ - asin(share cos φ). Over the return, the two arcsines must
    therefore make up what the lever turns more than the crank.
    """
    far, near = (math.asin(height / (rod + side * lever)) for side in (1, -1))
    turned = math.pi + near - far
    lag, most = turned - math.tau / (1 + time_ratio), math.pi - abs(near) - abs(far)
    if not 0 < lag < most:
        low, high = (math.tau / max(turned - limit, 1e-9) - 1 for limit in (0, most))
        raise InputError(
            f"time_ratio = {time_ratio:g} cannot be had with ram_height = {height:g} and rod = {rod:g}; it "
            f"must be between {max(low, 1):.4g} and {min(high, 20):.4g}, or ram_height nearer to 0"
        )
    a, b = math.cos(far), math.cos(near)
    return math.sin(lag) / math.sqrt(a * a + b * b + 2 * a * b * math.cos(lag))


def _sine(given: QuickReturn) -> float:
    """The shorter of crank and center_distance over the longer, for the time ratio."""
    ratio = given.time_ratio or QuickReturn.model_fields["time_ratio"].default
    return math.sin(math.pi / 2 * (ratio - 1) / (ratio + 1))


def _stroke(given: QuickReturn) -> float:
    return given.stroke or float(QuickReturn.model_fields["stroke"].default)


def _require_one_way(given: QuickReturn) -> None:
    if given.time_ratio and given.crank and given.center_distance:
        raise InputError(
            f"time_ratio = {given.time_ratio:g} cannot be given with both crank = {given.crank:g} and "
            f"center_distance = {given.center_distance:g}, which set it; leave one of the three out"
        )
    if given.stroke and given.lever:
        raise InputError(
            f"stroke = {given.stroke:g} cannot be given with lever = {given.lever:g}, which sets it; leave "
            "one of the two out"
        )


def _require_rod(rod: float, least: float, height: float) -> None:
    if rod <= least * (1 + 1e-6):
        raise InputError(
            f"rod = {rod:g} is too short to take the ram through its stroke; with this lever and "
            f"ram_height = {height:.5g} it must be more than {least:.5g}"
        )
