"""What each mechanism and each kept spec file gives, in the form in which it is kept."""

from pathlib import Path

import cadmech
from tests.catalog import design_of

HERE = Path(__file__).parent
API, KEYS, FORMAT_1 = HERE / "api.txt", HERE / "keys.json", HERE / "format_1"
MEANINGS = HERE / "format_1.json"


def keys_of(mechanism):
    """Of its JSON output, without parts' names. What each link, point and joint holds is listed once."""
    design = design_of(mechanism)
    report = design.check().to_dict()
    report["layout"] = dict.fromkeys(report["layout"])
    return sorted(set(_paths(design.analyze() | {"instant_centers": {}} | report)))


def _paths(value, path=""):
    if isinstance(value, dict) and value:
        for key, item in value.items():
            if path in ("links", "points", "joints", "contacts"):
                yield f"{path}.{key}"
                key = "*"
            yield from _paths(item, f"{path}.{key}".lstrip("."))
    elif isinstance(value, list) and any(isinstance(item, dict) for item in value) and path != "findings":
        for item in value:
            yield from _paths(item, f"{path}[]")
    else:
        yield path


def meaning_of(file):
    """Its tables with every default, its cycle, and where its points and links are at one position."""
    design = cadmech.load(file)
    at = design.cycle.start + 0.37 * design.cycle.length
    tables = design._spec.model_dump(mode="json", context=file.parent, exclude={"parameters", "drive"})
    motion = design.motion(at)
    return tables | {
        "parameters": design.parameters.model_dump(mode="json", context=file.parent),
        "drive": design.drive.model_dump(mode="json"),
        "cycle": [round(design.cycle.start, 5), round(design.cycle.stop, 5)],
        "points": {name: point.position[0].round(5).tolist() for name, point in motion.points.items()},
        "angles": {name: round(float(link.angle[0]), 5) for name, link in motion.links.items()},
    }
