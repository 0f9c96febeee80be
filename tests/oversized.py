"""Jobs past each limit. Run as a module, it tries all under a cap on memory, and prints how each ended."""

import json
import resource
import sys
from pathlib import Path

import numpy as np

import cadmech
from cadmech import make
from tests.large import rocker_chain

MEMORY = 1 << 30
_LOAD = {"link": "rocker", "torque": 1}
_SPRING = {"link": "rocker", "point": "C", "anchor": [0, 200], "rate": 1, "free_length": 10}
_ROWS = "".join(f"{k},{k}\n" for k in range(10_001))
_STEP = "ISO-10303-21;\n"


def file(name, text="", size=None):
    """With a `size`, the rest is a hole that takes no room on the disk."""
    with Path(name).open("w") as opened:
        opened.write(text)
        opened.truncate(size)
    return name


def with_points(count):
    sketch = rocker_chain(4)
    sketch["points"] |= {f"T{k}": [k, 90] for k in range(count)}
    sketch["links"]["rod_1"] += [f"T{k}" for k in range(count)]
    return make("linkage", **sketch)


def with_obstacles(*files):
    return make("universal-joint", obstacles=[{"file": name} for name in files]).check()


def nested_blocks():
    """Ten million lines, in a few kB."""
    from ezdxf.filemanagement import new

    drawing = new()
    drawing.blocks.new("0").add_line((0, 0), (1, 0))
    for level in range(7):
        block = drawing.blocks.new(str(level + 1))
        for _ in range(10):
            block.add_blockref(str(level), (0, 0))
    drawing.modelspace().add_blockref("7", (0, 0))
    drawing.saveas("nested.dxf")
    return "nested.dxf"


def row_of(count):
    return np.broadcast_to(0.0, count)


def chain_of(count, mechanism, **parameters):
    member = {"mechanism": mechanism, "parameters": parameters}
    return {"m0": member} | {f"m{k}": member | {"driven_by": "m0.crank"} for k in range(1, count)}


# Each job, and what its refusal must say.
JOBS = {
    "spec": (lambda: cadmech.load(file("a.toml", size=2 * MEMORY)), "a.toml.*1,000,000 bytes"),
    "table": (lambda: make("pantograph", file=file("a.csv", size=2 * MEMORY)), "a.csv.*1,000,000 bytes"),
    "dxf": (
        lambda: make("pantograph", file=file("a.dxf", size=2 * MEMORY)),
        "a.dxf.*2,147,483,648 bytes, and 10,000,000 is",
    ),
    "dxf blocks": (lambda: make("pantograph", file=nested_blocks()), "nested.dxf.*over 5000 lines"),
    "step": (
        lambda: with_obstacles(file("a.step", _STEP, 2 * MEMORY)),
        r"obstacles\[0\].*2,147,483,648 bytes, and 120,000,000 is",
    ),
    "faces": (
        lambda: with_obstacles(*[file("b.step", _STEP + "#1 = ADVANCED_FACE('');\n" * 10_001)] * 2),
        r"obstacles\[1\].*20,002 faces, and 20,000 is",
    ),
    "obstacles": (lambda: with_obstacles(*[file("c.step", _STEP)] * 101), "obstacles.*100"),
    "links": (lambda: make("linkage", **rocker_chain(202)), "links: there are 202 links.* 200 is"),
    "sliders": (lambda: make("linkage", sliders=[{"point": "D"}] * 201), "201 sliders, and 200 is"),
    "points": (lambda: with_points(496), "501 points, and 500 is"),
    "tracers": (lambda: with_points(50), "points: 51 are .* traced; 50 is"),
    "members": (lambda: make("machine", members=chain_of(25, "four-bar")), "25 entries.* 24"),
    "machine's links": (
        lambda: make("machine", members=chain_of(20, "linkage", **rocker_chain(12))),
        "has 202 links, and 200 is",
    ),
    "teeth": (lambda: make("gear-train", stages=[[20, 501]]), "= 501.* 500"),
    "segments": (lambda: make("disc-cam", segments=[{"angle": 1}] * 101), "segments.*101.* 100"),
    "cam table": (
        lambda: make("disc-cam", segments=[{"file": file("b.csv", _ROWS)}]),
        "10,001 rows, and 10,000 is",
    ),
    "loads": (lambda: make("four-bar", dynamics={"loads": [_LOAD] * 101}), "loads.*100"),
    "springs": (lambda: make("four-bar", dynamics={"springs": [_SPRING] * 101}), "springs.*100"),
    "range": (lambda: make("four-bar", drive={"range": [0, 3601]}), r"\[0, 3601\].* 10 times"),
    "positions": (lambda: make("four-bar").motion(range(10**10)), "10,000,000,000 positions.* is the most"),
    "values": (
        lambda: make("linkage").values(row_of(10**9)),
        "1,538,461 .* 6 links and 7 points",
    ),
    "in space": (lambda: make("universal-joint").motion(row_of(200_001)), "200,001 positions.* 200,000 is"),
    "forces": (lambda: make("four-bar").forces(row_of(200_001)), "forces at 200,001.* 200,000 is"),
    "forces of many": (
        lambda: make("linkage", **rocker_chain(100)).forces(row_of(10_001)),
        "10,000 is the most for 100 links",
    ),
    "steps": (lambda: make("four-bar").export("a.csv", steps=10**10), "steps = 10000000000.* 100,000"),
    "frames": (lambda: make("four-bar").export("a.gif", frames=3601), "frames = 3601.* 3600"),
    "pixels": (lambda: make("four-bar").export("a.png", size=(4097, 100)), "4097.* 4096"),
    "sweep": (
        lambda: cadmech.sweep(make("four-bar"), {"crank": "1:2:10000", "rocker": "1:2:10000"}, "s.csv"),
        "100,000,000.* 1,000,000",
    ),
    "jobs": (lambda: cadmech.sweep(make("four-bar"), {"crank": [40]}, "s.csv", jobs=1025), "1025.* 1,024"),
    "effort": (
        lambda: cadmech.optimize(make("four-bar"), {"crank": (30, 40)}, maximize="time_ratio", effort=101),
        "effort = 101.* 100",
    ),
    "candidates": (lambda: cadmech.synthesize("four-bar", "crank-rocker", count=51), "count = 51.* 50"),
}


def ending(job):
    try:
        job()
    except Exception as error:
        return f"{type(error).__name__}: {error}"
    return "not refused"


if __name__ == "__main__":
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
    endings = {name: ending(job) for name, (job, _) in JOBS.items()}
    json.dump({"endings": endings, "modules": list(sys.modules)}, sys.stdout)
