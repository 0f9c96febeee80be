"""Seeded random specs for any installed mechanism, drawn from its model.

A draw starts from the defaults or an example, scales it and shakes every value. One in three also has a
single number at a bound or an extreme.
"""

import math
import tomllib
from functools import cache
from random import Random
from types import NoneType, UnionType
from typing import Annotated, Literal, NamedTuple, Union, get_args, get_origin

from pydantic import BaseModel

from cadmech.host.registry import installed
from cadmech.spec.tables import Stock
from tests.catalog import EXAMPLES, ROOT
from tests.sketches import SKETCHES
from tests.variants import CAMS, GEARS

_EXTREMES = (0, -1, 1e-9, 1e-3, 0.1, 1, 90, 180, 360, 1e4, 1e6)
_MEMBERS = {  # Those that a machine can hold, each with the links that may drive another.
    "gear-train": ("input", "output"),
    "planetary": ("sun", "carrier"),
    "geneva": ("driver", "wheel"),
    "four-bar": ("crank", "rocker"),
    "slider-crank": ("crank",),
    "disc-cam": ("cam",),
    "eccentric-cam": ("cam",),
    "scotch-yoke": ("crank",),
    "whitworth": ("crank",),
    "hoecken": ("crank",),
    "ratchet": ("wheel",),
    "rack-and-pinion": ("pinion",),
}


def random_spec(mechanism, seed):
    """The same for the same arguments, in the shape of a spec file."""
    draw = _Draw(f"{mechanism} {seed}")
    spec = {"mechanism": mechanism, "parameters": draw.parameters(mechanism), **draw.tables()}
    if draw.chance(1 / 3):
        draw.overdo(spec)
    return spec


@cache
def _starts(mechanism):
    """Parameters that are known to work."""
    specs = (tomllib.loads((ROOT / "assemblies" / name).read_text("utf-8")) for name in EXAMPLES)
    known = [(spec["mechanism"], spec.get("parameters", {})) for spec in specs]
    known += [*CAMS.values(), *GEARS.values(), *(("linkage", sketch) for sketch in SKETCHES.values())]
    return [{}, *(given for name, given in known if name == mechanism and "'file'" not in str(given))]


class _Kind(NamedTuple):
    """What an annotation says of a value."""

    base: object
    notes: tuple

    @classmethod
    def of(cls, annotation, notes=()):
        origin, arguments = get_origin(annotation), get_args(annotation)
        if origin is Annotated:
            inner = [part for note in arguments[1:] for part in getattr(note, "metadata", [note])]
            return cls.of(arguments[0], (*inner, *notes))
        if origin in (Union, UnionType):
            return cls.of(next(one for one in arguments if one is not NoneType), notes)
        return cls(annotation, tuple(notes))

    def note(self, *names):
        found = (getattr(note, name, None) for note in reversed(self.notes) for name in names)
        return next((value for value in found if value is not None), None)

    @property
    def bounds(self):
        return self.note("ge", "gt"), self.note("le", "lt")


