import csv
import json

import numpy as np
import pytest

import cadmech
from cadmech.dynamics.rows import Rows
from tests import properties
from tests.catalog import design_of
from tests.solids import posed_solids

AT = np.linspace(3, 357, 40)
MASSLESS = {"from_solids": False}


def four_bar(speed=400, parameters=None, **dynamics):
    return cadmech.make("four-bar", parameters=parameters or {}, drive={"speed": speed}, dynamics=dynamics)


def flat(rows):
    return rows[:, 0] + 1j * rows[:, 1]


@pytest.mark.parametrize("name", ["four-bar", "planetary", "ackermann", "universal-joint"])
def test_masses_are_those_of_the_solids(name):
    design = design_of(name)
    solids, axes = (
        posed_solids(design, design.home),
        {one.name: one.loc for one in design.assembly().children},
    )
    for link, own in design.forces().masses.items():
        parts = [solids[p.name].moved(axes[f"{link}_link"].inverse) for p in design.parts if p.link == link]
        masses, centers = (
            np.array([p.Volume() * 1240e-9 for p in parts]),
            np.array([p.Center().toTuple() for p in parts]),
        )
        center = masses @ centers / masses.sum()
        about_own = sum(type(part).matrixOfInertia(part)[2][2] for part in parts) * 1240e-9
        inertia = about_own + masses @ ((centers - center)[:, :2] ** 2).sum(axis=1)
        assert (own.mass, own.inertia) == pytest.approx((masses.sum(), inertia * 1e-6), rel=1e-4)
        assert own.center == pytest.approx(center, abs=2e-3)


def test_a_listed_mass_takes_the_place_of_the_solids():
    own, listed = (
        design_of("four-bar").forces().masses,
        four_bar(masses={"coupler": {"mass": "500 g"}}).forces().masses,
    )
    assert listed["coupler"].center == pytest.approx(own["coupler"].center)
    assert listed["coupler"].inertia == pytest.approx(own["coupler"].inertia * 0.5 / own["coupler"].mass)
    assert listed["rocker"].mass == own["rocker"].mass
    steel = cadmech.make("four-bar", stock={"material": "steel", "fit": 0.3}).forces().masses
    assert steel["rocker"].mass == pytest.approx(own["rocker"].mass * 7850 / 1240)


def test_worked_four_bar():
    dynamics = {
        "masses": {"coupler": {"mass": 0.8, "center": "P", "inertia": 0.002}},
        "loads": [{"link": "rocker", "torque": -6}],
    }
    drive = {"speed": 400, "acceleration": 50}
    found = cadmech.make(
        "four-bar", coupler_point=[75, 20], drive=drive, dynamics=MASSLESS | dynamics
    ).analyze(110)
    assert found["values"]["drive_effort"] == pytest.approx(3.088451099)
    assert found["values"]["mechanical_advantage"] == pytest.approx(400 * np.pi / 30 / 20.88821073)


@pytest.mark.parametrize("name", ["jansen_leg.toml", "slotted-lever", "radial-engine", "scotch-yoke"])
def test_each_link_obeys_newton_and_euler(name):
    """From the public arrays. A slide's moment has no sign there, so its links are held to forces only."""
    design = cadmech.make(
        design_of(name).mechanism,
        parameters=design_of(name).parameters.model_dump(exclude_none=True),
        drive={"speed": 300, "acceleration": 40},
        dynamics={"gravity": [0, -9.81]},
    )
    forces, skeleton = design.forces(AT), design._pipeline.travel.skeleton
    motion, shaking = forces.motion, 0
    for link, own in forces.masses.items():
        point, place = next(iter(skeleton.links[link].items()))
        (angle, omega, alpha), anchor = motion.links[link], motion.points[point]
        arm = np.exp(1j * np.radians(angle)) * (complex(*own.center[:2]) - place)
        needed = own.mass * (flat(anchor.acceleration) + (1j * alpha - omega**2) * arm) / 1000
        shaking -= needed
        on = {name: flat(joint.on[link]) for name, joint in forces.joints.items() if link in joint.on}
        assert sum(on.values()) - 9.81j * own.mass == pytest.approx(needed, abs=1e-9)
        if on.keys() <= motion.points.keys():
            levers = {name: flat(motion.points[name].position - anchor.position) - arm for name in on}
            moment = sum((levers[name].conjugate() * on[name]).imag for name in on) / 1000
            moment += forces.drive_effort * (link == skeleton.driver)
            assert moment == pytest.approx(own.inertia * alpha, abs=1e-9)
    assert flat(forces.shaking_force) == pytest.approx(shaking)


def test_the_shaking_moment_is_what_the_frame_takes():
    design = four_bar()
    forces = design.forces(AT)
    taken = 0.15 * forces.joints["D"].on["frame"][:, 1] - forces.drive_effort
    assert forces.shaking_moment[:, 2] == pytest.approx(taken)
    peak = abs(design.forces(np.linspace(0, 360, 180_001)).shaking_moment).max()
    assert design.summary["shaking_moment_max"] == pytest.approx(peak, rel=1e-7)


