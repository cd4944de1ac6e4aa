// Whole runs, from the field to the velocity at the end.
import { mkdirSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { adaptiveMesh, Simulation } from 'trivortex';
import { BlobSimulation, nordmark } from 'trivortex/particles';
import { plotSvg } from 'trivortex/render';
import { fixture, gaussiansOf, pair, uniformPoints } from '../support/inputs.js';
import { relativeError } from '../support/measures.js';
import { cylinderReferences, startedCylinder, worstDragError } from '../support/walls.js';
import { outsideDragError, runSpectral } from './outside.js';
import { delaunatorBuild, race, report } from './timing.js';

const four = fixture('four-gaussians.json');
const field = gaussiansOf(four.vortices);
const build = delaunatorBuild(uniformPoints(200_000));

/** The error of a run of the four Gaussians, and its time in builds that take turns with it. */
function timed(start, rounds) {
  let error;
  const run = () => {
    const flow = start();
    flow.advanceTo(four.time);
    error = relativeError(flow.velocity(four.probes), four.velocity);
  };
  const time = race({ build, run }, rounds);
  return { error, builds: time.run / time.build };
}

const triangles = (accuracy) => timed(() => new Simulation({ field, accuracy, threads: 1 }), 3);

export function timeToAccuracy() {
  for (const [accuracy, target] of [
    [1e-3, 10],
    [1e-4, 60],
  ]) {
    const { error, builds } = triangles(accuracy);
    report(`four Gaussians at accuracy ${accuracy}: error`, error, `≤ ${accuracy}`);
    report('its time in builds', builds, `≤ ${target}`);
  }
}

/** Nordmark's kernel, with the width and the rezoning that did best on this flow. */
function blobs(spacing) {
  const fineness = spacing / 0.07;
  const options = {
    kernel: nordmark(6 * spacing),
    rezone: { every: 3, threshold: 1e-4 * fineness ** 2 },
    dt: 0.7 * Math.sqrt(fineness),
    tolerance: 1e-4,
  };
  return timed(() => new BlobSimulation({ field, spacing, ...options, threads: 1, onWarning() {} }), 2);
}

function spectralRun(command, grid) {
  const path = fileURLToPath(new URL('../fixtures/four-gaussians.json', import.meta.url));
  const { velocity, seconds } = runSpectral(command, path, grid);
  return { error: relativeError(velocity, four.velocity), builds: seconds / race({ build }, 3).build };
}

export function errorAgainstTime({ spectral }) {
  const methods = [
    ['triangles', 'accuracy', [0.1, 3e-2, 1e-2, 3e-3, 1e-3, 3e-4, 1e-4], triangles],
    ['rezoned blobs', 'spacing', [0.1, 0.07, 0.05, 0.035, 0.025, 0.018], blobs],
    [
      'spectral',
      'grid',
      spectral ? [96, 128, 192, 256, 384, 640] : [],
      (grid) => spectralRun(spectral, grid),
    ],
  ];
  const series = methods.map(([label, parameter, values, run]) => {
    const runs = values.map((value) => {
      const { error, builds } = run(value);
      report(`${label}, ${parameter} ${value}: builds`, builds, `error ${error.toExponential(1)}`);
      return { error, builds };
    });
    return { label, x: runs.map(({ builds }) => builds), y: runs.map(({ error }) => error) };
  });
  mkdirSync('output', { recursive: true });
  writeFileSync(
    'output/error-against-time.svg',
    plotSvg(
      series.filter(({ x }) => x.length > 0),
      {
        title: 'Four Gaussians to t = 28, one thread',
        xLabel: 'run time in builds',
        yLabel: 'velocity error / largest speed',
        logX: true,
        logY: true,
      },
    ),
  );
}

export function threadedRun() {
  const lattice = Array.from({ length: 40 }, (_, i) => [
    1.3 * (i % 6) + 0.3 * Math.sin(7 * i),
    1.3 * Math.floor(i / 6) + 0.3 * Math.cos(5 * i),
    0.3 + 0.1 * Math.sin(3 * i),
    i % 3 ? 1 : -0.8,
  ]);
  const mesh = adaptiveMesh(pair, { tolerance: 1e-4 });
  // These tolerances keep the number of vertices near 50,000.
  const runs = {
    'forty vortices under accuracy': { field: gaussiansOf(lattice), accuracy: 1e-5, viscosity: 1e-4 },
    'a pair at order 4': { mesh, order: 4, viscosity: 1e-3, remesh: { tolerance: 1e-8 } },
    'a pair at order 3': { mesh, order: 3, viscosity: 1e-3, remesh: { tolerance: 2e-4 } },
  };
  for (const [name, options] of Object.entries(runs)) {
    let flow;
    const runOn = (threads) => () => (flow = new Simulation({ ...options, threads })).advanceTo(2);
    const time = race({ one: runOn(1), two: runOn(2) }, 3);
    report(
      `${name}, N = ${flow.vertexIds.length}: gain from a second thread`,
      time.one / time.two,
      options.order === 3 ? '' : '≥ 1.6',
    );
  }
}

export function noSlipCylinder({ cylinder }) {
  const reference = cylinderReferences[550];
  const errors = {};
  const tasks = { build };
  for (const accuracy of [3e-3, 1e-3]) {
    const name = `accuracy ${accuracy}`;
    tasks[name] = () =>
      (errors[name] = worstDragError(startedCylinder(550, { accuracy, threads: 1 }), reference));
  }
  if (cylinder) tasks.outside = () => (errors.outside = outsideDragError(cylinder, reference));
  const time = race(tasks, 3);
  for (const [name, error] of Object.entries(errors)) {
    const target = name === 'outside' ? '' : '≤ 180, ';
    report(
      `Re = 550 to t = 3, ${name}: builds`,
      time[name] / time.build,
      `${target}drag error ${error.toExponential(1)}`,
    );
  }
}
