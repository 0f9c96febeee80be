// Unpacks the page, and keeps the assembly, the plots and the controls at one position.

const ARRAYS = { f8: Float64Array, f4: Float32Array, u4: Uint32Array, i1: Int8Array };
const SHORTEST = 2, LONGEST = 20; // Seconds for a cycle. One outside these is hard to watch.
const byId = (id) => document.getElementById(id);

function unpacked(id) {
  const text = atob(byId(id).textContent), bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip")));
}

async function readData() {
  const buffer = await unpacked("packed-data").arrayBuffer(), start = 4 + new DataView(buffer).getUint32(0, true);
  return JSON.parse(new TextDecoder().decode(buffer.slice(4, start)), (_, value) => {
    if (!value?.array) return value;
    const [kind, first, last] = value.array;
    return new ARRAYS[kind](buffer.slice(start + first, start + last));
  });
}

async function loadModel(data) {
  if (!document.createElement("canvas").getContext("webgl2")) {
    byId("view").textContent = "This browser has no WebGL 2, so it cannot show the assembly.";
    return null;
  }
  const styles = document.createElement("style");
  styles.textContent = await unpacked("packed-styles").text();
  byId("own-styles").before(styles);
  const code = new Blob([await unpacked("packed-viewer").blob()], { type: "text/javascript" });
  return new Model(await import(URL.createObjectURL(code)), byId("view"), data);
}

const data = await readData(), { start, stop, closed } = data.cycle, length = stop - start;
const { laps, returns } = data.scene;
let model = null, phase = 0, lastTime = null, isPlaying = false;

// Phase runs from 0 to 1 over a cycle, which is eased with a cosine if it does not close.
const atOf = (phase) => start + length * (closed ? phase : Math.sin((phase * Math.PI) / 2) ** 2);
function phaseOf(at) {
  const share = (at - start) / length, within = Math.min(Math.max(share, 0), 1);
  if (closed) return share === within ? share : share - Math.floor(share);
  return Math.asin(Math.sqrt(within)) / (Math.PI / 2);
}

function show() {
  const folded = returns && phase > 1 ? 2 - phase : phase, at = atOf(folded > 1 ? folded % 1 : folded);
  byId("scrubber").value = at;
  if (document.activeElement !== byId("at")) byId("at").value = at.toFixed(2);
  for (const moveCursor of cursors) moveCursor(at);
  model?.pose(folded, byId("explode").valueAsNumber);
}

function tick(time) {
  if (!isPlaying) return;
  const period = returns ? 2 : laps;
  const seconds = Math.min(Math.max((period * length) / Math.abs(data.speed), SHORTEST), LONGEST);
  const step = ((time - (lastTime ?? time)) / 1000 / seconds) * (data.speed < 0 ? -period : period);
  phase = (((phase + step) % period) + period) % period;
  lastTime = time;
  show();
  requestAnimationFrame(tick);
}

function play(shouldPlay) {
  if (shouldPlay && !isPlaying) requestAnimationFrame(tick);
  [isPlaying, lastTime] = [shouldPlay, null];
  byId("play").textContent = isPlaying ? "Pause" : "Play";
}

function goTo(at) {
  if (!Number.isFinite(at)) return;
  play(false);
  phase = phaseOf(at);
  show();
}

// A second click on a row lets it go.
function chooseGap(index) {
  const isChosen = !gapRows[index].classList.contains("chosen"), { parts, at } = data.gaps[index];
  gapRows.forEach((row, other) => row.classList.toggle("chosen", isChosen && other === index));
  model?.mark(isChosen ? parts : []);
  goTo(at);
}

function whenChosen(target, action) {
  target.onclick = () => {
    action();
    byId("stage").scrollIntoView({ block: "nearest" });
  };
  target.onkeydown = (event) => event.key === "Enter" && target.click();
}

const cursors = data.charts.map((chart) => drawChart(byId("charts"), chart, data.unit, goTo));
const gapRows = [...byId("gaps").tBodies[0].rows];
gapRows.forEach((row, index) => whenChosen(row, () => chooseGap(index)));
for (const finding of document.querySelectorAll("#findings [data-at]")) {
  whenChosen(finding, () => goTo(Number(finding.dataset.at)));
}
Object.assign(byId("scrubber"), { min: start, max: stop });
byId("unit").textContent = data.unit;
byId("scrubber").oninput = byId("at").oninput = (event) => goTo(event.target.valueAsNumber);
byId("play").onclick = () => play(!isPlaying);
byId("explode").oninput = show;
byId("section").onchange = (event) => model?.showSection(event.target.checked);
byId("traces").onchange = (event) => model?.showTraces(event.target.checked);
if (!data.scene.traces.length) byId("traces").parentElement.remove();

window.model = model = await loadModel(data);
if (gapRows[0]?.classList.contains("error")) {
  chooseGap(0);
} else {
  goTo(data.at);
  play(!matchMedia("(prefers-reduced-motion: reduce)").matches);
}
document.body.classList.add("ready");
