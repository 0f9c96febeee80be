"""Universal joints, also called Hooke's or Cardan joints."""

from cadmech.kit import MechanismType, hookimpl
from cadmech_universal_joint.driveline import DoubleJoint, SingleJoint, double_joint, single_joint


@hookimpl
def cadmech_mechanisms() -> list[MechanismType]:
    single, double = (
        "Two forks and a cross join shafts at an angle.",
        "Two joints in a row can even out the speed.",
    )
    return [
        MechanismType("universal-joint", "universal-joint", single, SingleJoint, single_joint),
        MechanismType("double-universal-joint", "universal-joint", double, DoubleJoint, double_joint),
    ]