def test_a_spring_and_its_energy():
    spring = {"link": "crank", "point": "B", "anchor": [0, 200], "rate": 2, "free_length": "10 cm"}
    design = four_bar(springs=[spring], **MASSLESS)
    length = abs(40 * np.exp(1j * np.radians(AT)) - 200j)
    torque = 2 * (length - 100) * -40 * 200 * np.cos(np.radians(AT)) / length / 1000
    assert design.forces(AT).drive_effort == pytest.approx(torque)
    assert design.summary["energy_fluctuation"] == pytest.approx((140**2 - 60**2) / 1000, rel=1e-5)
    properties.assert_power_is_balanced(design, AT)


def test_the_flywheel_for_a_table_of_torque(tmp_path):
    """A triangle over two turns: the work above the mean is a quarter of its height times a turn."""
    (tmp_path / "torque.csv").write_text("at,torque\n0,0\n360,80\n720,0\n")
    load = {"link": "crank", "torque": -1, "table": "torque.csv"}
    spec = {"mechanism": "four-bar", "dynamics": MASSLESS | {"loads": [load], "fluctuation": 0.02}}
    with pytest.raises(cadmech.InputError, match=r"set drive.range = \[0, 720\]"):
        cadmech.Design(spec, tmp_path)
    summary = cadmech.Design(spec | {"drive": {"speed": 600, "range": [0, 720]}}, tmp_path).summary
    swing = 20 * 2 * np.pi
    assert (summary["drive_effort_mean"], summary["drive_effort_max"]) == pytest.approx((40, 80), rel=1e-5)
    assert summary["drive_power_mean"] == pytest.approx(40 * 20 * np.pi)
    assert summary["energy_fluctuation"] == pytest.approx(swing, rel=1e-5)
    assert summary["flywheel_inertia"] == pytest.approx(swing / (0.02 * (20 * np.pi) ** 2), rel=1e-5)


def test_a_table_repeats_with_each_turn_and_may_leave_out_its_last_row():
    loads = [{"link": "input", "torque": -1, "table": [[0, 0], [120, 6], [240, 3]]}]
    design = cadmech.make("gear-train", stages=[[20, 60]], dynamics=MASSLESS | {"loads": loads})
    assert design.forces([60, 300, 420, -60]).drive_effort == pytest.approx([3, 1.5] * 2)


@pytest.mark.parametrize("speed", [60, -60])
def test_a_load_that_resists_always_takes_power(speed):
    loads = [{"link": "slider", "force": [100, 0], "resists": True}]
    forces = cadmech.make(
        "slider-crank", drive={"speed": speed}, dynamics=MASSLESS | {"loads": loads}
    ).forces(AT)
    assert forces.drive_power == pytest.approx(100 * abs(forces.motion.points["S"].velocity[:, 0]) / 1000)


def test_a_force_turns_with_the_link_that_takes_its_reaction():
    loads = [{"link": "piston", "force": [50, 0], "against": "cylinder"}]
    forces = cadmech.make("oscillating-cylinder", dynamics=MASSLESS | {"loads": loads}).forces(AT)
    assert abs(forces.drive_power) == pytest.approx(
        50 * abs(forces.motion.slides["piston/cylinder"].velocity) / 1000
    )
    assert forces.joints["piston/cylinder"].force == pytest.approx(0, abs=1e-9)


@pytest.mark.parametrize("speed", [90, -90])
def test_pin_friction_moves_the_rods_force_to_the_tangent_of_two_friction_circles(speed):
    dynamics = MASSLESS | {"loads": [{"link": "slider", "force": [-500, 0]}], "friction": 0.3}
    design = cadmech.make(
        "slider-crank", stock={"pin_diameter": 20}, drive={"speed": speed}, dynamics=dynamics
    )
    at, circle = np.array([30.0, 60, 120, 200, 300]), 10 * np.sin(np.arctan(0.3))
    forces, motion = design.forces(at), design.motion(at)
    crank, rod = (motion.links[link].omega for link in ("crank", "rod"))
    lean = np.arcsin(circle * (np.sign(rod - crank) + np.sign(rod)) / 140)
    line = np.radians(motion.links["rod"].angle) - lean
    assert forces.joints["B"].force == pytest.approx(500 / np.cos(line))
    rubbing = abs(crank) + abs(crank - rod) + abs(rod)
    assert forces.friction_power == pytest.approx(500 / np.cos(line) * circle * rubbing / 1000)
    properties.assert_power_is_balanced(design, at)
    properties.assert_the_joints_need_that_effort(design, at)


