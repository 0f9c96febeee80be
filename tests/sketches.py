"""Linkages that between them use every kind of joint, group and drive: parameters for `linkage`."""

SKETCHES = {
    "slotted lever": {
        "points": {"A": [0, 0], "O": [0, 100], "B": [30, 130], "C": [45, 195], "R": [130, 215]},
        "links": {"frame": ["A", "O"], "crank": ["O", "B"], "lever": ["A", "C"], "rod": ["C", "R"]},
        "sliders": [
            {"point": "B", "on": "lever", "direction": 77.00538320808349, "link": "block"},
            {"point": "R", "link": "ram"},
        ],
    },
    "whitworth": {
        "points": {"A": [0, 0], "O": [0, 30], "B": [75, 30], "C": [-50, -20], "R": [150, 0]},
        "links": {"frame": ["A", "O"], "crank": ["O", "B"], "lever": ["A", "C"], "rod": ["C", "R"]},
        "sliders": [{"point": "B", "on": "lever", "direction": 21.80140948635181}, {"point": "R"}],
    },
    "scotch yoke": {
        "points": {"O": [0, 0], "B": [20, 25], "Y": [120, 0]},
        "links": {"frame": ["O"], "crank": ["O", "B"], "yoke": ["Y"]},
        "sliders": [{"point": "B", "on": "yoke", "direction": 90}, {"point": "Y", "link": "yoke"}],
    },
    "oscillating cylinder": {
        "points": {"O": [0, 0], "B": [0, 30], "T": [120, 0], "E": [200, -20]},
        "links": {"frame": ["O", "T"], "crank": ["O", "B"], "rod": ["B", "E"]},
        "sliders": [{"point": "T", "on": "rod", "direction": -14.036243467926479}],
    },
    "tangent": {
        "points": {"O": [0, 0], "T": [120, 0], "S": [60, 0]},
        "links": {"frame": ["O"], "crank": ["O", "T"]},
        "sliders": [{"point": "S", "on": "crank", "link": "block"}, {"point": "S", "direction": 90}],
    },
    "pushed trammel": {
        "points": {"X": [80, 0], "Y": [0, 60], "P": [120, -30]},
        "links": {"bar": ["X", "Y", "P"]},
        "sliders": [{"point": "X", "link": "pusher"}, {"point": "Y", "direction": 90}],
        "driver": "pusher",
    },
    "pushed crank": {
        "points": {"O": [0, 0], "B": [20, 35], "S": [150, 0]},
        "links": {"frame": ["O"], "crank": ["O", "B"], "rod": ["B", "S"]},
        "sliders": [{"point": "S", "link": "piston"}],
        "driver": "piston",
    },
    "peaucellier": {
        "points": {"O": [0, 0], "G": [50, 0], "A": [100, 0], "B": [140, 45], "C": [140, -45], "P": [180, 0]},
        "links": {
            "frame": ["O", "G"],
            "crank": ["G", "A"],
            "ob": ["O", "B"],
            "oc": ["O", "C"],
            "ab": ["A", "B"],
            "ac": ["A", "C"],
            "bp": ["B", "P"],
            "cp": ["C", "P"],
        },
    },
    "coupled wheels": {
        "points": {"O": [0, 0], "G": [100, 0], "H": [200, 0], "A": [15, 25], "B": [115, 25], "C": [215, 25]},
        "links": {
            "frame": ["O", "G", "H"],
            "crank": ["O", "A"],
            "rod": ["A", "B", "C"],
            "middle": ["G", "B"],
            "rear": ["H", "C"],
        },
    },
    "triad on a slider": {
        "points": {
            "O": [0, 0],
            "G": [190, -100],
            "A": [15, 0],
            "P": [120, 10],
            "Q": [190, 10],
            "R": [150, 100],
        },
        "links": {
            "frame": ["O", "G"],
            "crank": ["O", "A"],
            "rod": ["A", "P"],
            "plate": ["P", "Q", "R"],
            "lower": ["G", "Q"],
        },
        "sliders": [{"point": "R", "direction": 80}],
    },
}
