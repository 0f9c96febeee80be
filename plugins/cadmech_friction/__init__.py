"""Clutches, a thrust bearing, a brake and a screw: machines that work by friction, or in spite of it."""

from cadmech.kit import MechanismType, hookimpl
from cadmech_friction import cone_clutch, drum_brake, lead_screw, plate_clutch, thrust_bearing


@hookimpl
def cadmech_mechanisms() -> list[MechanismType]:
    return [
        MechanismType(
            "plate-clutch",
            "friction",
            "Plates keyed in turn to a drum and a hub, which a fork presses together.",
            plate_clutch.PlateClutch,
            plate_clutch.build,
        ),
        MechanismType(
            "cone-clutch",
            "friction",
            "A lined cone wedged into a cup: more torque than a flat face for the same force.",
            cone_clutch.ConeClutch,
            cone_clutch.build,
        ),
        MechanismType(
            "thrust-bearing",
            "friction",
            "A flat or conical collar or pivot that takes a shaft's end load.",
            thrust_bearing.ThrustBearing,
            thrust_bearing.build,
        ),
        MechanismType(
            "drum-brake",
            "friction",
            "A leading and a trailing shoe, which a cam spreads inside a drum.",
            drum_brake.DrumBrake,
            drum_brake.build,
        ),
        MechanismType(
            "lead-screw",
            "friction",
            "A square or trapezoidal thread that drives a guided nut against a load.",
            lead_screw.LeadScrew,
            lead_screw.build,
        ),
    ]
