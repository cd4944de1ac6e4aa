import { draw } from './draw.js';
import { presets, scenarioOf, vortexAt } from './presets.js';

const HINT_MS = 4000;
const LEGENDS = {
  vorticity: 'Red turns counter-clockwise, and blue clockwise.',
  dye: 'Green dye began above the layer, and gold below.',
  empty: 'Click or tap to place a vortex. Pause to place several.',
};

const ui = Object.fromEntries([...document.querySelectorAll('[id]')].map((element) => [element.id, element]));
const worker = new Worker(new URL('./worker.js', import.meta.url), { type: 'module' });

/** The vortices that clicks have added. A scenario starts with them all. */
let placed = [];
let frame;
let isPlaying = !matchMedia('(prefers-reduced-motion: reduce)').matches;
let unanswered = 0;
/** Counts restarts, so that a late frame of an earlier flow is dropped. */
let run = 0;
let hintTimer;

const scenario = () => scenarioOf(ui.preset.value, Number(ui.viscosity.value), placed);

function ask(action, details) {
  unanswered++;
  worker.postMessage({ action, run, quantity: ui.quantity.value, ...details });
}

function start(vortices = []) {
  [placed, frame] = [vortices, undefined];
  run++;
  showHint('');
  ask('start', { scenario: scenario(), shown: presets[ui.preset.value].view });
}

function step() {
  if (isPlaying && unanswered === 0 && frame?.nodes > 0) ask('step');
}

function setPlaying(value) {
  isPlaying = value;
  ui.play.textContent = isPlaying ? 'Pause' : 'Play';
  step();
}

function showHint(text) {
  ui.hint.textContent = text;
  clearTimeout(hintTimer);
  if (text) hintTimer = setTimeout(() => showHint(''), HINT_MS);
}

/** A new vortex takes a moment to show, and longer in dye. */
function markClick(left, top) {
  Object.assign(ui.mark.style, { left: `${left}px`, top: `${top}px` });
  ui.mark.animate({ opacity: [1, 0] }, 900);
}

function show() {
  if (!frame) return;
  draw(ui.view, frame, { mesh: ui.mesh.checked, tracers: ui.tracers.checked });
  ui.legend.textContent = LEGENDS[frame.nodes > 0 ? ui.quantity.value : 'empty'];
  const { circulation, enstrophy } = frame.invariants;
  const fixed = (value) => (Math.abs(value) < 5e-4 ? 0 : value).toFixed(3);
  const rows = {
    Time: frame.time.toFixed(1),
    Nodes: frame.nodes,
    Circulation: fixed(circulation),
    Enstrophy: fixed(enstrophy),
  };
  ui.readings.replaceChildren(
    ...Object.entries(rows).flatMap((row) =>
      row.map((textContent, k) => Object.assign(document.createElement(k ? 'dd' : 'dt'), { textContent })),
    ),
  );
  report(frame.warnings);
}

function report(messages) {
  ui.warnings.hidden = messages.length === 0;
  ui.message.textContent = messages.join(' ');
}

function choosePreset() {
  const { viscosities, entries } = presets[ui.preset.value];
  ui.viscosity.replaceChildren(...viscosities.map((value) => new Option(value || 'none', value)));
  ui.viscosity.disabled = viscosities.length === 1;
  ui.quantity.replaceChildren(
    ...[...Object.keys(entries.scalars ?? {}), 'vorticity'].map((name) => new Option(name)),
  );
  ui.quantity.disabled = !entries.scalars;
  start();
}

worker.onmessage = ({ data: { request, error, hint, frame: next } }) => {
  unanswered--;
  if (request.run !== run) return;
  if (error) {
    showHint('The flow cannot go on. Restart it.');
    report([error]);
    return;
  }
  if (hint) showHint(hint);
  else if (request.vortex) placed.push(request.vortex);
  frame = next;
  show();
  requestAnimationFrame(step);
};

ui.view.onclick = ({ offsetX, offsetY }) => {
  if (!frame) return;
  markClick(ui.view.offsetLeft + offsetX, ui.view.offsetTop + offsetY);
  const { bounds } = frame.view;
  const fractions = [offsetX / ui.view.clientWidth, 1 - offsetY / ui.view.clientHeight];
  const center = fractions.map((fraction, k) =>
    Number((bounds[k] + fraction * (bounds[k + 2] - bounds[k])).toFixed(2)),
  );
  ask('add', { vortex: vortexAt(center, Number(ui.brush.value), frame.view) });
};
ui.preset.onchange = choosePreset;
ui.viscosity.onchange = () => start(placed);
ui.restart.onclick = () => start();
ui.play.onclick = () => setPlaying(!isPlaying);
ui.quantity.onchange = () => ask('show');
ui.mesh.onchange = show;
ui.tracers.onchange = show;
ui.download.onclick = () => {
  const href = URL.createObjectURL(
    new Blob([`${JSON.stringify(scenario(), undefined, 2)}\n`], { type: 'application/json' }),
  );
  Object.assign(document.createElement('a'), { href, download: 'scenario.json' }).click();
};

ui.preset.append(...Object.keys(presets).map((name) => new Option(name)));
setPlaying(isPlaying);
choosePreset();
