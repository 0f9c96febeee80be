"""A fault is planted for each of the generic tests, to show that it can fail."""

from dataclasses import replace
from itertools import count

import cadquery as cq
import numpy as np
import pytest
from pydantic import Field, field_serializer

import cadmech
from cadmech import kit, testing
from tests.catalog import design_from

ALL = {test.__name__: test for test in testing.TESTS + testing.FURTHER_TESTS}
SKELETON = kit.SpatialSkeleton(
    (kit.Joint("O", ("arm", "frame")),), "arm", 50, marks={"tip": ("arm", (9, 0, 0))}
)


class Given(kit.Parameters):
    size: kit.Length = Field(6, description="Of the cubes.")


class Undescribed(Given):
    spare: kit.Length = 1


class Garbled(Given):
    @field_serializer("size")
    def _doubled(self, size):
        return 2 * size


class Lenient(Given):
    anything: object = Field("x", description="Takes nonsense.")


def turning(at, rate=1.0, accel=0.0):
    return kit.Pose().turned(kit.Jet(np.radians(at), rate, accel))


def cube(size):
    return cq.Workplane().box(size, size, size)


def trial(parameters=Given, pose=turning, more=None, skeleton=SKELETON, before=None, **measures):
    """One cube that turns above another."""

    def build(given):
        def parts(bench):
            bench.add("low", "frame", cube(given.size))
            bench.add("high", "arm", cube(given.size), kit.Placement((0, 0, 9)))
            if more:
                more(bench)

        if before:
            before(given)
        return kit.spatial(skeleton, lambda at: {"arm": pose(at)}, parts, pin_diameter=4, **measures)

    return design_from(parameters, build)


def extra(shape, height):
    return lambda bench: bench.add("extra", "frame", shape(), kit.Placement((0, 0, height)))


def open_box():
    return cq.Solid.makeSolid(cq.Shell.makeShell(cube(4).val().Faces()[1:]))


def slipping():
    def where(at):
        return np.tile([9.0, 0, 0], (len(at), 1)), np.tile([0, 1.0, 0], (len(at), 1))

    return replace(SKELETON, contacts=(kit.Contact(("arm", "frame"), where),))


def growing(sizes):
    return extra(lambda: cube(next(sizes)), -20)


def with_gaps_overstated():
    design = trial(more=extra(lambda: cube(5), 3 + 5 / 2 + 6.5 + 3))
    report = design.check()
    design.check = lambda: replace(report, pairs=tuple(replace(pair, gap=5) for pair in report.pairs))
    return design


def idle_wheel():
    """It turns with the arm, though nothing joins the two."""
    skeleton = replace(SKELETON, joints=(*SKELETON.joints, kit.Joint("W", ("wheel", "frame"))))

    def parts(bench):
        bench.add("high", "arm", cube(6), kit.Placement((0, 0, 9)))
        bench.add("low", "wheel", cube(6))

    def poses(at):
        return {"arm": turning(at), "wheel": turning(2 * at, 2.0)}

    return design_from(Given, lambda _: kit.spatial(skeleton, poses, parts, pin_diameter=4))


PLANTED = [
    ("joints_stay_together", lambda: trial(pose=lambda at: turning(at).slid(kit.Jet(at, 0, 0))), "apart"),
    ("contacts_do_not_slip_apart", lambda: trial(skeleton=slipping()), "differ in speed"),
    ("derivatives_match_finite_differences", lambda: trial(pose=lambda at: turning(at, 1.01)), "velocity of"),
    (
        "derivatives_match_finite_differences",
        lambda: trial(pose=lambda at: turning(at, accel=0.01)),
        "acceleration of tip",
    ),
    ("positions_are_independent", lambda: trial(pose=lambda at: turning(at - at[0])), "motion of tip"),
    ("plots_have_something_to_show", lambda: trial(values=lambda _: {"x": np.nan}), "mostly empty"),
    ("passes_the_check", lambda: trial(more=extra(lambda: cube(3), 10)), "overlap"),
    ("builds", lambda: trial(values=lambda _: 1 / 0), "ZeroDivisionError"),
    ("solids_are_valid", lambda: trial(more=extra(open_box, -20)), "extra is no valid solid"),
    ("solids_keep_the_reported_gaps", lambda: trial(more=extra(lambda: cube(2), 0)), "low and extra share"),
    ("solids_keep_the_reported_gaps", with_gaps_overstated, "are 0.500 mm apart"),
    ("report_gives_the_design_back", lambda: trial(more=growing(count(2))), "another extra"),
    ("starter_spec_gives_the_defaults", lambda: trial(Garbled), "size is 6.0, but 12.0"),
    ("errors_are_clear", lambda: trial(Lenient), "anything = '3 furlongs' should be refused"),
    ("errors_are_clear", lambda: trial(before=lambda given: 1 / (given.size - 30)), "size = 30.0 should"),
    ("parameters_are_described", lambda: trial(Undescribed), "description to spare"),
    ("draws_no_warning", lambda: trial(findings=lambda _: [kit.Finding("warning", "w", "Hot")]), "Hot"),
    ("links_are_held", trial, "nothing holds arm"),
    ("power_is_balanced", idle_wheel, "no joint forces balance"),
    ("power_is_balanced", lambda: trial(pose=lambda at: turning(at, accel=0.5)), "the drive's power"),
    ("other_sizes_pass", trial, "at 10 times the size"),
]


@pytest.mark.parametrize("test", testing.TESTS)
def test_the_trial_is_sound_until_a_fault_is_planted(test):
    test(trial())


@pytest.mark.parametrize(("name", "design", "problem"), PLANTED, ids=[row[0] for row in PLANTED])
def test_a_planted_fault_is_found(name, design, problem):
    design = design()
    with pytest.raises((AssertionError, cadmech.PluginError), match=problem):
        ALL[name](design)


def test_each_has_a_planted_fault():
    assert {name for name, *_ in PLANTED} == ALL.keys()


def test_the_command_fails_on_a_test_and_only_notes_a_further_one(run, tmp_path):
    (tmp_path / "two.py").write_text(f"""
import runpy
from cadmech import kit
own = runpy.run_path({__file__!r})
designs = dict(loose=own["trial"](), hasty=own["trial"](pose=lambda at: own["turning"](at, 2.0)))

@kit.hookimpl
def cadmech_mechanisms():
    kinds = {{name: design._registry.mechanisms["trial"] for name, design in designs.items()}}
    return [kit.MechanismType(name, "", "", kind.parameters, kind.build) for name, kind in kinds.items()]
""")
    status, out, _ = run("plugin test loose --plugin two.py")
    assert (status, "note  links_are_held" in out, "hasty" in out) == (0, True, False)
    status, out, _ = run("plugin test two.py")
    assert status == 1
    assert "FAIL  derivatives_match_finite_differences" in out
    assert out.startswith("loose\n")
    assert out.endswith("FAIL  hasty\n")
