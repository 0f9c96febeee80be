"""Cams and gears in each of their arrangements: (mechanism, parameters) by name."""

from itertools import product

CAMS = {
    f"{follower} {motion}": (
        "disc-cam",
        {"follower": follower, "follower_motion": motion, "rotation": rotation},
    )
    for (follower, rotation), motion in product(
        {"knife": "ccw", "roller": "cw", "flat": "ccw", "spherical": "cw"}.items(),
        ("translating", "oscillating"),
    )
} | {
    "offset roller with a spring": ("disc-cam", {"offset": 8, "spring_rate": 0.5}),
    "offset flat with a spring": (
        "disc-cam",
        {"follower": "flat", "offset": -6, "rotation": "cw", "spring_rate": 1},
    ),
    "rocker with a spring": ("disc-cam", {"follower_motion": "oscillating", "spring_rate": 0.5}),
    "flat rocker with a spring": (
        "disc-cam",
        {"follower": "flat", "follower_motion": "oscillating", "rotation": "cw", "spring_rate": 0.5},
    ),
    "oscillating groove": ("groove-cam", {"follower_motion": "oscillating"}),
    "clockwise conjugate": ("conjugate-cam", {"rotation": "cw"}),
    "arc with a roller": ("arc-cam", {"follower": "roller"}),
    "eccentric with a knife": ("eccentric-cam", {"follower": "knife"}),
    "eccentric with a roller": ("eccentric-cam", {"follower": "roller"}),
    "plain wedge": (
        "wedge-cam",
        {"segments": [{"length": 60, "lift": 20, "law": "uniform"}], "spring_rate": 1},
    ),
    "knife wedge": ("wedge-cam", {"follower": "knife"}),
}

GEARS = {
    f"{fixed} fixed, {driven} driven": ("planetary", {"fixed": fixed, "input": driven})
    for fixed, driven in product(("sun", "ring", "carrier"), repeat=2)
    if fixed != driven
} | {
    "two driven": ("planetary", {"fixed": "none", "second_input": "ring", "second_input_ratio": 0.5}),
    "one planet": ("planetary", {"planets": 1}),
    "eight planets": ("planetary", {"sun": 48, "planet": 20, "planets": 8, "module": 1.5}),
    "stepped planets": ("planetary", {"sun": 18, "planet": 30, "planet_step": 18}),
    "idlers": ("gear-train", {"stages": [[20, 31, 17, 50]]}),
    "reverted": ("gear-train", {"reverted": True}),
    "eight teeth": ("gear-train", {"stages": [[8, 40]]}),
    "a wheel over the next shaft": ("gear-train", {"stages": [[18, 100], [18, 24]]}),
    "shifted": ("gear-train", {"stages": [[12, 25, 30]], "shifts": [[0.5, 0.2, -0.3]], "pressure_angle": 25}),
    "small pinion on a rack": ("rack-and-pinion", {"pinion": 9, "stroke": 40}),
}
