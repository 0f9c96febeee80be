"""An elastic follower: its mass hangs on the tip by a damped stiffness, against the return spring."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from cadmech.kit import Array, InputError, Plot
from cadmech_cam.program import Program
from cadmech_cam.spring import Sprung

UNITS = {
    "follower_response": "mm",
    "follower_error": "mm",
    "follower_error_max": "mm",
    "natural_frequency": "Hz",
}
PLOTS = (Plot("The elastic follower's error", ["follower_error"]),)
_FEWEST_SAMPLES, _MOST_SAMPLES, _SAMPLES_A_SWING = 2**13, 2**19, 64


@dataclass(frozen=True, eq=False)
class Elastic:
    """In N, mm and seconds."""

    program: Program
    mass: float
    stiffness: float
    spring: float
    damping: float

    @classmethod
    def of(cls, given: object, program: Program) -> "Elastic | None":
        if not isinstance(given, Sprung) or given.follower_stiffness is None:
            return None
        asked = f"follower_stiffness = {given.follower_stiffness:g}"
        if given.follower_mass is None:
            raise InputError(f"{asked} needs a mass to act on; give follower_mass too")
        if not program.repeats:
            raise InputError(f"{asked} is for a cam that turns round and round; leave it out for a wedge")
        mass, spring = given.follower_mass / 1000, given.spring_rate or 0.0
        return cls(program, mass, given.follower_stiffness, spring, given.follower_damping)

    @property
    def natural_speed(self) -> float:
        return math.sqrt((self.stiffness + self.spring) / self.mass)

    def error(self, x: Array, speed: float) -> Array:
        """The mass's lift less the cam's, once it has settled. The preload's own squeeze is left out."""
        return np.interp(x % math.tau, *_settled(self, speed))

    def figures(self, speed: float) -> dict[str, float]:
        worst = float(abs(_settled(self, speed)[1]).max())
        return {"natural_frequency": self.natural_speed / math.tau, "follower_error_max": worst}


@lru_cache(maxsize=4)
def _settled(follower: Elastic, speed: float) -> tuple[Array, Array]:
    """Harmonic by harmonic, from m·y'' + c·(y' - s') + k·(y - s) + spring·y = 0."""
    swings = follower.natural_speed / abs(speed) if speed else 0.0
    count = 2 ** math.ceil(math.log2(np.clip(_SAMPLES_A_SWING * swings, _FEWEST_SAMPLES, _MOST_SAMPLES)))
    x, pace = np.linspace(0, math.tau, count + 1), speed * np.arange(count // 2 + 1)
    own = follower.spring - follower.mass * pace**2
    joint = follower.stiffness + 2j * follower.damping * follower.mass * follower.natural_speed * pace
    error = np.fft.irfft(np.fft.rfft(follower.program(x[:-1])[0]) * -own / (own + joint))
    return x, np.append(error, error[0])
