"""Questions about a whole cycle."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from cadmech.arrays import Array, zoom_to_minima
from cadmech.dynamics.forces import Forces
from cadmech.dynamics.setting import Setting
from cadmech.errors import PluginError
from cadmech.model.mechanism import Cycle
from cadmech.motion.motion import Motion, motion_of
from cadmech.motion.travel import Travel

_CANDIDATES = 6
_BATCH = 1000  # Positions at a time, which bounds the memory of a large linkage's forces.


@dataclass(frozen=True)
class Extremes:
    """The least and the greatest of a quantity, and the drive's position at each."""

    low: float
    low_at: float
    high: float
    high_at: float

    @property
    def span(self) -> float:
        return self.high - self.low


@dataclass(frozen=True)
class Study:
    """A mechanism's motion over its cycle, at the drive's speed."""

    _whole: Travel
    _used: Travel
    _rates: tuple[float, float]
    _setting: Setting | None = None

    @property
    def has_forces(self) -> bool:
        """Whether the spec asks for them."""
        return self._setting is not None

    def forces(self, motion: Motion) -> Forces:
        if self._setting is None:
            raise PluginError("forces were asked of a study that has none; look at has_forces first")
        return Forces(self._setting, motion)

    def at_speed(self, speed: float) -> "Study":
        """With the drive steady at `speed`, in radians or mm a second."""
        return replace(self, _rates=(speed, 0.0))

    @property
    def cycle(self) -> Cycle:
        return self._used.cycle

    def motion(self, at: Array) -> Motion:
        """`at` is a row of positions within the cycle."""
        return motion_of(self._whole, at, *self._rates)

    @cached_property
    def sampled(self) -> Motion:
        """The motion at positions so close that no link turns more than a few degrees between two."""
        return self.motion(self._used.at(self._used.samples))

    def extremes(self, quantity: Callable[[Motion], Array]) -> Extremes:
        """The true extremes of `quantity`: each promising sample is refined to rounding error."""
        padded, values = self._padded, quantity(self.sampled)
        rows = np.concatenate([_lowest_dips(values), _lowest_dips(-values)])
        signs = np.repeat([1.0, -1.0], _CANDIDATES)

        def signed(phase: Array) -> Array:
            found = quantity(self.motion(self._used.at(phase)))
            return (found.reshape(len(signs), -1) * signs[:, None]).ravel()

        places, least = zoom_to_minima(signed, padded[rows], padded[rows + 2], rounds=6)
        low, high = least[:_CANDIDATES].argmin(), _CANDIDATES + least[_CANDIDATES:].argmin()
        at = self._used.at(places % 1 if self.cycle.closed else places)
        return Extremes(float(least[low]), float(at[low]), float(-least[high]), float(at[high]))

    def _peaks(self, quantities: Callable[[Motion], Array]) -> Array:
        """The greatest of each of many rows. All are refined together, which is quicker if less exact."""
        values = quantities(self.sampled)
        rows = np.array([_contenders(row) for row in values])
        owner = np.repeat(np.arange(len(values)), rows.shape[1])

        def negated(phase: Array) -> Array:
            distinct, column = np.unique(phase, return_inverse=True)
            batches = np.array_split(distinct, -(-len(distinct) // _BATCH))
            found = np.hstack([quantities(self.motion(self._used.at(batch))) for batch in batches])
            return -found[np.repeat(owner, len(phase) // len(owner)), column]

        ends = self._padded[rows.ravel()], self._padded[rows.ravel() + 2]
        return -zoom_to_minima(negated, *ends, rounds=6, points=9)[1].reshape(rows.shape).min(axis=1)

    @cached_property
    def _padded(self) -> Array:
        """The samples' phases, with one more at each end."""
        phases = self._used.samples
        beyond = (phases[-2] - 1, phases[1] + 1) if self.cycle.closed else (0.0, 1.0)
        return np.concatenate([beyond[:1], phases, beyond[1:]])

    def time_ratio(self, stroke: Extremes) -> float | None:
        """The slower stroke's time over the quicker one's; None unless the drive goes right round."""
        share = (
            (stroke.high_at - stroke.low_at) / self._whole.cycle.length % 1
        )  # A range may hold several turns.
        if not self.cycle.closed or not 1e-9 < share < 1 - 1e-9:
            return None
        return max(share / (1 - share), (1 - share) / share)


def _lowest_dips(values: Array) -> Array:
    """The indices of the lowest local minima, repeated to a fixed count."""
    values = np.nan_to_num(values, nan=np.inf, posinf=np.inf)
    padded = np.pad(values, 1, constant_values=np.inf)
    dips = np.flatnonzero((values <= padded[:-2]) & (values <= padded[2:]))
    return np.resize(dips[values[dips].argsort(kind="stable")], _CANDIDATES)


def _contenders(values: Array) -> Array:
    """The samples near which the greatest may be. The highest stands in for any that cannot win."""
    tops = _lowest_dips(-values)[: _CANDIDATES // 2]
    beside = np.minimum(values.take(tops - 1, mode="clip"), values.take(tops + 1, mode="clip"))
    with np.errstate(invalid="ignore"):
        is_out = values[tops] + 4 * (values[tops] - beside) < values[tops[0]]
    return np.where(is_out, tops[0], tops)
