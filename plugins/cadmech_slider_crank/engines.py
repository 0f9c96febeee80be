from cadmech.kit import MechanismType

ENGINES: list[MechanismType] = []
