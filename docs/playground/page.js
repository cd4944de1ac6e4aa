import { firstStateOf, fragmentOf, stateIn } from './address.js';
import { listenForPlaces } from './cursor.js';
import { draw } from './draw.js';
import { presets, quantitiesOf, scenarioOf } from './presets.js';

const HINT_MS = 4000;
const LEGENDS = {
  vorticity: 'Red turns counter-clockwise, and blue clockwise.',
  speed: 'Yellow is slow, and blue fast.',
  dye: 'Green dye began above the layer, and gold below.',
  rings: 'Rings follow your vortices.',
  contours: 'A patch needs no triangles. The dots are the nodes of its contour.',
  empty:
    'There is no vorticity yet, and so no mesh. Click or tap to place a vortex, or pause to place several.',
};

const ui = Object.fromEntries([...document.querySelectorAll('[id]')].map((element) => [element.id, element]));
const worker = new Worker(new URL('./worker.js', import.meta.url), { type: 'module' });

/** All that the user has chosen. The controls, the address and the download follow it. */
let state;
let frame;
let isPlaying = !matchMedia('(prefers-reduced-motion: reduce)').matches;
let unanswered = 0;
/** Counts restarts, so that a late frame of an earlier flow is dropped. */
let run = 0;
let hintTimer;

function ask(action, details) {
  unanswered++;
  worker.postMessage({ action, run, quantity: state.quantity, ...details });
}

function update(changes) {
  state = { ...state, ...changes };
  history.replaceState(null, '', fragmentOf(state));
  ui.clear.hidden = state.vortices.length === 0;
}

function showControls() {
  const { viscosities } = presets[state.flow];
  ui.viscosity.replaceChildren(
    ...viscosities.toSorted((a, b) => a - b).map((value) => new Option(value || 'none', value)),
  );
  ui.viscosity.disabled = viscosities.length === 1;
  ui.inviscid.hidden = !ui.viscosity.disabled;
  ui.quantity.replaceChildren(...quantitiesOf(state.flow).map((name) => new Option(name)));
  for (const name of ['flow', 'viscosity', 'quantity', 'sign']) ui[name].value = state[name];
  for (const name of ['mesh', 'tracers']) ui[name].checked = state[name];
}

/** @param notice A hint to show once the flow has loaded. */
function start(changes, notice) {
  update(changes);
  showControls();
  frame = undefined;
  run++;
  showHint('');
  report([]);
  ui.figure.ariaBusy = 'true';
  ask('start', { state, notice });
}

function startFromAddress() {
  const { state: named, unusable } = stateIn(location.hash);
  start(named, unusable.length > 0 && `Part of this link could not be used: ${unusable.join(', ')}.`);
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

function legendOf({ nodes, quantity, placed, patches }) {
  if (nodes === 0) return LEGENDS.empty;
  return [
    LEGENDS[quantity],
    quantity !== 'vorticity' && placed.length > 0 ? LEGENDS.rings : [],
    state.mesh && patches.length > 0 ? LEGENDS.contours : [],
  ]
    .flat()
    .join(' ');
}

function show() {
  if (!frame) return;
  draw(ui.view, frame, state);
  ui.legend.textContent = legendOf(frame);
  const { circulation, enstrophy } = frame.invariants;
  const fixed = (value) => (Math.abs(value) < 5e-4 ? 0 : value).toFixed(3);
  const rows = {
    Time: frame.time.toFixed(1),
    [frame.patches.length > 0 ? 'Nodes' : 'Vertices']: frame.nodes,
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

function placeVortex(fractions) {
  if (!frame) return;

  const { bounds } = frame.view;
  const center = fractions.map((fraction, k) =>
    Number((bounds[k] + fraction * (bounds[k + 2] - bounds[k])).toFixed(2)),
  );
  showHint('');
  ask('add', { vortex: [...center, state.sign] });
}

function save(blob, download) {
  const href = URL.createObjectURL(blob);
  Object.assign(document.createElement('a'), { href, download }).click();
  URL.revokeObjectURL(href);
}

function fail(message) {
  ui.figure.ariaBusy = 'false';
  showHint('The flow cannot go on. Restart it.');
  report([message]);
}

worker.onerror = ({ message = 'The simulation could not be loaded. Reload the page.' }) => fail(message);
worker.onmessage = ({ data: { request, error, hint, frame: next } }) => {
  unanswered--;
  if (request.run !== run) return;
  if (error) return fail(error);
  ui.figure.ariaBusy = 'false';
  if (request.action === 'start' || request.action === 'add') {
    showHint([request.notice, hint].filter(Boolean).join(' '));
    update({ vortices: next.vortices });
  }
  frame = next;
  show();
  requestAnimationFrame(step);
};

listenForPlaces(ui, placeVortex);
ui.flow.onchange = () => {
  // Back then returns to the earlier flow, with its vortices.
  history.pushState(null, '');
  start(firstStateOf(ui.flow.value));
};
ui.viscosity.onchange = () => start({ viscosity: Number(ui.viscosity.value) });
ui.restart.onclick = () => start();
ui.clear.onclick = () => start({ vortices: [] });
ui.play.onclick = () => setPlaying(!isPlaying);
ui.sign.onchange = () => update({ sign: Number(ui.sign.value) });
ui.quantity.onchange = () => {
  update({ quantity: ui.quantity.value });
  ask('show');
};
for (const name of ['mesh', 'tracers'])
  ui[name].onchange = () => {
    update({ [name]: ui[name].checked });
    show();
  };
ui.download.onclick = () =>
  save(
    new Blob([`${JSON.stringify(scenarioOf(state), undefined, 2)}\n`], { type: 'application/json' }),
    'scenario.json',
  );
ui.picture.onclick = () => ui.view.toBlob((blob) => save(blob, 'flow.png'));
onhashchange = startFromAddress;

ui.flow.append(...Object.keys(presets).map((name) => new Option(name)));
setPlaying(isPlaying);
startFromAddress();
