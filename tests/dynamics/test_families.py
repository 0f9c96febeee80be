"""Each family's own figures of force, against the textbook's formulas."""

import numpy as np
import pytest
from scipy.integrate import solve_ivp

import cadmech

MASSLESS = {"from_solids": False}


def test_engine_forces():
    masses = {"slider": {"mass": 12}, "rod": {"mass": 9, "center": [200, 0], "inertia": 0.4}}
    loads = [{"link": "slider", "force": [-20000, 0]}]

    def analyzed(*links):
        dynamics = MASSLESS | {"masses": {link: masses[link] for link in links}, "loads": loads}
        return cadmech.make(
            "slider-crank", crank=150, rod=600, drive={"speed": 600}, dynamics=dynamics
        ).analyze(40)

    found, crank = analyzed("slider"), np.radians(40)
    rod, effort = np.arcsin(np.sin(crank) / 4), 20000 + 12 * found["points"]["S"]["acceleration"][0] / 1000
    expected = {
        "piston_effort": effort,
        "rod_thrust": effort / np.cos(rod),
        "side_thrust": effort * np.tan(rod),
        "crank_effort": effort * np.sin(crank + rod) / np.cos(rod),
        "bearing_thrust": effort * np.cos(crank + rod) / np.cos(rod),
        "turning_moment": -found["values"]["drive_effort"],
    }
    assert {key: found["values"][key] for key in expected} == pytest.approx(expected)

    whole = analyzed("slider", "rod")
    two = whole["summary"]["rod_masses"]
    assert whole["values"]["drive_effort"] == pytest.approx(-1431.735868)
    assert (two["at_crank_pin"], two["at_slider"]) == pytest.approx((6, 3))
    beyond = two["equivalent_length"] - 400
    assert two["equivalent_at_slider"] * 400 == pytest.approx(two["equivalent_second"] * beyond)
    assert two["equivalent_at_slider"] * 0.4**2 + two["equivalent_second"] * (
        beyond / 1000
    ) ** 2 == pytest.approx(0.4)

    # The two masses at the rod's ends, and the couple, need the same drive as the rod itself.
    masses["slider"]["mass"] += 3
    loads.append({"link": "rod", "torque": whole["values"]["correction_couple"]})
    assert analyzed("slider")["values"]["drive_effort"] == pytest.approx(-1431.735868)


SPRUNG = {"follower_mass": 3, "spring_rate": 5, "spring_preload": 60}


def test_an_eccentric_under_gravity():
    dynamics = MASSLESS | {"gravity": [0, -9.81, 0]}
    design = cadmech.make(
        "eccentric-cam", radius=60, eccentricity=40, drive={"speed": 300}, dynamics=dynamics, **SPRUNG
    )
    found, turn, speed = design.analyze(70), np.radians(70), 10 * np.pi
    force = 60 + 5 * 40 * (1 - np.cos(turn)) + 3 * 9.81 + 3 * 0.04 * speed**2 * np.cos(turn)
    assert found["values"]["contact_force"] == pytest.approx(force)
    assert found["values"]["shaft_torque"] == pytest.approx(force * 0.04 * np.sin(turn))
    assert found["summary"]["jump_speed"] == pytest.approx(609.8542464)


@pytest.mark.parametrize(
    ("name", "own"),
    [
        ("disc-cam", {}),
        ("disc-cam", {"follower_motion": "oscillating"}),
        ("disc-cam", {"rotation": "cw"}),
        ("end-cam", {}),
        ("wedge-cam", {}),
    ],
)
def test_the_contact_force_vanishes_at_the_jump_speed(name, own):
    jump = cadmech.make(name, **SPRUNG, **own).summary["jump_speed"]
    summary = cadmech.make(name, drive={"speed": jump}, dynamics=MASSLESS, **SPRUNG, **own).summary
    assert summary["jump_speed"] == pytest.approx(jump, rel=1e-6)
    assert summary["contact_force_min"] == pytest.approx(0, abs=1e-4)
    assert summary["contact_force_max"] > 100


def test_one_cam_of_a_conjugate_pair_takes_the_load():
    def contact(name, torque, **own):
        dynamics = MASSLESS | {"loads": [{"link": "follower", "torque": torque}]}
        return cadmech.make(name, dynamics=dynamics, **own).analyze(50)

    pair = contact("conjugate-cam", 1)
    own = {key: pair["summary"][key] for key in ("base_radius", "arm_length", "pivot_distance")}
    alone = contact("disc-cam", 1, follower_motion="oscillating", **own)["values"]["contact_force"]
    assert pair["values"]["contact_force"] == pytest.approx(alone)
    assert contact("conjugate-cam", -1)["values"]["contact_force"] < 0 < alone