def test_friction_that_locks_is_said_to():
    dynamics = MASSLESS | {"loads": [{"link": "rocker", "torque": 1}], "friction": 2}
    design = cadmech.make("four-bar", crank=79.5, stock={"pin_diameter": 24}, dynamics=dynamics)
    assert "friction locks" in " ".join(finding.message for finding in design._pipeline.findings())
    assert np.isnan(design.forces(np.arange(360)).drive_effort).any()


def test_redundant_links_leave_forces_undetermined_and_say_so():
    design = cadmech.make(
        "coupled-wheels", dynamics=MASSLESS | {"loads": [{"link": "rod", "force": [0, -30]}]}
    )
    found = design.analyze(40)
    assert found["joints"]["B2"]["force"] is None
    assert "B2" in found["summary"]["undetermined"]
    assert found["values"]["drive_effort"] == pytest.approx(
        30 * design.motion(40).points["B1"].position[0, 0] / 1000
    )
    assert "undetermined-forces" in {finding.code for finding in design.check().findings}
    assert design.check().ok
    assert four_bar().summary["undetermined"] is None


def test_forces_are_null_at_a_dead_center_and_without_dynamics():
    design = four_bar(parameters={"crank": 100, "coupler": 90})
    found = json.loads(json.dumps(design.analyze(design.cycle.stop), allow_nan=False))
    assert found["summary"]["shaking_force_max"] is None
    plain = design_of("four-bar").analyze()
    assert (plain["joints"]["B"]["force"], "drive_effort" in plain["values"]) == (None, False)


def test_forces_reach_the_table_and_the_plots(tmp_path):
    design = four_bar(friction=0.1)
    with design.export(tmp_path / "x.csv").open(encoding="utf-8") as file:
        row, found = list(csv.DictReader(file))[70], design.analyze(70)
    assert float(row["drive_effort (N m)"]) == pytest.approx(found["values"]["drive_effort"], rel=1e-6)
    assert float(row["C.force (N)"]) == pytest.approx(found["joints"]["C"]["force"], rel=1e-6)
    assert float(row["C.on.rocker.y (N)"]) == pytest.approx(found["joints"]["C"]["on"]["rocker"][1], rel=1e-6)
    titles = {chart.title for chart in design._pipeline.motion_charts()}
    assert {"Drive effort", "Joint forces", "Shaking force", "Power"} <= titles
    assert "flywheel inertia" in design.export(tmp_path / "x.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("dynamics", "message"),
    [
        ({"masses": {"copler": {"mass": 1}}}, "dynamics.masses: 'copler' is no link; did you mean 'coupler'"),
        (
            {"masses": {"crank": {"center": "C"}}},
            r"masses.crank.center = 'C' is no point of crank; choose from A, B",
        ),
        (
            {"masses": {"crank": {"center": [1]}}},
            r"center = \[1\]: must be a point's name, or \[along, across\]",
        ),
        ({"masses": {"crank": {"mas": 1}}}, "did you mean 'mass'"),
        ({"loads": [{"link": "rocker"}]}, r"loads\[0\].* must have a force or a torque"),
        ({"loads": [{"link": "frame", "torque": 1}]}, "name a link that moves"),
        ({"loads": [{"link": "rocker", "force": [0, 0, 1]}]}, "its z must be 0"),
        (
            {"loads": [{"link": "rocker", "torque": 1, "table": [[0, 1], [100, 1], [50, 1]]}]},
            "with at rising",
        ),
        (
            {"loads": [{"link": "rocker", "torque": 1, "table": [[0, 1], [90, 1], [180, 1]]}]},
            "give rows for all of it",
        ),
        ({"loads": [{"link": "rocker", "torque": 1, "table": "none.csv"}]}, 'none.csv": cannot be read'),
        ({"gravity": [0, "9 kg", 0]}, "'kg' is not a unit of acceleration"),
        ({"output": "E"}, "dynamics.output: 'E' is no link or point"),
    ],
)
def test_mistakes_are_named(dynamics, message):
    with pytest.raises(cadmech.InputError, match=message):
        four_bar(**dynamics)


@pytest.mark.parametrize("shape", [(4, 4), (3, 6), (5, 3)])
def test_rows_give_the_least_solution_at_any_rank(shape):
    generator = np.random.default_rng(7)
    matrices = generator.normal(size=(50, *shape))
    matrices[::2, -1] = 2 * matrices[::2, 0]
    right = np.einsum("nrc,nc->nr", matrices, generator.normal(size=(50, shape[1])))
    rows = Rows(matrices.transpose(1, 2, 0).copy())
    found, miss = rows.solve(right.T)
    assert pytest.approx(np.einsum("ncr,nr->nc", np.linalg.pinv(matrices), right)) == found.T
    assert miss.max() < 1e-9 < rows.solve(right.T + 1)[1].max()
    idle = rows.null_space()
    assert (idle**2).sum(axis=(0, 1)) == pytest.approx(shape[1] - np.linalg.matrix_rank(matrices))
    assert np.einsum("nrc,icn->nri", matrices, idle) == pytest.approx(0, abs=1e-9)
