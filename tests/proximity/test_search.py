"""The bound against brute force: Shapely's distances between fine polygons, at many positions."""

import cmath
import math

import numpy as np
import pytest
import shapely

import cadmech
from cadmech.geometry.edges import Arc, Line
from cadmech.geometry.outline import Region, placed
from cadmech.geometry.shapes import Disc, circle, flatted_circle, hull, scalloped_circle
from cadmech.proximity.edges import Edges, distances
from cadmech.proximity.scene import Figure, Scene
from cadmech.proximity.search import Queries, least_gaps
from tests.sketches import SKETCHES

CHORD = 0.001


def coordinates(points):
    return np.asarray(points, complex).reshape(-1, 1).view(float)


def random_point(random, size):
    return complex(*random.uniform(-size, size, 2))


def random_edge(random):
    if random.random() < 0.4:
        return Line(random_point(random, 10), random_point(random, 10))
    sweep = math.tau if random.random() < 0.25 else random.uniform(-6, 6)
    return Arc(random_point(random, 6), random.uniform(0.5, 10), random.uniform(-4, 4), sweep)


def random_region(random):
    size = random.uniform(2, 25)
    match random.integers(5):
        case 0:
            outer = hull(Disc(random_point(random, size), random.uniform(0.5, 5)) for _ in range(3))
        case 1:
            outer = scalloped_circle(size, int(random.integers(3, 12)), size / 6)
        case 2:
            outer = flatted_circle(size, random.uniform(-0.8, 0.8) * size)
        case 3:
            return Region(circle(size + 60), (circle(size + 55, random_point(random, 2)),))
        case _:
            corners = [cmath.rect(random.uniform(0.2, 1) * size, math.tau * k / 7) for k in range(7)]
            outer = tuple(map(Line, corners, corners[1:] + corners[:1]))
    return Region(placed(outer, 0j, cmath.rect(1, random.uniform(0, 7))))


def polygons(travel, figure, phases):
    outer, *holes = ([z for edge in loop for z in edge.polyline(CHORD)] for loop in figure.region.loops)
    shape = shapely.Polygon(coordinates(outer), [coordinates(hole) for hole in holes])
    origin, turn = (column[travel.link_index[figure.link], :, None] for column in travel.poses(phases))
    points = origin + turn * (figure.position + shapely.get_coordinates(shape) @ [1, 1j])
    return shapely.set_coordinates(np.full(len(phases), shape), coordinates(points))


def test_edge_distances_are_exact():
    random = np.random.default_rng(1)
    edges = [random_edge(random) for _ in range(600)]
    lines = [shapely.LineString(coordinates([*edge.polyline(CHORD), edge.end])) for edge in edges]
    a, b = np.arange(600).reshape(2, -1)
    found = distances(Edges.of(edges), a, b, np.zeros((300, 1), complex), np.ones((300, 1), complex))[:, 0]
    assert found == pytest.approx(shapely.distance(lines[:300], lines[300:]), abs=2 * CHORD)
    assert 50 < np.count_nonzero(found == 0) < 250


DESIGNS = [
    ("four-bar", {}),
    ("four-bar", {"ground": 25, "crank": 75, "coupler": 85, "rocker": 70}),
    ("four-bar", {"ground": 100, "crank": 70, "coupler": 60, "rocker": 50}),
    ("four-bar", {"ground": 100, "crank": 49.9, "coupler": 80, "rocker": 70}),
    ("slider-crank", {"offset": 20}),
    ("linkage", SKETCHES["whitworth"]),
]


@pytest.mark.parametrize("seed", range(len(DESIGNS)))
def test_gap_is_never_above_brute_force_and_is_attained(seed):
    random = np.random.default_rng(seed)
    travel = cadmech.make(DESIGNS[seed][0], **DESIGNS[seed][1])._pipeline.travel
    links = [link for _ in range(12) for link in random.choice(list(travel.link_index), 2, replace=False)]
    figures = [Figure(random_region(random), link, random_point(random, 70)) for link in links]
    a, b = np.arange(len(figures)).reshape(-1, 2).T
    heights = random.choice([0.0, 0.0, 1.5], len(a))
    gaps = least_gaps(Scene(travel, figures), Queries(a, b, heights, np.arange(len(a))), heights * 0, 1e4)
    for row, (bound, _, phase) in enumerate(zip(*gaps, strict=True)):
        phases = np.append(random.random(60), np.clip(phase + np.linspace(-0.01, 0.01, 21), 0, 1))
        pair = (polygons(travel, figures[index], phases) for index in (a[row], b[row]))
        brute = np.hypot(heights[row], shapely.distance(*pair)).min()
        assert bound <= brute + 2 * CHORD
        assert bound >= brute - max(0.02, 0.01 * brute)
    assert (gaps.bound > heights).any()
