"""Two gears in mesh: their distance, their phase, and how well their teeth work together."""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

from cadmech.kit import CONTACT_GAP, InputError
from cadmech_gear_train.form import ToothForm
from cadmech_gear_train.teeth import ADDENDUM, DEDENDUM, Gear, involute, root_of


@dataclass(frozen=True)
class Mesh:
    """Only `second` may be internal. `backlash` is along the circles on which the two roll."""

    first: Gear
    second: Gear
    backlash: float

    @property
    def sign(self) -> int:
        """Of the second's rotation against the first's."""
        return 1 if self.second.is_internal else -1

    @cached_property
    def pressure_angle(self) -> float:
        """At work: profile shift moves the centers, and so turns the line of action."""
        first, second = self.first, self.second
        shift, teeth = second.shift - self.sign * first.shift, second.teeth - self.sign * first.teeth
        wanted = involute(first.pressure_angle) + 2 * math.tan(first.pressure_angle) * shift / teeth
        if wanted < involute(math.radians(8)):
            least = (involute(math.radians(8)) - involute(first.pressure_angle)) * teeth / 2
            raise InputError(
                f"the profile shifts of the gears of {first.teeth} and "
                f"{second.teeth} teeth come to {shift:g}, "
                f"with which they cannot mesh; it must be above {least / math.tan(first.pressure_angle):.2f}"
            )
        return root_of(lambda angle: involute(angle) - wanted, 0.0, 1.5) if shift else first.pressure_angle

    @property
    def center_distance(self) -> float:
        if self.pressure_angle == self.first.pressure_angle:
            return self.second.pitch_radius - self.sign * self.first.pitch_radius
        return (self.second.base_radius - self.sign * self.first.base_radius) / math.cos(self.pressure_angle)

    @property
    def _between_tangents(self) -> float:
        """Along the line of action, from where it touches one base circle to the other."""
        return self.center_distance * math.sin(self.pressure_angle)

    def clear_of_flank(self, side: int) -> float:
        """The tip radius at which that gear (0 or 1) just stays off the bottom of its mate's involute."""
        gear, mate = (self.second, self.first) if side else (self.first, self.second)
        if mate.is_internal or (not gear.is_internal and mate.reachable_roll == 0):
            return math.inf
        return math.hypot(
            gear.base_radius, self._between_tangents + self.sign * mate.base_radius * mate.reachable_roll
        )

    @property
    def tip_interference(self) -> float:
        """By how much a full-height tooth would reach too far into its mate. That much is cut off."""
        excess = [self.first.full_tip_radius - self.clear_of_flank(0)]
        excess.append(self.sign * (self.clear_of_flank(1) - self.second.full_tip_radius))
        return max(0.0, *excess)

    @property
    def contact_ratio(self) -> float:
        """The mean number of teeth in contact, counting only what is left of the involutes."""
        first, second, between = self.first, self.second, self._between_tangents
        tip = second.base_radius * second.roll(second.tip_radius)
        start = max(first.base_radius * first.form_roll, self.sign * (tip - between))
        stop = first.base_radius * first.roll(first.tip_radius)
        if not second.is_internal:
            stop = min(stop, between - second.base_radius * second.form_roll)
        return max(stop - start, 0.0) / (math.tau * first.base_radius / first.teeth)

    @property
    def ring_interference(self) -> bool | None:
        """Whether the tips foul each other on their way out of an internal mesh."""
        pinion, ring, distance = self.first, self.second, self.center_distance
        if not ring.is_internal:
            return None
        along = (distance**2 + ring.tip_radius**2 - pinion.tip_radius**2) / (2 * distance)
        if along <= -ring.tip_radius:
            return True
        crossing = complex(along, math.sqrt(max(ring.tip_radius**2 - along**2, 0.0)))

        def past_pitch_point(gear: Gear) -> float:
            return involute(math.atan(gear.roll(gear.tip_radius))) - involute(self.pressure_angle)

        turned = (cmath.phase(crossing - distance) + past_pitch_point(pinion)) * pinion.teeth / ring.teeth
        return turned - past_pitch_point(ring) < cmath.phase(crossing)

    def second_angle(self, first_angle: float, direction: float, way: float) -> float:
        """An angle of the second gear at which the first touches it, pushing the `way` (+1 or -1) it turns.

        `direction` is from the first's center to the second's; for an internal mesh, the reverse.
        """
        first, second = self.first, self.second
        slack = (self.backlash / 2 * math.cos(self.pressure_angle) - CONTACT_GAP) / second.base_radius
        turned = self.sign * (first.teeth * (first_angle - direction) / second.teeth - way * slack)
        return direction + turned + (0 if second.is_internal else math.pi + math.pi / second.teeth)

    @property
    def pitch_point(self) -> float:
        """Its distance from the first's center."""
        return self.first.base_radius / math.cos(self.pressure_angle)


def mesh_row(
    form: ToothForm, module: float, teeth: Sequence[int], shifts: Sequence[float], ends_in_ring: bool = False
) -> list[Mesh]:
    """Gears that each mesh with the next, thinned for the backlash and with their tips cut to clear."""
    angle, play = math.radians(form.pressure_angle), form.play(module)
    gears = [Gear(count, module, angle, shift) for count, shift in zip(teeth, shifts, strict=True)]
    gears[-1] = replace(gears[-1], is_internal=ends_in_ring)
    clearance = (DEDENDUM - ADDENDUM) * module

    def cut(index: int, limit: float) -> None:
        gears[index] = replace(gears[index], tip_limit=min(limit, gears[index].tip_limit or math.inf))

    for index, mesh in enumerate([Mesh(first, second, play) for first, second in pairwise(gears)]):
        both = play * math.cos(mesh.pressure_angle) / math.cos(angle)
        own = gears[index].thinning if index else both / 2
        gears[index] = replace(gears[index], thinning=own)
        gears[index + 1] = replace(gears[index + 1], thinning=both - own)
        distance = mesh.center_distance
        if mesh.second.is_internal:
            tip = max(distance + mesh.first.root_radius + clearance, mesh.clear_of_flank(1))
            root = distance + gears[index].tip_radius + clearance
            gears[index + 1] = replace(gears[index + 1], tip_limit=tip, root_limit=root)
        else:
            cut(index, min(distance - mesh.second.root_radius - clearance, mesh.clear_of_flank(0)))
            cut(index + 1, min(distance - mesh.first.root_radius - clearance, mesh.clear_of_flank(1)))
    for gear in gears:
        gear.require_teeth()
    return [Mesh(first, second, play) for first, second in pairwise(gears)]