def test_an_elastic_follower_moves_as_integration_says():
    given = {"follower_mass": 0.5, "spring_rate": 2, "follower_stiffness": 150, "follower_damping": 0.1}
    design, natural, speed = (
        cadmech.make("disc-cam", drive={"speed": 900}, **given),
        np.sqrt(152 / 0.0005),
        30 * np.pi,
    )
    at = np.linspace(0, 360, 3601)
    values = design.values(at)

    def rates(time, state):
        lift, rate = (
            np.interp(np.degrees(speed * time) % 360, at, values[key]) for key in ("lift", "lift_velocity")
        )
        force = 150 * (lift - state[0]) - 2 * state[0] + 2 * 0.1 * 0.0005 * natural * (rate - state[1])
        return state[1], force / 0.0005

    times = np.radians(at + 4 * 360) / speed
    solved = solve_ivp(rates, (0, times[-1]), (0, 0), t_eval=times, rtol=1e-6, atol=1e-6).y[0]
    assert values["follower_response"] == pytest.approx(solved, abs=1e-3)
    assert design.summary["follower_error_max"] == pytest.approx(abs(solved - values["lift"]).max(), abs=1e-3)
    assert design.summary["follower_error_max"] > 0.5
    assert (design.units["at"], design.units["natural_frequency"]) == ("°", "Hz")
    assert design.summary["natural_frequency"] == pytest.approx(natural / 2 / np.pi)
    with pytest.raises(cadmech.InputError, match="give follower_mass too"):
        cadmech.make("disc-cam", follower_stiffness=100)


def test_a_universal_joints_input_torque():
    dynamics = MASSLESS | {
        "masses": {"output": {"inertia": 0.864}},
        "loads": [{"link": "output", "torque": -180}],
    }
    found = cadmech.make("universal-joint", angle=18, drive={"speed": 210}, dynamics=dynamics).analyze(45)
    assert found["values"]["input_torque"] == pytest.approx(137.9782269)


@pytest.mark.parametrize("torque", [9, -9])
def test_teeth_push_their_shafts_apart_whichever_way_the_load_acts(torque):
    dynamics = MASSLESS | {"loads": [{"link": "output", "torque": torque}]}
    found = cadmech.make("gear-train", module=2, stages=[[20, 30, 45]], dynamics=dynamics).analyze(10)
    tangential, angle = 9 / 0.045, np.radians(20)
    assert found["values"]["tooth_load.idler_1/output"] == pytest.approx(tangential / np.cos(angle))
    assert found["values"]["shaft_load.idler_1"] == pytest.approx(2 * tangential)
    assert found["joints"]["O3"]["on"]["frame"][0] == pytest.approx(tangential * np.tan(angle))
    assert found["values"]["drive_effort"] == pytest.approx(-torque * 20 / 45)


def test_planets_share_the_load():
    dynamics = MASSLESS | {"loads": [{"link": "carrier", "torque": -7}]}
    found = cadmech.make("planetary", module=2, sun=24, planet=18, planets=3, dynamics=dynamics).analyze(10)
    assert found["values"]["drive_effort"] == pytest.approx(2)
    assert found["contacts"]["sun/planet_2"]["force"] is None
    assert found["values"]["tooth_load.ring/planet_2"] == pytest.approx(
        2 / 3 / 0.024 / np.cos(np.radians(20))
    )
    assert found["values"]["shaft_load.planet_3"] == pytest.approx(2 * 2 / 3 / 0.024)


@pytest.mark.parametrize("speed", [30, -30])
@pytest.mark.parametrize(
    "name", ["plate-clutch", "cone-clutch", "thrust-bearing", "drum-brake", "lead-screw"]
)
def test_the_drive_of_a_friction_device_supplies_its_torque(name, speed):
    design = cadmech.make(name, drive={"speed": speed}, dynamics=MASSLESS)
    for at in (50, 170, 300):
        found = design.analyze(at)
        values = found["values"]
        assert values["drive_effort"] == pytest.approx(
            np.sign(speed) * values.get("torque", values["friction_torque"]), abs=1e-9
        )
        assert all(joint["shared"] is not None for joint in found["joints"].values())


@pytest.mark.parametrize("speed", [30, -30])
def test_the_cam_of_a_brake_pushes_each_shoe_with_the_given_moment(speed):
    design = cadmech.make("drum-brake", force=200, drive={"speed": speed}, dynamics=MASSLESS)
    forces, skeleton = design.forces(50), design._pipeline.travel.skeleton
    for contact, pivot in zip(skeleton.contacts[::2], "LR", strict=True):
        point, normal = contact.where(forces.at)
        lever = abs(((point - skeleton.links["frame"][pivot]).conjugate() * normal).imag)
        push = forces.contacts["/".join(contact.links)].force
        assert push * lever == pytest.approx(200 * design.summary["force_arm"])
