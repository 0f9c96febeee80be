"""The generic tests, for pytest and for `cadmech plugin test`.

Each takes a `Design`, and raises `AssertionError` with what is wrong. Every mechanism must pass `TESTS`.
`FURTHER_TESTS` are marks of a finished one, which it may have a reason to lack.
"""

from collections.abc import Callable

from cadmech.design import Design
from cadmech.testing import forces, motion, solids, specs, verdicts

__all__ = ["FURTHER_TESTS", "TESTS"]

TESTS: tuple[Callable[[Design], None], ...] = (
    motion.joints_stay_together,
    motion.contacts_do_not_slip_apart,
    motion.derivatives_match_finite_differences,
    motion.positions_are_independent,
    motion.plots_have_something_to_show,
    verdicts.passes_the_check,
    verdicts.builds,
    solids.solids_are_valid,
    solids.solids_keep_the_reported_gaps,
    specs.report_gives_the_design_back,
    specs.starter_spec_gives_the_defaults,
    specs.errors_are_clear,
)

FURTHER_TESTS: tuple[Callable[[Design], None], ...] = (
    specs.parameters_are_described,
    verdicts.draws_no_warning,
    solids.links_are_held,
    forces.power_is_balanced,
    verdicts.other_sizes_pass,
)
