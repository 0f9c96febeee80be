"""The steps of `cadmech.testing`, for tests that choose their own positions."""

from OCP.BRepAlgoAPI import BRepAlgoAPI_Common

from cadmech.testing import forces, motion, solids, tools

inner_positions, loaded, valid_meshes = tools.inner_positions, forces.loaded, solids.valid_meshes
assert_joints_stay_together = motion.joints_stay_together
assert_contacts_do_not_slip_apart = motion.contacts_do_not_slip_apart
assert_derivatives_match_differences = motion.require_true_derivatives
assert_meshes_keep_reported_gaps = solids.require_reported_gaps
assert_links_are_held = solids.require_held_links
assert_power_is_balanced = forces.require_balanced_power
assert_the_joints_need_that_effort = forces.require_balanced_joints


def assert_solids_keep_reported_gaps(design, positions):
    for at in positions:
        assert_meshes_keep_reported_gaps(design, valid_meshes(design, at))


def shared_volume(a, b):
    common = BRepAlgoAPI_Common(a.wrapped, b.wrapped).Shape()
    return sum(solid.Volume() for solid in type(a).cast(common).Solids())
