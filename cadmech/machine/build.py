"""A machine as one mechanism, which every later stage treats like any other."""

from functools import partial

from cadmech import limits
from cadmech.arrays import Array
from cadmech.errors import InputError
from cadmech.machine.coupling import Coupled, couple
from cadmech.machine.cycle import machine_cycle, share_of
from cadmech.machine.measures import View, machine_measures
from cadmech.machine.parameters import Machine
from cadmech.machine.plans import machine_parts, machine_sizes
from cadmech.machine.skeleton import machine_skeleton, placed_contact
from cadmech.model.mechanism import Formula, Mechanism
from cadmech.model.skeleton import FRAME
from cadmech.model.track import Ground, Tracks


def machine(given: Machine) -> Mechanism:
    if not 1 <= len(given.members) <= limits.MEMBERS:
        raise InputError(f"members has {len(given.members)} entries; give from 1 to {limits.MEMBERS}")
    by_name = dict[str, Coupled]()
    for name, member in given.members.items():
        by_name[name] = couple(name, member, by_name)
    members = list(by_name.values())
    contacts = [
        (placed_contact(one, contact), contact in one.mechanism.loading.rubbing)
        for one in members
        for contact in one.skeleton.contacts
    ]
    skeleton, cycle = machine_skeleton(members, [contact for contact, _ in contacts]), machine_cycle(members)
    shares = {one: share_of(one, cycle) for one in members}

    def tracks(at: Array) -> Tracks:
        return {FRAME: Ground(), **{link: track for one in members for link, track in one.tracks(at)}}

    views = [View(one, share, cycle) for one, share in shares.items()]
    return Mechanism(
        skeleton,
        lambda _: Formula(tracks, cycle, members[0].phase),
        partial(machine_parts, shares),
        lambda spec, _: machine_sizes(members, spec).pin_diameter,
        **machine_measures(views, [contact for contact, rubs in contacts if rubs]),
    )
