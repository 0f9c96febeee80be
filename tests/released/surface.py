"""What programs can rely on, as lines of text: names, signatures, hooks and flags."""

import dataclasses
import inspect
import re

import typer
from pydantic import BaseModel

import cadmech
from cadmech import kit, testing
from cadmech.cli.running import app
from cadmech.dynamics.forces import ContactForce, JointForce, LinkMass
from cadmech.host import hooks
from cadmech.layout.plan import Lip, Spring
from cadmech.model.mechanism import Measures
from cadmech.model.parts import Part
from cadmech.motion.motion import LinkMotion, PointMotion, SlideMotion
from cadmech.spec.tables import Drive

# Types that are not exported, but that public functions give.
GIVEN = (ContactForce, Drive, JointForce, LinkMass, LinkMotion, Lip, Part, PointMotion, SlideMotion, Spring)
MADE_BY_THE_HOST = {
    *("Bench", "Extremes", "FinishedParts", "Forces", "Mechanism"),
    *("Motion", "Optimum", "PairGap", "PointError"),
    *("Report", "Sizes", "Study", "Track", *(kind.__name__ for kind in GIVEN)),
}
ONLY = {"Mechanism": (), "Part": ("name", "link", "color"), "Spring": ("name",)}
# Members that the stages of the host share with each other.
INTERNAL = {
    "Arc": ("is_circle", "polyline"),
    "Drive": ("rates",),
    "Line": ("polyline",),
    "Placement": ("matrix", "of"),
    "Plot": ("labeled",),
    "Pose": ("jet", "matrix"),
    "Region": ("with_holes",),
    "Route": ("joins",),
    "Sizes": ("as_stock", "require_workable"),
    "Skeleton": (
        "carriers",
        "drive_joint",
        "drive_unit",
        "joints",
        "kutzbach",
        "lead",
        "moving_points",
        "pins",
        "turns",
    ),
    "SpatialSkeleton": ("drive_unit", "kutzbach", "turns"),
    "Track": ("shared", "under"),
}


def lines():
    yield from (f"hook {name}()" for name in vars(hooks) if name.startswith("cadmech_"))
    yield from (f"measure {name}" for name in Measures.__annotations__)
    yield from _command("cadmech", typer.main.get_command(app))
    for module in (cadmech, kit, testing):
        for name in module.__all__:
            thing, path = getattr(module, name), f"{module.__name__}.{name}"
            is_again = module is kit and name in cadmech.__all__
            yield from [path] if is_again else _thing(path, thing)
    for kind in GIVEN:
        yield from _members(kind.__name__, kind)


def _thing(path, thing):
    if inspect.isfunction(thing):
        yield from _call(path, thing)
    elif inspect.isclass(thing) and issubclass(thing, Exception):
        yield from (f"{path} is a {base.__name__}" for base in thing.__bases__)
    elif inspect.isclass(thing) and issubclass(thing, BaseModel):  # It has no signature until first used.
        yield f"{path}()"
        for name, field in thing.model_fields.items():
            yield f"{path}(by name: {name}{'' if field.is_required() else f' = {field.default!r}'})"
        yield from _members(path, thing)
    elif inspect.isclass(thing) and thing.__module__.startswith("cadmech"):
        yield from [path] if thing.__name__ in MADE_BY_THE_HOST else _call(path, thing)
        yield from _members(path, thing)
    else:
        yield path


def _call(path, function):
    """A line for each argument, so that one can be added."""
    yield f"{path}()"
    hidden = INTERNAL.get(function.__name__, ())
    arguments = (
        one for one in inspect.signature(function).parameters.values() if one.name not in ("self", *hidden)
    )
    for place, one in enumerate(one for one in arguments if not one.name.startswith("_")):
        default = "" if one.default is one.empty else f" = {_shown(one.default)}"
        how = {one.KEYWORD_ONLY: "by name", one.VAR_KEYWORD: "**", one.VAR_POSITIONAL: "*"}.get(
            one.kind, place + 1
        )
        yield f"{path}({how}: {'any' if one.kind == one.POSITIONAL_ONLY else one.name}{default})"


def _shown(default):
    return type(default).__name__ if len(repr(default)) > 50 else repr(default)


def _members(path, kind):
    own = [base for base in kind.__mro__ if base.__module__.startswith("cadmech")]
    names = {name for base in own for name in (*vars(base), *inspect.get_annotations(base))}
    names |= {name for base in own for name in _set_on_self(base)}
    for name in sorted(ONLY.get(kind.__name__, names)):
        is_public = name == "__add__" or not name.startswith(("_", "model_"))
        if is_public and name not in INTERNAL.get(kind.__name__, ()):
            member = getattr(kind, name, None)
            is_called = inspect.isfunction(member) or inspect.ismethod(member)
            yield from _call(f"{path}.{name}", member) if is_called else [f"{path}.{name}"]


def _set_on_self(kind):
    if dataclasses.is_dataclass(kind) or not inspect.isfunction(vars(kind).get("__init__")):
        return []
    targets = "".join(line.partition(" = ")[0] for line in inspect.getsource(kind.__init__).splitlines())
    return re.findall(r"self\.(\w+)", targets)


def _command(path, command):
    yield f"$ {path}"
    for one in command.params:
        names = one.opts if one.param_type_name == "option" else [one.name.upper()]
        yield from (f"$ {path} {name}{' (required)' * one.required}" for name in names)
    for name, inner in getattr(command, "commands", {}).items():
        yield from _command(f"{path} {name}", inner)
