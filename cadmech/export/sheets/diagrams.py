"""The skeleton at one position with its instant centers, and its velocity and acceleration polygons."""

import cmath
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from itertools import combinations, cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from cadmech.analysis.instant import instant_centers
from cadmech.analysis.polygons import Polygons, Side, polygons_at
from cadmech.errors import InputError
from cadmech.geometry.polygon import convex_corners
from cadmech.layout import colors
from cadmech.model.skeleton import FRAME
from cadmech.motion.planar import PlanarTravel
from cadmech.pipeline import Pipeline

_DASHES = {
    "relative": "-",
    "centripetal": "--",
    "tangential": ":",
    "sliding": "-.",
    "Coriolis": (0, (6, 1, 1, 1, 1, 1)),
}
_ALL_CENTERS = 6  # Links. Beyond that, only the centers with the frame are drawn.
_FAR = 1.15  # A center beyond this many times the skeleton's size gets an arrow.
_CENTER = "#b0177f"


def diagram_sheet(pipeline: Pipeline, at: float) -> Figure:
    travel = pipeline.whole
    assert isinstance(travel, PlanarTravel)
    skeleton, found = travel.skeleton, polygons_at(travel, at, pipeline.drive.rates)
    where = f"{at:g}{skeleton.drive_unit}"
    if at in travel.kinematics.dead_centers or not np.isfinite([*found.spots.values()]).all():
        raise InputError(
            f"at = {where} is a dead center, where speeds are infinite; use a position beside it"
        )
    others = (link for link in skeleton.links if link not in (FRAME, skeleton.driver))
    palette = {FRAME: colors.GUIDE, skeleton.driver: colors.DRIVER} | dict(zip(others, cycle(colors.LINKS)))

    figure = Figure((14, 5.8), layout="constrained")
    figure.suptitle(f"{pipeline.name} at {where}", fontweight="bold")
    space, velocity, acceleration = figure.subplots(1, 3, width_ratios=(1.4, 1, 1))
    _outlines(space, pipeline, at, palette)
    _skeleton(space, travel, at, found, palette)
    _centers(space, travel, at)
    _polygon(velocity, found.velocity, {name: spot.velocity for name, spot in found.spots.items()}, palette)
    images = {name: spot.acceleration for name, spot in found.spots.items()}
    _polygon(acceleration, found.acceleration, images, palette)
    titles = "Skeleton and instant centers (mm)", "Velocities (mm/s)", "Accelerations (mm/s²)"
    for axes, title in zip((space, velocity, acceleration), titles, strict=True):
        axes.set_title(title)
        axes.margins(0.1)
        axes.set_aspect("equal", adjustable="datalim")
        axes.grid(color="0.93")
        axes.set_axisbelow(True)

    keys = {
        f"{number} {link}": Line2D([], [], color=palette[link])
        for number, link in enumerate(skeleton.links, 1)
    }
    kinds = dict.fromkeys(side.kind for side in found.acceleration if abs(side.end - side.start) > 1e-9)
    keys |= {kind: Line2D([], [], color="0.3", linestyle=_DASHES[kind]) for kind in kinds}  # type: ignore[arg-type]
    figure.legend(keys.values(), keys, loc="outside lower center", ncols=min(len(keys), 9), frameon=False)
    return figure


def _line(axes: Axes, points: Iterable[complex], **style: Any) -> None:
    row = np.array([*points], complex)
    axes.plot(row.real, row.imag, **style)


def _labels(axes: Axes, places: Mapping[str, complex], offset: tuple[float, float], **style: Any) -> None:
    """Those at one spot share a label."""
    grain, spots = 1e-3 * max(map(abs, places.values()), default=0) or 1.0, dict[complex, list[str]]()
    for name, place in places.items():
        spots.setdefault(next((spot for spot in spots if abs(spot - place) < grain), place), []).append(name)
    for spot, names in spots.items():
        axes.annotate(", ".join(names), (spot.real, spot.imag), offset, textcoords="offset points", **style)


