import math
from functools import cache
from importlib import import_module

import numpy as np
import pytest

import cadmech
from cadmech.geometry.skin import skin
from cadmech.kit import Jet
from cadmech_intermittent.indexing import Indexing

KINDS = ["external", "internal"]
both_kinds = pytest.mark.parametrize("kind", KINDS)
few_slots = pytest.mark.parametrize("slots", [3, 6, 12])


@cache
def geneva(kind, slots):
    return cadmech.make("geneva", kind=kind, slots=slots)


def overlaps(kind, slots, start, stop):
    """The pairs of parts that the check finds to overlap between two positions."""
    report = cadmech.make("geneva", kind=kind, slots=slots, drive={"range": [start, stop]}).check()
    found = {frozenset(pair.parts) for pair in report.pairs if pair.gap <= 0}
    assert report.ok == (not found)
    return found


def turn_the_wheel(monkeypatch, degrees):
    """Moves the wheel out of phase, and leaves the parts as they are."""
    module = import_module("cadmech_intermittent.geneva")
    turning, by = module.turning, Jet(math.radians(degrees), 0.0, 0.0)
    monkeypatch.setattr(
        module, "turning", lambda origin, angle: turning(origin, angle.plus(by) if origin else angle)
    )


@both_kinds
@pytest.mark.parametrize("slots", range(3, 13))
def test_every_wheel_runs_with_half_the_fit_at_its_pin_and_lock(kind, slots):
    design = geneva(kind, slots)
    report, lock = design.check(), ("driver", "wheel" if kind == "external" else "pad_2")
    assert report.findings == ()
    assert report.layout["top"] == []
    gaps = {frozenset(pair.parts): pair.gap for pair in report.pairs}
    for pair in (("drive_pin", "wheel"), lock):
        assert gaps[frozenset(pair)] == pytest.approx(report.stock["fit"] / 2, abs=0.005)
    assert report.summary["mobility"] == 1
    for part in design.parts:
        assert skin((prism.region, prism.bottom, prism.top) for prism in part.prisms)


@both_kinds
@few_slots
def test_the_wheel_steps_by_the_textbook_ratio_and_then_rests(kind, slots):
    design, way = geneva(kind, slots), 1 if kind == "internal" else -1
    at = np.arange(0.05, 720, 0.1)
    motion, ratio, cosine = design.motion(at), math.sin(math.pi / slots), np.cos(np.radians(at))
    formula = ratio * (ratio - cosine) / (1 + ratio**2 - 2 * ratio * cosine)
    expected = np.where(way * formula > 0, formula, 0)
    assert motion.links["wheel"].omega / motion.links["driver"].omega == pytest.approx(expected, abs=1e-9)
    turned = motion.links["wheel"].angle - motion.links["wheel"].angle[0]
    assert turned == pytest.approx(0.1 * (np.cumsum(expected) - (expected + expected[0]) / 2), abs=0.01)
    assert design.motion(design.cycle.stop).links["wheel"].angle == pytest.approx(360 * way)
    assert design.summary["dwell_angle"] == pytest.approx(360 * np.mean(expected == 0), abs=0.2)


@both_kinds
@few_slots
@pytest.mark.parametrize("nudge", [-1.0, 1.0])
def test_in_the_dwell_a_nudge_either_way_meets_the_lock(kind, slots, nudge, monkeypatch):
    middle = 180 if kind == "external" else 360
    # The lock bears both ways until its horn nears the line of centers.
    reach = geneva(kind, slots).summary["dwell_angle"] / 2 - 25
    places = (middle - reach, middle, middle + reach)
    assert not overlaps(kind, slots, places[0], places[-1])
    turn_the_wheel(monkeypatch, nudge)
    for at in places:
        others = {name for pair in overlaps(kind, slots, at, at + 0.1) if "driver" in pair for name in pair}
        assert len(others) == 2
        assert min(others - {"driver"}).startswith("wheel" if kind == "external" else "pad_")


@both_kinds
@pytest.mark.parametrize("fault", ["phase", "crank"])
def test_a_pin_that_misses_the_mouth_is_found(kind, fault, monkeypatch):
    entry = -60 if kind == "external" else 60
    assert not overlaps(kind, 6, entry - 5, entry + 1)
    if fault == "phase":
        turn_the_wheel(monkeypatch, 0.5)
    else:
        monkeypatch.setattr(
            "cadmech_intermittent.geneva_parts._pin_section",
            lambda drive, sizes: cadmech.kit.circle(sizes.pin_diameter / 2, 0.99 * drive.crank),
        )
    assert frozenset(("drive_pin", "wheel")) in overlaps(kind, 6, entry - 5, entry + 1)


@both_kinds
def test_the_pin_enters_along_the_slot(kind):
    handover = math.degrees(Indexing(6, 80, kind == "internal").handover)
    pin = geneva(kind, 6).motion([handover, 360 - handover]).points["P"]
    assert np.cross(pin.position - [80, 0, 0], pin.velocity) == pytest.approx(0, abs=1e-6)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"slots": 2}, "slots = 2"),
        ({"slots": 13}, "slots = 13"),
        ({"slots": 3, "center_distance": 20}, "center_distance = 20 .* use 32 or more"),
        ({"stock": {"pin_diameter": 12}}, "stock.pin_diameter = 12 .* at most 10 mm"),
    ],
)
def test_what_cannot_be_made_is_refused(settings, message):
    with pytest.raises(cadmech.InputError, match=message):
        cadmech.make("geneva", **settings).check()


def test_an_internal_wheels_pads_reach_its_driver_in_any_stack():
    members = {
        "index": {"mechanism": "geneva", "parameters": {"kind": "internal"}},
        "cam": {"mechanism": "eccentric-cam", "driven_by": "index.wheel", "rotation": 225},
    }
    report = cadmech.make("machine", members=members).check()
    assert report.ok
    assert report.layout["layers"]["index.wheel"] == report.layout["layers"]["index.driver"] + 1
    apart = {"layers": {"driver": 1, "wheel": 3, "spider": 4}}
    with pytest.raises(cadmech.InputError, match="wheel = 3: it must lie on driver; use 2"):
        cadmech.make("geneva", kind="internal", layout=apart).check()