class _Draw(Random):
    def __init__(self, seed):
        super().__init__(seed)
        self.scale = 1.0 if self.chance(0.3) else 10 ** self.uniform(-1, 1)
        self.spread = self.choice((0.0, 0.03, 0.08, 0.15, 0.3, 0.6))
        self.bounds = set()

    def chance(self, share):
        return self.random() < share

    def shaken(self, value):
        return value * math.exp(self.gauss(0, self.spread))

    def parameters(self, mechanism):
        if mechanism == "machine":
            return {"members": self._members()}
        start = self._grown_sketch() if mechanism == "linkage" and self.chance(0.4) else None
        given = self.table(
            installed().mechanism(mechanism).parameters, start or self.choice(_starts(mechanism))
        )
        if "segments" in given and mechanism != "wedge-cam":
            _close_program(given["segments"])
        return given

    def table(self, model, start, eagerness=0.12):
        """An optional field that `start` leaves out is set with the chance `eagerness`."""
        table = {}
        for name, field in model.model_fields.items():
            kind, usual = _Kind.of(field.annotation, field.metadata), start.get(name, field.default)
            if usual is None and not self.chance(eagerness if field.examples else 0.005):
                continue
            if usual is None and field.examples:
                usual = field.examples[0]
            value = self.value(kind, usual)
            if value is not None and (name in start or field.is_required() or value != field.default):
                table[name] = value
        if "law" in model.model_fields and ("lift" in table or "swing" in table) and self.chance(0.7):
            laws = get_args(_Kind.of(model.model_fields["law"].annotation).base)
            table["law"] = self.choice([law for law in laws if law != "table"])
        if "idler" in model.model_fields and self.chance(0.2):
            table["idler"] = {"diameter": _rounded(self.shaken(30 * self.scale))}
        return table

    def value(self, kind, usual):
        """Near `usual`, which is None or undefined if nothing is known."""
        base, origin, arguments = kind.base, get_origin(kind.base), get_args(kind.base)
        if isinstance(usual, BaseModel):
            usual = usual.model_dump(exclude_defaults=True)
        if origin is Literal or base is bool:
            options = arguments or (False, True)
            return usual if usual in options and self.chance(0.6) else self.choice(options)
        if origin is tuple:
            return self._row(arguments, usual if isinstance(usual, list | tuple) else ())
        if origin is dict:
            return {key: self.value(_Kind.of(arguments[1]), item) for key, item in (usual or {}).items()}
        if isinstance(base, type) and issubclass(base, BaseModel):
            return self.table(base, usual if isinstance(usual, dict) else {})
        if base in (int, float):
            return self._number(kind, usual if isinstance(usual, int | float) else None)
        return usual if isinstance(usual, str) else None

    def _row(self, arguments, usual):
        if arguments[-1] is not Ellipsis:
            items = usual or [None] * len(arguments)
            return [self.value(_Kind.of(one), item) for one, item in zip(arguments, items, strict=True)]
        items, kind = list(usual), _Kind.of(arguments[0])
        if kind.base is not str and self.chance(0.3 if items else 0.1 * (kind.base is float)):
            if len(items) > 2 and self.chance(0.5):
                items.pop(self.randrange(len(items)))
            else:
                items += [self.choice(items or [None]) for _ in range(self.choice((1, 1, 2)))]
        return [value for item in items if (value := self.value(kind, item)) is not None]

    def _number(self, kind, usual):
        (low, high), unit = kind.bounds, kind.note("unit")
        self.bounds.update(bound for bound in (low, high) if bound is not None)
        if unit != "mm" and None not in (low, high) and (usual is None or self.chance(0.3)):
            value = self.uniform(low, min(high, 10 * usual) if kind.base is int and usual else high)
        elif usual or (usual == 0 and (low is not None or self.chance(0.7))):
            value = self.shaken(usual) * (self.scale if unit == "mm" else 1)
        else:
            size = {"mm": 20 * self.scale, "deg": 180}.get(unit, 2)
            value = self.uniform(-size if low is None else low, size)
        if high is not None:
            value = min(value, high)
        if (least := kind.note("ge")) is not None:
            value = max(value, least)
        return round(value) if kind.base is int else _rounded(value)

    def tables(self):
        tables = {"stock": self.table(Stock, {}, 0.3)} if self.chance(0.4) else {}
        drive = {}
        if self.chance(0.3):
            drive |= {"speed": _rounded(self.gauss(0, 200)), "acceleration": _rounded(self.gauss(0, 10))}
        if self.chance(0.12):
            start = _rounded(self.gauss(20, 40))
            drive["range"] = [start, _rounded(start + 10 ** self.uniform(0, 2.7))]
        if drive:
            tables["drive"] = drive
        if self.chance(0.15):
            tables["check"] = {"clearance": self.choice((0.0, 0.05, 0.1, 0.5, 1.0))}
        if self.chance(0.12):
            tables["dynamics"] = {"gravity": [0, -9.81, 0]}
        return tables

    def overdo(self, spec):
        """Puts one number at a bound, at an extreme, or level with another."""
        places = list(_numbers_in({key: spec[key] for key in spec if key != "dynamics"}))
        if not places:
            return
        holder, key = self.choice(places)
        old, others = holder[key], [table[name] for table, name in places]
        options = self.choice(
            (
                _EXTREMES,
                sorted(self.bounds) or _EXTREMES,
                others,
                [old * factor for factor in (0.02, 0.2, 5, 50, -1)],
            )
        )
        new = self.choice(options)
        holder[key] = round(new) if isinstance(old, int) else float(new)

    def _members(self):
        members, shafts = {}, []
        for name in "abc"[: self.choice((1, 2, 2, 2, 3))]:
            mechanism = self.choice(list(_MEMBERS))
            members[name] = {"mechanism": mechanism, "parameters": self.parameters(mechanism)}
            if shafts:
                members[name] |= {
                    "driven_by": self.choice(shafts),
                    "rotation": float(self.randrange(0, 360, 15)),
                }
            if self.chance(0.3):
                members[name]["phase"] = _rounded(self.uniform(0, 360))
            shafts += (f"{name}.{link}" for link in _MEMBERS[mechanism])
        return members

    def _grown_sketch(self):
        """A crank, and then dyads hung on the points so far."""
        points, links, sliders = {"O": [0, 0], "A": [12, 20]}, {"frame": ["O"], "crank": ["O", "A"]}, []
        moving = ["A"]

        def new_point(name):
            points[name] = [self.randrange(-200, 200), self.randrange(-200, 200)]
            return name

        for number in range(self.choice((1, 2, 2, 3))):
            knee = new_point(f"K{number}")
            links[f"rod_{number}"] = rod = [self.choice(moving), knee]
            if self.chance(0.3):
                sliders.append({"point": knee, "direction": self.randrange(180)})
            else:
                links["frame"].append(new_point(f"G{number}"))
                links[f"rocker_{number}"] = [f"G{number}", knee]
            if self.chance(0.5):
                rod.append(new_point(f"P{number}"))
            moving += rod[1:]
        return {"points": points, "links": links, "sliders": sliders}


def _close_program(segments):
    """Makes a cam's angles add up to a turn, and its follower come back."""
    if all("angle" in segment for segment in segments):
        total = sum(segment["angle"] for segment in segments)
        for segment in segments:
            segment["angle"] = _rounded(segment["angle"] * 360 / total)
        del segments[-1]["angle"]
    for key in ("lift", "swing"):
        if moving := [segment for segment in segments if key in segment]:
            moving[-1][key] = -sum(segment[key] for segment in moving[:-1])


def _rounded(value):
    return float(f"{value:.3g}")


def _numbers_in(holder):
    for key, value in holder.items() if isinstance(holder, dict) else enumerate(holder):
        if isinstance(value, dict | list):
            yield from _numbers_in(value)
        elif type(value) in (int, float):
            yield holder, key
