"""The travel of a mechanism in space, and what its joints allow."""

from dataclasses import dataclass

import numpy as np

from cadmech.arrays import Array
from cadmech.errors import PluginError
from cadmech.model.mechanism import Kinematics
from cadmech.model.placement import inverted
from cadmech.model.pose import Pose, Poses
from cadmech.model.spatial import Joint, SpatialSkeleton
from cadmech.model.track import Jet
from cadmech.motion.travel import Travel

_RANK_TOLERANCE = 1e-7


@dataclass(frozen=True)
class SpatialTravel(Travel):
    skeleton: SpatialSkeleton
    kinematics: Kinematics[Poses]

    def matrices(self, phase: Array) -> Array:
        return self._matrices_at(self.at(phase))

    def _matrices_at(self, at: Array) -> Array:
        poses, matrices = self.kinematics.tracks(at), np.empty((len(self.link_index), len(at), 4, 4))
        for link, index in self.link_index.items():
            matrices[index] = poses[link].matrix
        if not np.isfinite(matrices).all():
            raise PluginError("a link's pose is not a finite number at some position of the cycle")
        return matrices

    def mobility(self, at: Array) -> int:
        matrices, size = self._matrices_at(at), self.skeleton.size
        forbidden = []  # (links, a twist's parts that the two must share: (positions, 6))

        def along(point: Array, direction: Array) -> Array:
            return np.concatenate([direction, np.cross(point, direction) / size], axis=1)

        for joint in self.skeleton.joints:
            axes = matrices[self.link_index[joint.links[0]], :, :3]
            point, directions = axes @ (*joint.place, 1), axes[..., :3] @ joint_basis(joint)
            for axis, direction in enumerate(directions.transpose(2, 0, 1)):
                if axis or not joint.slides:
                    forbidden.append((joint.links, along(point, direction)))
                if axis or joint.slides:
                    forbidden.append((joint.links, np.concatenate([0 * direction, direction], axis=1)))
        for contact in self.skeleton.contacts:
            point, normal = contact.where(at)
            tangent = np.cross(normal, matrices[self.link_index[contact.links[1]], :, :3, 2])
            forbidden += [
                (contact.links, along(point, way) * contact.touches(at)[:, None])
                for way in (normal, tangent)[: 1 + contact.rolls]
            ]

        jacobian = np.zeros((len(at), len(forbidden), len(self.link_index), 6))
        for row, (links, twist) in enumerate(forbidden):
            for link, sign in zip(links, (1, -1), strict=True):
                jacobian[:, row, self.link_index[link]] = sign * twist
        moving = jacobian[:, :, 1:].reshape(len(at), len(forbidden), -1)
        return moving.shape[2] - int(np.linalg.matrix_rank(moving, tol=_RANK_TOLERANCE).max())

    def worst_joint(self, at: Array) -> tuple[float, int, tuple[str, str]]:
        """Each joint is taken to be together at the first position."""
        matrices, found = self._matrices_at(at), []
        for joint in self.skeleton.joints:
            first, second = (matrices[self.link_index[link]] for link in joint.links)
            relative = inverted(first) @ second
            moved = (relative @ inverted(relative[0]) - np.eye(4))[:, :3]
            basis = joint_basis(joint)
            shift = moved @ (*joint.place, 1)
            if joint.slides:
                shift, tilt = shift @ basis[:, 1:], moved[..., :3].reshape(-1, 9)
            else:
                tilt = moved[..., :3] @ basis[:, 0]
            apart = np.linalg.norm(shift, axis=1) + self.skeleton.size * np.linalg.norm(tilt, axis=1)
            found.append((float(apart.max()), int(apart.argmax()), joint.links))
        return max(found)

    def _differences(self, phases: Array) -> list[Array]:
        samples = self.matrices(phases.ravel())[..., :3, :].reshape(-1, *phases.shape, 3, 4)
        squares = [(np.diff(samples, order, axis=2) ** 2).sum(axis=-2) for order in (1, 2, 3)]
        # A small turn moves the three axes by √2 times its angle, taken together.
        return [np.sqrt([one[..., 3], one[..., :3].sum(axis=-1) / 2]).max(axis=-1) for one in squares]


def joint_basis(joint: Joint) -> Array:
    """Columns that are square to each other, the first along the joint's axis."""
    basis = np.linalg.svd(np.reshape(joint.axis, (3, 1)).astype(float))[0]
    return basis * np.sign(basis[:, 0] @ joint.axis)


def slip(joint: Joint, poses: Poses) -> Jet:
    """How far a sliding joint's second link has its origin along the line, from the joint's place."""
    guide, slider = (poses[link] for link in joint.links)
    axis = [matrix[..., :3, :3] @ joint_basis(joint)[:, 0] for matrix in guide.jet]
    offset = [a - b for a, b in zip(slider.point((0, 0, 0)), guide.point(joint.place), strict=True)]

    def term(of_axis: int, of_offset: int) -> Array:
        return np.vecdot(axis[of_axis], offset[of_offset])

    return Jet(term(0, 0), term(1, 0) + term(0, 1), term(2, 0) + 2 * term(1, 1) + term(0, 2))


def turning_rates(travel: SpatialTravel, at: Array) -> dict[str, Array]:
    """How fast each turning joint's links turn against each other, by the drive coordinate."""
    poses, rates = travel.kinematics.tracks(at), {}
    for joint in (joint for joint in travel.skeleton.joints if not joint.slides):
        first, second = (_spin(poses[link]) for link in joint.links)
        rates[joint.name] = np.broadcast_to(np.linalg.norm(second - first, axis=-1), len(at))
    return rates


def _spin(pose: Pose) -> Array:
    """The angular velocity, in the frame."""
    skew = pose.jet.first[..., :3, :3] @ pose.matrix[..., :3, :3].swapaxes(-1, -2)
    return skew[..., [2, 0, 1], [1, 2, 0]]
