"""Linkages with as many links as asked for, the frame included: parameters for `linkage`."""

import cmath
import math


def rocker_chain(links):
    """A crank swings a row of bell cranks, each by a rod from the one before."""
    points, bars = {"G0": [0, 0], "C0": [0, 20]}, {"frame": ["G0"], "crank": ["G0", "C0"]}
    for k in range(1, links // 2):
        x, lean = 130 * k, 18 * (-1) ** k
        points |= {f"G{k}": [x, 0], f"B{k}": [x + lean, 60], f"C{k}": [x - lean, 60]}
        bars["frame"].append(f"G{k}")
        bars |= {f"rod_{k}": [f"C{k - 1}", f"B{k}"], f"bell_{k}": [f"G{k}", f"B{k}", f"C{k}"]}
    return {"points": points, "links": bars}


def rod_fan(links):
    """One crank pin drives rockers that stand in a ring, so that each rod needs a layer of its own."""
    count = links // 2 - 1
    ring = 30 * max(count, 8)
    points, bars = {"O": [0, 0], "A": [20, 0]}, {"frame": ["O"], "crank": ["O", "A"]}
    for k in range(count):
        out = cmath.rect(1, math.tau * k / count)
        for name, place in ((f"G{k}", (ring + 60j) * out), (f"B{k}", ring * out)):
            points[name] = [place.real, place.imag]
        bars["frame"].append(f"G{k}")
        bars |= {f"rod_{k}": ["A", f"B{k}"], f"rocker_{k}": [f"G{k}", f"B{k}"]}
    return {"points": points, "links": bars}
