"""Whether two parts that should stay in touch do so."""

from collections.abc import Callable

import numpy as np

from cadmech.arrays import Array
from cadmech.proximity.scene import Scene
from cadmech.proximity.search import Queries, gaps_at
from cadmech.proximity.spatial import search
from cadmech.proximity.spatial.scene import MeshScene
from cadmech.proximity.symmetry import periods

IN_TOUCH = 0.01  # mm
# What a plugin leaves between two surfaces in contact, so that the check can prove they never overlap:
# between outlines, and between solids, whose meshes need more.
CONTACT_GAP, SOLID_CONTACT_GAP = 0.003, 0.008
_SAMPLES_A_TOOTH, _SAMPLES_A_CYCLE, _SAMPLES_OF_MESHES, _MEASURED = 48, 720, 180, 90


def widest_parting(
    scene: Scene, a: Array, b: Array, engaged: Callable[[Array], Array] | None = None
) -> tuple[float, float] | None:
    """The widest gap between the nearest of these pairs of figures, with its phase; None if they touch.

    This is by samples: of one tooth's passage if the outlines repeat, and else of the cycle. Only the
    phases that are `engaged` count.
    """
    each = periods(scene, a, b)
    period = each.min()
    a, b = a[each == period], b[each == period]
    phases = np.linspace(0, period, (_SAMPLES_A_TOOTH if period < 1 else _SAMPLES_A_CYCLE) + 1)
    if engaged and not len(phases := phases[engaged(phases)]):
        return None

    def gaps(phases: Array, reach: float, enough: bool) -> Array:
        group = np.repeat(np.arange(len(phases)), len(a))
        queries = Queries(np.tile(a, len(phases)), np.tile(b, len(phases)), np.zeros(len(group)), group)
        return gaps_at(scene, queries, phases[group], reach, enough).seen

    return _widest(gaps, phases, np.inf)


def widest_mesh_parting(scene: MeshScene, pair: int, reach: float) -> tuple[float, float] | None:
    """The same for a pair of meshes. A gap that is more than `reach` is infinite."""

    def gaps(phases: Array, reach: float, enough: bool) -> Array:
        seen = search.gaps_at(scene, np.full(len(phases), pair), phases, reach, enough).seen
        return np.where(seen < reach, seen, np.inf)

    return _widest(gaps, np.linspace(0, 1, 1 if scene.is_still[pair] else _SAMPLES_OF_MESHES + 1), reach)


def _widest(
    gaps: Callable[[Array, float, bool], Array], phases: Array, reach: float
) -> tuple[float, float] | None:
    apart = phases[gaps(phases, IN_TOUCH, True) >= IN_TOUCH]
    if not len(apart):
        return None
    apart = apart[:: len(apart) // _MEASURED + 1]
    widths = gaps(apart, reach, False)
    return float(widths.max()), float(apart[widths.argmax()])