def _outlines(axes: Axes, pipeline: Pipeline, at: float, palette: Mapping[str, str]) -> None:
    """Of cams, gears and the like, which points alone do not show. None if the parts cannot be made."""
    travel = pipeline.whole
    assert isinstance(travel, PlanarTravel)
    origins, turns = travel.poses(np.array([travel.phase(at)]))
    with suppress(InputError):
        touching = {link for contact in travel.skeleton.contacts for link in contact.links} - {FRAME}
        for link, index in ((link, travel.link_index[link]) for link in sorted(touching)):
            own = [part for part in pipeline.parts if part.link == link and part.is_flat]
            worked = [
                part for part in own if any(part.name in pair for pair in pipeline.construction.contacts)
            ]
            for part in worked or own[:1]:
                for loop in part.prisms[0].region.loops:
                    points = [
                        corner for edge in loop for corner in edge.polyline(1e-3 * travel.skeleton.size)
                    ]
                    on_link = np.array([*points, points[0]]) + complex(*part.placement.position[:2])
                    _line(axes, origins[index] + turns[index] * on_link, color=palette[link], linewidth=0.7)


def _skeleton(
    axes: Axes, travel: PlanarTravel, at: float, found: Polygons, palette: Mapping[str, str]
) -> None:
    skeleton, places = travel.skeleton, {name: spot.position for name, spot in found.spots.items()}
    turns = travel.poses(np.array([travel.phase(at)])).turn[:, 0]
    for slide in skeleton.slides:
        along = 0.04 * skeleton.size * turns[travel.link_index[slide.on]] * slide.direction
        block = places[slide.point] + along * np.array([1 + 0.6j, -1 + 0.6j, -1 - 0.6j, 1 - 0.6j])
        _line(axes, places[slide.point] + along * np.array([-4, 4]), color=palette[slide.on], linewidth=1)
        axes.fill(block.real, block.imag, color=palette[slide.link], zorder=2)
    for link, names in found.holds.items():
        corners = convex_corners([places[name] for name in names]) if names else []
        if link == FRAME:
            _line(
                axes, (places[n] for n in names), color=palette[link], marker=6, markersize=11, linestyle=""
            )
        elif len(corners) > 1:
            _line(axes, [*corners, corners[0]], color=palette[link], linewidth=2.2)
            axes.fill(np.real(corners), np.imag(corners), color=palette[link], alpha=0.15)
    _line(axes, places.values(), color="0.1", marker="o", markerfacecolor="white", markersize=5, linestyle="")
    _labels(axes, places, (5, 5))


def _centers(axes: Axes, travel: PlanarTravel, at: float) -> None:
    links, centers = list(travel.skeleton.links), instant_centers(travel, at)
    box = axes.dataLim
    middle, size = complex(*box.get_points().mean(axis=0)), max(box.width, box.height, 1e-3)
    near = {}
    for (first, a), (second, b) in combinations(enumerate(links, 1), 2):
        center, name = centers[f"{a}/{b}"], f"I{first}{',' * (len(links) > 9)}{second}"
        if center is None or (len(links) > _ALL_CENTERS and a != FRAME):
            continue
        if isinstance(center, dict):
            way, name = complex(*center["direction"]), f"{name} at ∞"
        elif abs(way := complex(*center) - middle) > _FAR * size:
            name += f" at ({center[0]:.0f}, {center[1]:.0f})"
        else:
            near[name] = complex(*center)
            continue
        tail, head = (middle + cmath.rect(reach * size, cmath.phase(way)) for reach in (0.55, 0.7))
        _line(axes, [head], linestyle="")
        arrow = {"arrowstyle": "->", "color": _CENTER}
        axes.annotate("", (head.real, head.imag), (tail.real, tail.imag), arrowprops=arrow)
        near[name] = tail
    _line(
        axes,
        (p for name, p in near.items() if " " not in name),
        color=_CENTER,
        marker="+",
        markersize=9,
        ls="",
    )
    _labels(axes, near, (7, -11), color=_CENTER, fontsize="small")


def _polygon(
    axes: Axes, sides: Sequence[Side], images: Mapping[str, complex], palette: Mapping[str, str]
) -> None:
    """The frame's points are all at the pole, (0, 0)."""
    for image in images.values():
        _line(axes, (0j, image), color="0.8", linewidth=0.7)
    for start, end, kind, link in sides:
        _line(
            axes,
            (start, end),
            color=palette[link],
            linestyle=_DASHES[kind],
            linewidth=1 + (kind == "relative"),
        )
    _line(axes, images.values(), color="0.1", marker="o", markersize=3, linestyle="")
    _labels(axes, images, (4, 4))
