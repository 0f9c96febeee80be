// The assembly in three-cad-viewer. Its groups are posed here and not by its tracks, which cannot
// stretch a spring, nor explode while they play.

const MARK_COLORS = ["#e0148c", "#0a7cff"], TRACE_COLOR = "#1f2630", FADED = 0.12;
const TREE_WIDTH = 200, TOOLBAR_HEIGHT = 40;

// The viewer writes names into the page as HTML, and splits them at "/" and "|".
function escaped(name) {
  return name.replace(/^_|[^\w -]/gu, (letter) => `&#${letter.codePointAt(0)};`);
}

function segments(points, indices) {
  return Float32Array.from({ length: 3 * indices.length }, (_, k) => points[3 * indices[(k / 3) | 0] + (k % 3)]);
}

class Model {
  constructor(library, container, data) {
    Object.assign(this, { container, scene: data.scene, isFlat: data.isFlat, root: `/${escaped(data.name)}` });
    const options = {
      ...this.size(), treeWidth: TREE_WIDTH, theme: "light", glass: false, tools: true, pinning: false,
      measureTools: false, selectTool: false, explodeTool: false, zscaleTool: false, zebraTool: false,
      studioTool: false, // It would fetch its lighting from the network.
    };
    this.viewer = new library.Viewer(new library.Display(container, options), options, null);
    this.outline = Array.from({ length: this.scene.outline.length / 3 }, (_, index) =>
      this.viewer.vector3().fromArray(this.scene.outline, 3 * index));
    this.box = new window.THREE.Box3().setFromPoints(this.outline);
    const light = { ambientIntensity: 0.7, directIntensity: 1.0, metalness: 0.1, roughness: 0.6 };
    this.viewer.render(
      this.shapes(),
      { ...light, edgeColor: 0x30363f, defaultOpacity: FADED, normalLen: 0 },
      { up: "Z", ortho: true, control: "orbit", collapse: library.CollapseState.ROOT, clipObjectColors: true },
    );
    this.viewer.showInfoPanel(false);
    this.findGroups();
    this.frame();
    addEventListener("resize", () => {
      const { cadWidth, height } = this.size();
      this.viewer.resizeCadView(cadWidth, TREE_WIDTH, height);
    });
  }

  size() {
    const left = innerHeight - document.querySelector("header").offsetHeight - TOOLBAR_HEIGHT - 80;
    return {
      cadWidth: Math.max(this.container.clientWidth - TREE_WIDTH - 16, 200),
      height: Math.min(Math.max(left, 380), 900),
    };
  }

  shapes() {
    const meshes = this.scene.meshes.map((mesh) => ({ ...mesh, normals: Float32Array.from(mesh.normals, (n) => n / 127) }));
    const named = (parent, name) => ({ version: 3, id: `${parent}/${name}`, name });
    const parts = this.scene.links.map((link) => {
      const group = named(this.root, escaped(link.name));
      link.id = group.id;
      group.parts = link.parts.map((part) => {
        const { color, opacity, mesh } = part, own = named(group.id, escaped(part.name));
        part.id = own.id;
        return { ...own, type: "shapes", subtype: "solid", shape: meshes[mesh], state: [1, 1], color, alpha: opacity };
      });
      return group;
    });
    if (this.scene.traces.length) {
      const group = named(this.root, "(paths)"); // No escaped name is like it.
      group.parts = this.scene.traces.map((trace) => {
        const own = named(group.id, escaped(trace.name)), { path } = trace;
        const ends = Array.from({ length: 2 * (path.length / 3 - 1) }, (_, k) => (k + 1) >> 1);
        trace.id = own.id;
        const shape = { edges: segments(path, ends), obj_vertices: [] };
        return { ...own, type: "edges", shape, state: [3, 1], color: TRACE_COLOR, width: 2 };
      });
      parts.push(group);
    }
    const { min, max } = this.box;
    const bb = { xmin: min.x, xmax: max.x, ymin: min.y, ymax: max.y, zmin: min.z, zmax: max.z };
    return { ...named("", this.root.slice(1)), parts, bb };
  }

  // With the way that each part leaves by in an exploded view: along the pins, or else outward.
  findGroups() {
    const groups = this.viewer.rendered.nestedGroup.groups, middle = this.box.getCenter(this.viewer.vector3());
    const size = this.box.getSize(this.viewer.vector3()), spread = Math.max(Math.hypot(size.x, size.y) / size.z, 3);
    for (const one of [...this.scene.links, ...this.scene.traces]) one.group = groups[one.id];
    for (const link of this.scene.links) {
      const turn = this.viewer.quaternion().fromArray(link.poses, 3);
      for (const part of link.parts) {
        part.group = groups[part.id];
        part.group.quaternion.fromArray(part.place, 3);
        part.rest = this.viewer.vector3().fromArray(part.place);
        const center = part.group.front.geometry.boundingBox.getCenter(this.viewer.vector3());
        center.applyQuaternion(part.group.quaternion).add(part.rest).applyQuaternion(turn);
        part.away = center.add(this.viewer.vector3().fromArray(link.poses)).sub(middle);
        if (this.isFlat) part.away.set(0, 0, spread * part.away.z);
      }
    }
  }

  // So that the whole cycle fills the view.
  frame() {
    const { viewer } = this, camera = viewer.rendered.camera.getCamera(), target = this.box.getCenter(viewer.vector3());
    const from = this.isFlat ? viewer.vector3(0.2, -0.75, 1) : viewer.vector3(0.55, -1, 0.7);
    const position = from.setLength(camera.position.distanceTo(target)).add(target);
    viewer.setCameraLocationSettings(position.toArray(), null, target.toArray(), 1);
    camera.updateMatrixWorld();
    const reach = this.outline.map((point) => point.clone().project(camera)).flatMap(({ x, y }) => [x, -x, y, -y]);
    viewer.setCameraLocationSettings(null, null, null, 0.92 / reach.reduce((a, b) => Math.max(a, b)));
    viewer.rendered.controls.saveState();
  }

  pose(phase, exploded) {
    const step = bracket(this.scene.phases, phase);
    for (const { group, poses, parts } of this.scene.links) {
      const pose = between(poses, step, 7);
      group.position.fromArray(pose);
      const back = group.quaternion.fromArray(pose, 3).normalize().clone().invert();
      for (const part of parts) {
        part.group.position.copy(part.away).multiplyScalar(exploded).applyQuaternion(back).add(part.rest);
        if (part.stretch) part.group.scale.x = between(part.stretch, step)[0];
      }
    }
    this.viewer.idPicker?.setDirty();
    this.viewer.update(true, false);
  }

  // All other parts fade, so that two within the assembly can be seen.
  mark(names) {
    for (const { name, color, group } of this.scene.links.flatMap((link) => link.parts)) {
      group.front.material.color.set(MARK_COLORS[names.indexOf(name)] ?? color);
      group.setTransparent(names.length > 0 && !names.includes(name));
      group.setEdgeColor(group.transparent ? 0xb4bac4 : 0x30363f);
    }
  }

  showTraces(areShown) {
    for (const { id } of this.scene.traces) this.viewer.setState(id, [3, Number(areShown)]);
  }

  // The viewer's own tab has sliders to move the cut.
  showSection(isShown) {
    this.viewer.setActiveTab(isShown ? "clip" : "tree");
    if (isShown) this.viewer.setClipNormal(1, [0, 1, 0], 0);
  }
}
