import { draw } from './draw.js';
import { HALF_WIDTH, presets, scenarioOf, vortexAt } from './presets.js';

const [view, play, restart, mesh, preset, brush, viscosity, message, readings, download] =
  'view play restart mesh preset brush viscosity message readings download'
    .split(' ')
    .map((id) => document.getElementById(id));
const worker = new Worker(new URL('./worker.js', import.meta.url), { type: 'module' });

let added = [];
/** The choices of the last scenario that the library accepted. */
let accepted = { added, viscosity: '0' };
let frame;
let isPlaying = !matchMedia('(prefers-reduced-motion: reduce)').matches;
let isBusy = false;
/** Counts restarts, so that a late frame of an earlier flow is dropped. */
let run = 0;

const scenario = () => scenarioOf(preset.value, added, Number(viscosity.value));

function start() {
  message.textContent = '';
  isBusy = true;
  worker.postMessage({ scenario: scenario(), run: ++run });
}

function step() {
  if (!isPlaying || isBusy || !frame?.nodes) return;
  isBusy = true;
  worker.postMessage({ run });
}

function setPlaying(value) {
  isPlaying = value;
  play.textContent = isPlaying ? 'Pause' : 'Play';
  step();
}

function show() {
  draw(view, frame, mesh.checked);
  const { circulation, secondMoment, enstrophy, energy } = frame.invariants;
  const fixed = (value) => (Math.abs(value) < 5e-5 ? 0 : value).toFixed(4);
  const rows = {
    Time: frame.time.toFixed(1),
    Nodes: frame.nodes,
    Circulation: fixed(circulation),
    'Second moment': fixed(secondMoment),
    Enstrophy: fixed(enstrophy),
    Energy: fixed(energy),
  };
  readings.replaceChildren(
    ...Object.entries(rows).flatMap((row) =>
      row.map((textContent, k) => Object.assign(document.createElement(k ? 'dd' : 'dt'), { textContent })),
    ),
  );
  if (frame.warnings.length > 0) message.textContent = frame.warnings.join(' ');
}

worker.onmessage = ({ data }) => {
  if (data.run !== run) return;
  isBusy = false;
  if (data.error) {
    message.textContent = data.error;
    [added, viscosity.value] = [accepted.added, accepted.viscosity];
    return setPlaying(false);
  }
  accepted = { added, viscosity: viscosity.value };
  frame = data.frame;
  show();
  requestAnimationFrame(step);
};

view.onclick = ({ offsetX, offsetY }) => {
  const center = [(2 * offsetX) / view.clientWidth - 1, 1 - (2 * offsetY) / view.clientHeight].map((share) =>
    Number((HALF_WIDTH * share).toFixed(2)),
  );
  added = [...added, vortexAt(center, Number(brush.value))];
  start();
};
preset.onchange = () => {
  [added, viscosity.value] = [[], '0'];
  start();
};
viscosity.onchange = restart.onclick = start;
play.onclick = () => setPlaying(!isPlaying);
mesh.onchange = () => frame && show();
download.onclick = () => {
  const href = URL.createObjectURL(
    new Blob([`${JSON.stringify(scenario(), undefined, 2)}\n`], { type: 'application/json' }),
  );
  Object.assign(document.createElement('a'), { href, download: 'scenario.json' }).click();
};

preset.append(...Object.keys(presets).map((name) => new Option(name)));
setPlaying(isPlaying);
start();
