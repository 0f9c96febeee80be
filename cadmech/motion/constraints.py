"""Joints as equations: their residuals, their Jacobian and its rank."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from cadmech.arrays import Array, Series, cross
from cadmech.model.skeleton import FRAME, Skeleton
from cadmech.model.track import Jet, Tracks
from cadmech.motion.dyads import Pivot, Rail

Coupling: TypeAlias = Pivot | Rail

_RANK_TOLERANCE = 1e-7


def couplings(skeleton: Skeleton, known: Collection[str], unknown: Collection[str]) -> list[Coupling]:
    """The joints that tie the `unknown` links to each other and to the `known` ones.

    Each has an unknown `link`, and a known `holder` if the joint has one.
    """
    found: list[Coupling] = []
    for pin in skeleton.pins:
        free = [link for link in pin.links if link in unknown]
        if free:
            holder = next((link for link in pin.links if link in known), free[0])
            place = skeleton.links[holder][pin.name]
            found += [
                Pivot(link, holder, place, skeleton.links[link][pin.name]) for link in free if link != holder
            ]
    for slide in skeleton.slides:
        base = slide.origin - slide.turn * skeleton.links[slide.link][slide.point]
        rail = Rail(slide.link, slide.on, base, slide.direction, slide.turn)
        if slide.link in unknown and (slide.on in known or slide.on in unknown):
            found.append(rail)
        elif slide.on in unknown and slide.link in known:
            found.append(rail.reversed())
    return found


@dataclass(frozen=True)
class Equations:
    """Two equations a coupling, in the pose (x, y, size·angle) of each of `links`. All are in mm."""

    couplings: Sequence[Coupling]
    links: tuple[str, ...]
    size: float

    @classmethod
    def of(cls, skeleton: Skeleton, known: Collection[str], unknown: Sequence[str]) -> "Equations":
        return cls(couplings(skeleton, known, unknown), tuple(unknown), skeleton.size)

    def residuals(self, tracks: Tracks, count: int) -> Array:
        """The residuals and their first and second derivatives: (3, count, equations)."""
        rows = np.empty((3, count, len(self.couplings)), complex)
        for column, coupling in enumerate(self.couplings):
            for order, residual in enumerate(self._residual(coupling, tracks)):
                rows[order, :, column] = residual
        return rows.view(float)

    def _residual(self, coupling: Coupling, tracks: Tracks) -> Jet:
        link, holder = tracks[coupling.link], tracks[coupling.holder]
        if isinstance(coupling, Pivot):
            own, place = link.point(coupling.own), holder.point(coupling.place)
            return Jet(own.value - place.value, own.first - place.first, own.second - place.second)
        origin = link.point(0j)
        carried, back = (
            holder.under(holder.locate(origin.value)),
            (holder.turn * coupling.direction).conjugate(),
        )
        relative = origin.first - carried.first
        off_line = (
            (origin.value - holder.point(coupling.base).value) * back,
            relative * back,
            (origin.second - carried.second - 2j * holder.rate * relative) * back,
        )
        twist = np.angle(link.turn / (holder.turn * coupling.turn))
        twists = (twist, link.rate - holder.rate, link.accel - holder.accel)
        return Jet(*(off.imag + 1j * self.size * turn for off, turn in zip(off_line, twists, strict=True)))

    def jacobian(self, tracks: Tracks, count: int) -> Array:
        """(count, equations, 3 × links)."""
        columns = {link: 3 * index for index, link in enumerate(self.links)}
        matrix = np.zeros((count, 3 * len(self.links), len(self.couplings)), complex)
        for row, coupling in enumerate(self.couplings):
            for link, entries in self._gradients(coupling, tracks):
                if link in columns:
                    for offset, entry in enumerate(entries):
                        matrix[:, columns[link] + offset, row] = entry
        return matrix.view(float).transpose(0, 2, 1)

    def _gradients(self, coupling: Coupling, tracks: Tracks) -> Iterator[tuple[str, tuple[Series, ...]]]:
        link, holder = tracks[coupling.link], tracks[coupling.holder]
        if isinstance(coupling, Pivot):
            yield coupling.link, (1, 1j, link.turn * (1j * coupling.own / self.size))
            yield coupling.holder, (-1, -1j, holder.turn * (-1j * coupling.place / self.size))
        else:
            back = (holder.turn * coupling.direction).conjugate()
            lever = ((link.point(0j).value - holder.point(0j).value) * back).real / self.size
            yield coupling.link, (back.imag, back.real, 1j)
            yield coupling.holder, (-back.imag, -back.real, -lever - 1j)

    def freedoms(self, tracks: Tracks) -> Array:
        """A basis of the ways the links can still move at one position: (freedoms, links, 3)."""
        if not self.couplings:
            return np.eye(3 * len(self.links)).reshape(-1, len(self.links), 3)
        _, values, basis = np.linalg.svd(self.jacobian(tracks, 1)[0])
        return basis[np.count_nonzero(values > _RANK_TOLERANCE) :].reshape(-1, len(self.links), 3)


def all_equations(skeleton: Skeleton) -> Equations:
    still = [FRAME, *skeleton.fixed]
    return Equations.of(skeleton, still, [link for link in skeleton.links if link not in still])


def contact_jacobian(skeleton: Skeleton, tracks: Tracks, at: Array) -> Array:
    """The speeds that contacts forbid, in the unknowns of `all_equations`: (positions, rows, 3 × links)."""
    links, rows = all_equations(skeleton).links, []
    for contact in skeleton.contacts:
        point, normal = contact.where(at)
        for direction in (normal, 1j * normal)[: 1 + contact.rolls]:
            row = np.zeros((len(at), len(links), 3))
            for link, sign in zip(contact.links, (1, -1), strict=True):
                if link in links:
                    lever = cross(point - tracks[link].point(0j).value, direction) / skeleton.size
                    for axis, entry in enumerate((direction.real, direction.imag, lever)):
                        row[:, links.index(link), axis] = sign * entry
            rows.append(row * contact.touches(at)[:, None, None])
    return np.reshape(rows, (len(rows), len(at), 3 * len(links))).transpose(1, 0, 2)


def mobility(skeleton: Skeleton, tracks: Tracks, at: Array, tolerance: float = _RANK_TOLERANCE) -> int:
    """Degrees of freedom by the rank of the Jacobian, at the most regular of the positions."""
    equations = all_equations(skeleton)
    matrix = np.concatenate(
        [equations.jacobian(tracks, len(at)), contact_jacobian(skeleton, tracks, at)], axis=1
    )
    return 3 * len(equations.links) - int(np.linalg.matrix_rank(matrix, tol=tolerance).max())


def worst_joint(skeleton: Skeleton, tracks: Tracks, count: int) -> tuple[float, int, tuple[str, str]]:
    """The widest that any joint comes apart, in mm, with the position's index and the two links."""
    equations = all_equations(skeleton)
    if not equations.couplings:
        return 0.0, 0, (FRAME, skeleton.driver)
    with np.errstate(invalid="ignore", over="ignore"):
        apart = np.nan_to_num(np.abs(equations.residuals(tracks, count)[0]), nan=np.inf)
    index, row = np.unravel_index(apart.argmax(), apart.shape)
    coupling = equations.couplings[row // 2]
    return float(apart[index, row]), int(index), (coupling.link, coupling.holder)
