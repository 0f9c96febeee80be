"""Distances between triangles, against a general minimizer."""

import numpy as np
import pytest
from scipy.optimize import nnls

from cadmech.proximity.spatial.triangles import axis_ranges, shortest_way


def least_distance(a, b):
    """As the least-squares blend of corners whose weights add up to one on each side."""
    sums = 1e5 * np.kron(np.eye(2), np.ones(3))
    weights, _ = nnls(np.vstack([np.hstack([a.T, -b.T]), sums]), [0, 0, 0, 1e5, 1e5])
    return np.linalg.norm(weights[:3] @ a - weights[3:] @ b)


@pytest.mark.parametrize("kind", ["any", "parallel", "in one plane", "lines", "on a grid"])
def test_shortest_way(kind):
    a, b = np.random.default_rng(3).normal(size=(2, 3, 3, 200))
    if kind == "parallel":
        b = a + b[0]
    elif kind == "in one plane":
        a[:, 2] = b[:, 2] = 0
    elif kind == "lines":
        a[2], b[1] = a[1], b[0]
    elif kind == "on a grid":
        a, b = a.round(), b.round()
    expected = [least_distance(a[..., index], b[..., index]) for index in range(200)]
    assert np.linalg.norm(shortest_way(a, b), axis=0) == pytest.approx(expected, abs=1e-6)


def test_distances_from_an_axis():
    rng = np.random.default_rng(4)
    corners, point, direction = rng.normal(size=(3, 3, 50)), rng.normal(size=3), np.array([0.6, 0, 0.8])
    line = np.array([point - 50 * direction, point + 50 * direction, point])
    expected = [least_distance(corners[..., index], line) for index in range(50)]
    assert axis_ranges(corners, direction, point)[2] == pytest.approx(expected, abs=1e-5)
