"""What it takes for a train's output to come back in line with its input."""

from collections.abc import Callable, Sequence

from cadmech_gear_train.counts import Stages
from cadmech_gear_train.form import FEWEST_TEETH, MOST_TEETH
from cadmech_gear_train.mesh import Mesh
from cadmech_gear_train.teeth import root_of


def span(row: Sequence[Mesh]) -> float:
    """From a stage's first shaft to its last."""
    return sum(mesh.center_distance for mesh in row)


def stretched(row: list[Mesh], length: float, mesh: Callable[[list[float]], list[Mesh]]) -> list[Mesh]:
    """The stage with more profile shift on all its gears, to match one that needed it."""
    shifts = [row[0].first.shift, *(one.second.shift for one in row)]

    def with_more(extra: float) -> list[Mesh]:
        return mesh([shift + extra for shift in shifts])

    return with_more(root_of(lambda extra: span(with_more(extra)) - length, 0.0, 1.0))


def why_not_coaxial(stages: Stages, modules: Sequence[float], spans: Sequence[float]) -> str:
    problem = (
        f"stages = {[*map(list, stages)]} cannot be reverted: the first spans {spans[0]:g} mm and the second "
        f"{spans[1]:g} mm, and they must be equal"
    )
    first, second = stages
    lacking = (modules[0] * _pitch_sum(first) / modules[1]) - _pitch_sum(second)
    if abs(lacking) < 1e-9:
        return f"{problem}; give both the same total of shifts, or leave shifts out"
    total = second[0] + second[-1] + round(lacking)
    pinion = round(total * second[0] / (second[0] + second[-1]))
    nearest = [pinion, *second[1:-1], total - pinion]
    if abs(lacking - round(lacking)) < 1e-9 and min(nearest) >= FEWEST_TEETH and max(nearest) <= MOST_TEETH:
        return f"{problem}; a second stage of {nearest} would do"
    return f"{problem}; make module × the sum of the teeth the same in both, or give a ratio instead"


def _pitch_sum(stage: Sequence[int]) -> int:
    """Twice the span, in modules. An idler counts for both its meshes."""
    return 2 * sum(stage) - stage[0] - stage[-1]
