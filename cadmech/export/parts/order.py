"""The order of assembly."""

from cadmech.export.parts.order_in_space import steps_in_space
from cadmech.export.parts.order_of_stack import steps_of_stack
from cadmech.export.parts.steps import Step
from cadmech.export.text import printable
from cadmech.model.spatial import SpatialSkeleton
from cadmech.pipeline import Pipeline


def assembly_order(pipeline: Pipeline) -> list[str]:
    """Sentences, of which each part is brought in by one."""
    return [printable(step.text) for step in assembly_steps(pipeline)]


def assembly_steps(pipeline: Pipeline) -> list[Step]:
    """A replacement goes in as the part that it replaces does. Obstacles are left out."""
    travel, spec = pipeline.travel, pipeline.spec
    is_changed = spec.obstacles or spec.replacements
    construction = pipeline.mechanism.construct(travel, spec) if is_changed else pipeline.construction
    axes = dict(zip(travel.link_index, travel.sampled_matrices[:, 0], strict=True))
    places = {part.name: axes[part.link] @ part.placement.matrix for part in construction.parts}
    if isinstance(travel.skeleton, SpatialSkeleton):
        return list(steps_in_space(construction, places, travel.skeleton))
    return list(steps_of_stack(construction, places))
