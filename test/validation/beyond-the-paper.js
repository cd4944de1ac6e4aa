import {
  adaptiveMesh,
  convergenceStudy,
  ellipsePatch,
  kirchhoff,
  perlman,
  polygonPatch,
  Simulation,
} from 'trivortex';
import { circleOf, fixture, gaussiansOf, mapPoints, perlmanGrid } from '../support/inputs.js';
import { largestDistance, relativeError } from '../support/measures.js';
import { atLeast, atMost, near, note, worstError } from './check.js';

const ellipse = kirchhoff({ a: 1, b: 0.5 });

/** Advances a flow and returns the largest value that a measure takes on the way. */
function largest(flow, time, measure) {
  let most = measure();
  flow.advanceTo(time, () => (most = Math.max(most, measure())));
  return most;
}

export function kirchhoffPatch() {
  const flow = new Simulation({ patches: [ellipsePatch({ a: 1, b: 0.5 })] });
  atMost('velocity error over a period, default settings', worstError(flow, ellipse, 9 * Math.PI), 1e-4);
  atMost('nodes', flow.nodes().weights.length, 512);
}

export function loveInstability() {
  const [a, b, m] = [2, 0.5, 3];
  // In the ellipse's frame a point is (a·ρ·cos φ, b·ρ·sin φ), and the mode is the harmonic m of ρ² in φ.
  const rim = mapPoints(circleOf(512), (x, y) =>
    [a * x, b * y].map((c) => c * (1 + 2e-5 * Math.cos(m * Math.atan2(y, x)))),
  );
  const flow = new Simulation({ patches: [polygonPatch(rim)], contours: { tolerance: 3e-4 } });
  const amplitudeAt = (time) => {
    flow.advanceTo(time);
    const turn = (time * a * b) / (a + b) ** 2;
    const unit = mapPoints(flow.patches[0].points, (x, y) => [
      (x * Math.cos(turn) + y * Math.sin(turn)) / a,
      (y * Math.cos(turn) - x * Math.sin(turn)) / b,
    ]);
    let [cosine, sine] = [0, 0];
    mapPoints(unit, (x, y, i) => {
      const weight =
        (Math.hypot(x, y) - 1) *
        (x * (unit[(2 * i + 3) % unit.length] - unit.at(2 * i - 1)) -
          y * (unit[(2 * i + 2) % unit.length] - unit.at(2 * i - 2)));
      cosine += weight * Math.cos(m * Math.atan2(y, x));
      sine += weight * Math.sin(m * Math.atan2(y, x));
      return [x, y];
    });
    return Math.hypot(cosine, sine);
  };
  const love = 0.5 * Math.sqrt(((a - b) / (a + b)) ** (2 * m) - ((2 * m * a * b) / (a + b) ** 2 - 1) ** 2);
  near(
    "growth of the three-fold mode at aspect ratio 4, and Love's rate",
    -Math.log(amplitudeAt(25) / amplitudeAt(45)) / 20,
    love,
    0.05,
  );
}

export function patchMerger() {
  const flow = new Simulation({
    patches: [-1.4, 1.4].map((x) => ellipsePatch({ a: 1, b: 1, center: [x, 0] })),
    conserve: false,
  });
  const start = flow.invariants();
  atMost(
    'nodes up to t = 40',
    largest(flow, 40, () => flow.nodes().weights.length),
    20_000,
  );
  const end = flow.invariants();
  for (const name of ['circulation', 'secondMoment'])
    atMost(`change of ${name}, uncorrected`, Math.abs(end[name] / start[name] - 1), 0.005);
  const core = flow.vorticity(circleOf(1000, 0.5));
  atLeast(
    'fraction of the circle r = 0.5 that the merged core covers',
    core.reduce((sum, value) => sum + value) / 1000,
    0.9,
  );
}

export function thirdOrder() {
  const errorAt = (spacing, steps) =>
    worstError(
      new Simulation({ mesh: perlmanGrid(spacing), order: 3, dt: (32 * Math.PI) / steps }),
      perlman(),
      32 * Math.PI,
    );
  const { errors, order } = convergenceStudy([0.1, 0.05, 0.025], (spacing) =>
    errorAt(spacing, spacing < 0.05 ? 256 : 192),
  );
  atMost('Perlman to t = 32π, h = 0.05: velocity error', errors[1], 2e-3);
  note('the same at h = 0.025', errors[2]);
  atLeast('observed order over that run, h = 0.1 to 0.025', order, 2.8);
  for (const [name, field, tolerance, time] of [
    ['graded Perlman', perlman(), 0.004, 32 * Math.PI],
    ['smeared Kirchhoff', ellipse, 0.016, 9 * Math.PI],
  ]) {
    const [second, third] = [2, 3].map((order) =>
      worstError(new Simulation({ mesh: adaptiveMesh(field, { tolerance }), order }), field, time),
    );
    atMost(`${name}: the error at order 3, and at order 2`, third, second);
  }
}

export function fourGaussians() {
  const { vortices, time, probes, velocity, tracersStart, tracersEnd } = fixture('four-gaussians.json');
  const field = gaussiansOf(vortices);
  const errorOf = (flow) => relativeError(flow.velocity(probes), velocity);
  const [second, third] = [2, 3].map(
    (order) => new Simulation({ mesh: adaptiveMesh(field, { tolerance: 1e-3 }), order }),
  );
  for (const flow of [second, third]) flow.advanceTo(time);
  atMost('without remeshing: the error at order 3, and at order 2', errorOf(third), errorOf(second));

  const mesh = adaptiveMesh(field, { tolerance: 5e-4 });
  const flow = new Simulation({
    mesh,
    order: 3,
    remesh: { tolerance: 1e-3, maxVertices: 30_000 },
    tracers: tracersStart,
    onWarning() {},
  });
  const { circulation } = flow.invariants();
  near('vertices at the start', mesh.vorticity.length, 12_000, 0.05);
  atMost(
    'vertices at any time',
    largest(flow, time, () => flow.vertexIds.length),
    30_000,
  );
  atMost('velocity error at t = 28, against a spectral run', errorOf(flow), 5e-4);
  const total = vortices.reduce((sum, [, , radius, peak]) => sum + Math.PI * radius ** 2 * Math.abs(peak), 0);
  atMost(
    'change of circulation over ∫|ω|, corrected',
    Math.abs(flow.invariants().circulation - circulation) / total,
    1e-4,
  );
  note('what the correction restored', flow.balances().restored);
  note("error in the centres' places", largestDistance(flow.tracers, tracersEnd));
}

export function smearedKirchhoff() {
  const driftOf = (remesh, conserve) => {
    const flow = new Simulation({
      mesh: adaptiveMesh(ellipse, { tolerance: 0.064, maxLevel: 8 }),
      dt: (9 * Math.PI) / 32,
      remesh,
      conserve,
      onWarning() {},
    });
    const { circulation } = flow.invariants();
    return largest(flow, 9 * Math.PI, () => Math.abs(flow.invariants().circulation / circulation - 1));
  };
  note('largest change of circulation over a period, without remeshing', driftOf(undefined));
  for (const tolerance of [0.064, 0.016]) {
    note(`the same, remeshed to ${tolerance}`, driftOf({ tolerance }, false));
    atMost('and with the correction', driftOf({ tolerance }, true), 0.01);
  }
}
