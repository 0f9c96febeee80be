"""The reactions that hold every link in balance.

All that hangs on a joint of the tree must have no wrench along what that joint allows. That is one equation
for each, in the wrenches of the cut joints, the contacts and the drives. The tree's joints carry the rest.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from cadmech.arrays import Array
from cadmech.dynamics.bodies import Bodies, JointScrews, Screw, add_to, power, scaled
from cadmech.dynamics.rows import Rows
from cadmech.model.skeleton import FRAME
from cadmech.model.spatial import Joint
from cadmech.model.tree import Tree

_UNBALANCED = 1e-6  # Of the greatest load.
_UNDETERMINED = 1e-6


class Tie(NamedTuple):
    """Wrenches of unknown size on the second of two links, with the opposite on the first."""

    links: tuple[str, str]
    wrenches: Sequence[Screw]


class Reactions(NamedTuple):
    """`joints` holds each one's wrench on its second link, and `sizes` those of each tie's wrenches.

    They mean nothing where it is not `balanced`: there the links could move in a way that nothing resists.
    """

    joints: dict[Joint, Array]
    sizes: list[Array]
    balanced: Array


class Balance:
    """Where the links are redundant, it gives the least reactions: those of joints that are equally stiff."""

    def __init__(
        self,
        bodies: Bodies,
        tree: Tree,
        screws: Mapping[Joint, JointScrews],
        contacts: Sequence[Tie],
        drives: Sequence[Tie],
    ) -> None:
        self._bodies, self._tree, self._screws = bodies, tree, screws
        self._ties = [*contacts, *drives, *(Tie(joint.links, screws[joint].holds) for joint in tree.cuts)]
        self._counts = len(contacts), len(contacts) + len(drives)
        self._unknowns = [(tie.links, wrench) for tie in self._ties for wrench in tie.wrenches]
        self._starts = np.cumsum([len(tie.wrenches) for tie in self._ties])[:-1]
        self._allowed: list[tuple[str, Screw]] = []
        for link, _, joint, is_free in tree.branches:
            twists = [screws[joint].twist] if joint else np.eye(bodies.dimension).tolist() * is_free
            self._allowed += [(link, twist) for twist in twists]

        signs = {
            link: [
                (column, sign)
                for column, ((first, second), _) in enumerate(self._unknowns)
                if (sign := (link in tree.ways[second]) - (link in tree.ways[first]))
            ]
            for link, _ in self._allowed
        }
        self._allowed.sort(key=lambda row: signs[row[0]][-1:])  # `Rows` is quick on neighbors together.
        matrix = np.zeros((len(self._allowed), len(self._unknowns), len(bodies.at)))
        for row, (link, twist) in zip(matrix, self._allowed, strict=True):
            for column, sign in signs[link]:
                np.multiply(power(twist, self._unknowns[column][1]), sign, out=row[column])
        self._rows = Rows(matrix)

        # The reactions that balance each other with no load, square to each other as they are felt.
        self._idle = self._rows.null_space()
        if len(self._idle):
            nothing = {link: np.zeros((bodies.dimension, len(bodies.at))) for link in tree.ways}
            self._felt = Rows(np.array([self._as_felt(sizes, nothing) for sizes in self._idle]))
            self._idle = self._felt.alike(self._idle)[0]

    def reactions(self, applied: Mapping[str, Array]) -> Reactions:
        """`applied` is the wrench on each link, its inertia's included."""
        carried = self._gathered({link: wrench.copy() for link, wrench in applied.items()})
        right = -self._bodies.table([power(twist, carried[link]) for link, twist in self._allowed])
        sizes, miss = self._rows.solve(right)
        if len(self._idle):
            shares = np.einsum("ifn,fn->in", self._felt.basis, self._as_felt(sizes, applied))
            sizes -= np.einsum("iun,in->un", self._idle, shares)
        balanced = miss == 0
        if not balanced.all():
            balanced = miss <= _UNBALANCED * abs(np.array([*applied.values()])).max(axis=(0, 1))
        return Reactions(self._in_joints(sizes, applied), np.split(sizes, self._starts), balanced)

    def undetermined(self) -> tuple[dict[Joint, Array], list[Array]]:
        """At which positions each joint's force, and each contact's push, could be any size."""
        joints, count = list(self._screws), len(self._bodies.at)
        if not len(self._idle):
            nowhere = np.zeros(count, bool)
            return dict.fromkeys(joints, nowhere), [nowhere] * self._counts[0]
        is_felt = abs(self._felt.basis).max(axis=0) > _UNDETERMINED
        forces = is_felt[: 6 * len(joints)].reshape(-1, 6, count)[:, :3].any(axis=1)
        pushes = np.append(0, self._starts)[: self._counts[0]] + 6 * len(joints)
        return dict(zip(joints, forces, strict=True)), list(is_felt[pushes])

    def _gathered(self, wrenches: dict[str, Array]) -> dict[str, Array]:
        """Each link's, with those of all that hang on it."""
        for link, parent, *_ in reversed(self._tree.branches):
            if parent != FRAME:
                wrenches[parent] += wrenches[link]
        return wrenches

    def _in_joints(self, sizes: Array, applied: Mapping[str, Array]) -> dict[Joint, Array]:
        on_links, in_ties = {link: wrench.copy() for link, wrench in applied.items()}, []
        for tie, own in zip(self._ties, np.split(sizes, self._starts), strict=True):
            in_ties.append(total := np.zeros_like(on_links[FRAME]))
            for wrench, size in zip(tie.wrenches, own, strict=True):
                add_to(total, scaled(wrench, size))
            on_links[tie.links[0]] -= total
            on_links[tie.links[1]] += total
        found, carried = (
            dict(zip(self._tree.cuts, in_ties[self._counts[1] :], strict=True)),
            self._gathered(on_links),
        )
        for link, _, joint, _ in self._tree.branches:
            if joint:
                found[joint] = -carried[link] if link == joint.links[1] else carried[link]
        return found

    def _as_felt(self, sizes: Array, applied: Mapping[str, Array]) -> Array:
        """Each joint's force and its moment about its own place; then the contacts' sizes."""
        wrenches, entries = self._in_joints(sizes, applied), []
        for joint, screws in self._screws.items():
            force, moment = self._bodies.about(screws.point, wrenches[joint])
            entries += [*force, *scaled(moment, 1 / self._bodies.size)]
        return self._bodies.table([*entries, *sizes[: np.append(0, self._starts)[self._counts[0]]]])
