"""A mechanism that moves in space, and whose parts are CadQuery solids."""

from collections.abc import Callable
from typing import Unpack

from cadmech.arrays import Array
from cadmech.errors import InputError, PluginError, listed
from cadmech.kit.bench import Bench
from cadmech.layout.sizes import choose_sizes
from cadmech.model.mechanism import FULL_TURN, Cycle, Formula, Measures, Mechanism
from cadmech.model.parts import Construction
from cadmech.model.pose import Pose, Poses
from cadmech.model.skeleton import FRAME
from cadmech.model.spatial import SpatialSkeleton
from cadmech.motion.spatial import SpatialTravel
from cadmech.spec.tables import Layering, Spec


def spatial(
    skeleton: SpatialSkeleton,
    poses: Callable[[Array], Poses],
    parts: Callable[[Bench], None],
    *,
    pin_diameter: float,
    cycle: Cycle = FULL_TURN,
    home: float = 0.0,
    **measures: Unpack[Measures],
) -> Mechanism:
    """`poses` gives each moving link's motion at a row of positions, and `parts` puts its solids on a bench.

    `parts` is called only when solids are needed, so that is the place to import CadQuery.
    `pin_diameter` is the size of shaft that suits it, for a spec that gives none.
    """

    def construct(travel: SpatialTravel, spec: Spec) -> Construction:
        if spec.layout != Layering():
            raise InputError(
                f"layout is for mechanisms of flat layers, and {spec.mechanism} has none; leave it out"
            )
        sizes = choose_sizes(spec, pin_diameter, 0.6 * (spec.stock.pin_diameter or pin_diameter))
        sizes.require_workable()
        parts(bench := Bench(travel, sizes))
        return bench._construction(sizes.as_stock(spec))

    def diameter(spec: Spec, joint: str) -> float:
        own = next(one.diameter for one in skeleton.joints if one.name == joint)
        return own or choose_sizes(spec, pin_diameter).pin_diameter

    def all_poses(at: Array) -> Poses:
        found = {FRAME: Pose(), **poses(at)}
        if missing := [link for link in skeleton.links if not isinstance(found.get(link), Pose)]:
            raise PluginError(f"poses gives no Pose for {listed(missing)}")
        return found

    kinematics = Formula(all_poses, cycle, home)
    return Mechanism(
        skeleton,
        lambda _: kinematics,
        construct,
        diameter,
        **measures,
    )
