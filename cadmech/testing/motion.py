"""Generic tests of the motion."""

from typing import Any

import numpy as np

from cadmech.arrays import Array
from cadmech.design import Design
from cadmech.motion.spatial import SpatialTravel
from cadmech.testing.tools import inner_positions, remade, require, require_close


def joints_stay_together(design: Design) -> None:
    travel, at = design._pipeline.travel, np.linspace(design.cycle.start, design.cycle.stop, 721)
    apart, index, (a, b) = travel.worst_joint(at)
    require(
        apart < 1e-7 * travel.skeleton.size,
        f"the joint between {a} and {b} comes apart by {apart:.3g} mm, where at = {at[index]:.6g}",
    )


def contacts_do_not_slip_apart(design: Design) -> None:
    """Along each common normal, and along the surface too for a roller, both links move alike."""
    travel, at = design._pipeline.travel, inner_positions(design, 29)
    tracks = travel.kinematics.tracks(at)
    for contact in travel.skeleton.contacts:
        (point, normal), touches, pair = contact.where(at), contact.touches(at), " and ".join(contact.links)
        require(touches.any(), f"{pair} never touch")
        if isinstance(travel, SpatialTravel):
            one, other = (_velocity_at(tracks[link], point) for link in contact.links)
            ways = [normal, np.cross(normal, tracks[contact.links[1]].matrix[..., :3, 2])]
            slip = np.array([np.vecdot(one - other, way) for way in ways[: 1 + contact.rolls]])
        else:
            one, other = (tracks[link].under(tracks[link].locate(point)).first for link in contact.links)
            slip = (one - other) / normal
            slip = slip if contact.rolls else slip.real
        require_close(
            slip * touches, 0, 1e-9 * travel.skeleton.size, f"{pair} differ in speed where they touch"
        )


def _velocity_at(pose: Any, points: Any) -> Array:
    twist = pose.jet.first @ np.linalg.inv(pose.matrix)
    return np.einsum("...ij,...j->...i", twist[..., :3, :3], points) + twist[..., :3, 3]


def derivatives_match_finite_differences(design: Design) -> None:
    gaining = remade(design, drive={"acceleration": 7})
    require_true_derivatives(gaining, inner_positions(gaining, 23))


def require_true_derivatives(design: Design, at: Array) -> None:
    (speed, acceleration), step = design.drive.rates, 1e-4
    per_unit = np.radians(step) if design._pipeline.travel.skeleton.turns else step
    before, now, after = (design.motion(at + offset) for offset in (-step, 0, step))
    for table in ("points", "links", "slides"):
        for name, (_, velocity, accel) in getattr(now, table).items():
            (low, slow, _), (high, fast, _) = getattr(before, table)[name], getattr(after, table)[name]
            slope = (high - low) / (2 * per_unit) * (np.pi / 180 if table == "links" else 1)
            expected = (fast - slow) / (2 * per_unit) * speed + slope * acceleration
            problem = f"of {name} is not the rate of its"
            within = 1e-5 * (1 + abs(velocity).max())
            require_close(velocity, slope * speed, within, f"the velocity {problem} position")
            within = 1e-4 * (1 + abs(accel).max())
            require_close(accel, expected, within, f"the acceleration {problem} velocity")


def positions_are_independent(design: Design) -> None:
    at = inner_positions(design, 5000)
    together = design.motion(at)
    for index in (0, 4500):
        for point, alone in design.motion(at[index]).points.items():
            require(
                np.allclose(np.array(alone)[:, 0], np.array(together.points[point])[:, index], atol=1e-7),
                f"the motion of {point} at {at[index]:.6g} depends on which other positions are asked for",
            )


def plots_have_something_to_show(design: Design) -> None:
    charts = design._pipeline.motion_charts()
    titles = [chart.title for chart in charts]
    require(
        len(set(titles)) == len(titles) > 0, f"the plots need a title each of their own, but have {titles}"
    )
    for chart in charts:
        is_drawn = all(np.isfinite(curve).mean() > 0.4 for curve in chart.curves.values())
        require(is_drawn and chart.span[0] < chart.span[1], f"the plot '{chart.title}' is mostly empty")
