"""Binary glTF: the parts under a node for each link, and the cycle as an animation of those nodes."""

import math
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pygltflib as gltf

from cadmech.arrays import Array
from cadmech.cad.mesh import shaded
from cadmech.cad.posed import Group, by_member, coil_lengths
from cadmech.cad.shapes import Shape
from cadmech.cad.store import Solids
from cadmech.export.keyframes import Keyframes, quaternions
from cadmech.model.parts import Part

_METERS = 0.001
_Z_UP_TO_Y_UP = [-math.sqrt(0.5), 0.0, 0.0, math.sqrt(0.5)]


def write_glb(
    path: Path,
    name: str,
    groups: Sequence[Group],
    frames: Keyframes,
    link_index: Mapping[str, int],
    solids: Solids,
) -> None:
    document = _Document(solids)
    times = document.accessor(frames.times, bounded=True)
    links = {}
    for group in groups:
        matrices = frames.matrices[link_index[group.link]]
        tracks = {"translation": matrices[:, :3, 3] * _METERS, "rotation": quaternions(matrices)}
        parts = [document.part(part, solid) for part, solid in group.parts]
        for node, (part, _) in zip(parts, group.parts, strict=True):
            if part.coil:
                length = coil_lengths(part, frames.matrices, link_index)
                document.file.nodes[node].extras = {"flexible": True}
                document.animate(node, "scale", times, np.outer(length / length[0] - 1, [1, 0, 0]) + 1)
        link = links[group.name] = document.node(
            group.name, children=parts, **{k: v[0].tolist() for k, v in tracks.items()}
        )
        for target, rows in tracks.items():
            if np.ptp(rows, axis=0).max() > 1e-12:
                document.animate(link, target, times, rows)
    children = []
    for member, own in by_member(groups):
        nodes = [links[group.name] for group in own]
        children += [document.node(member, children=nodes)] if member else nodes
    root = document.node(name, children=children, rotation=_Z_UP_TO_Y_UP)
    path.write_bytes(document.finish(root))


class _Document:
    def __init__(self, solids: Solids) -> None:
        self.solids = solids
        self.file = gltf.GLTF2(asset=gltf.Asset(generator="cadmech"))
        self.animation = gltf.Animation(name="cycle")
        self.blob = bytearray()
        self.meshes: dict[int, int] = {}
        self.materials: dict[tuple[str, float], int] = {}

    def accessor(self, rows: Array, target: int | None = None, bounded: bool = False) -> int:
        is_index = target == gltf.ELEMENT_ARRAY_BUFFER
        rows = rows.astype("<u4" if is_index else "<f4").reshape(len(rows), -1)
        view = gltf.BufferView(buffer=0, byteOffset=len(self.blob), byteLength=rows.nbytes, target=target)
        self.blob += rows.tobytes()
        accessor = gltf.Accessor(
            bufferView=_add(self.file.bufferViews, view),
            componentType=gltf.UNSIGNED_INT if is_index else gltf.FLOAT,
            count=len(rows),
            type={1: gltf.SCALAR, 3: gltf.VEC3, 4: gltf.VEC4}[rows.shape[1]],
        )
        if bounded:
            accessor.min, accessor.max = rows.min(axis=0).tolist(), rows.max(axis=0).tolist()
        return _add(self.file.accessors, accessor)

    def node(self, name: str, **fields: Any) -> int:
        return _add(self.file.nodes, gltf.Node(name=name, **fields))

    def part(self, part: Part, solid: Shape) -> int:
        if id(solid) not in self.meshes:
            mesh = shaded(self.solids.for_viewing(part.name, solid))
            primitive = gltf.Primitive(
                attributes=gltf.Attributes(
                    POSITION=self.accessor(mesh.points * _METERS, gltf.ARRAY_BUFFER, bounded=True),
                    NORMAL=self.accessor(mesh.normals, gltf.ARRAY_BUFFER),
                ),
                indices=self.accessor(mesh.triangles.ravel(), gltf.ELEMENT_ARRAY_BUFFER),
                material=self._material(part),
            )
            self.meshes[id(solid)] = _add(self.file.meshes, gltf.Mesh(name=part.name, primitives=[primitive]))
        translation = [value * _METERS for value in part.placement.position]
        rotation = quaternions(part.placement.matrix[None])[0].tolist()
        return self.node(part.name, mesh=self.meshes[id(solid)], translation=translation, rotation=rotation)

    def _material(self, part: Part) -> int:
        key = part.color, part.opacity
        if key not in self.materials:
            linear = [c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in part.rgb]
            finish = gltf.PbrMetallicRoughness(
                baseColorFactor=[*linear, part.opacity], metallicFactor=0.1, roughnessFactor=0.55
            )
            mode = gltf.BLEND if part.opacity < 1 else gltf.OPAQUE
            material = gltf.Material(name=part.color, pbrMetallicRoughness=finish, alphaMode=mode)
            self.materials[key] = _add(self.file.materials, material)
        return self.materials[key]

    def animate(self, node: int, target: str, times: int, rows: Array) -> None:
        sampler = _add(
            self.animation.samplers, gltf.AnimationSampler(input=times, output=self.accessor(rows))
        )
        channel_target = gltf.AnimationChannelTarget(node=node, path=target)
        self.animation.channels.append(gltf.AnimationChannel(sampler=sampler, target=channel_target))

    def finish(self, root: int) -> bytes:
        self.file.scene = _add(self.file.scenes, gltf.Scene(nodes=[root]))
        self.file.animations.append(self.animation)
        self.file.buffers.append(gltf.Buffer(byteLength=len(self.blob)))
        self.file.set_binary_blob(bytes(self.blob))
        return b"".join(self.file.save_to_bytes())


def _add(items: list[Any], item: Any) -> int:
    items.append(item)
    return len(items) - 1
