from cadmech.kit import MechanismType, hookimpl


@hookimpl
def cadmech_mechanisms() -> list[MechanismType]:
    return []
