import {
  adaptiveMesh,
  circleWall,
  convergenceStudy,
  lambDipole,
  lambOseen,
  perlman,
  Simulation,
  uniformMesh,
  velocityError,
} from 'trivortex';
import { circleOf, pair } from '../support/inputs.js';
import { relativeError } from '../support/measures.js';
import { pastCylinder, pointVortices, radiiOf } from '../support/walls.js';
import { atLeast, atMost, near, note, worstError } from './check.js';

export function lambOseenVortex() {
  const viscosity = 0.01;
  const vortex = lambOseen({ radius: 0.5, viscosity });
  const end = (3 * 0.5 ** 2) / (4 * viscosity);
  const flow = new Simulation({ mesh: adaptiveMesh(vortex, { tolerance: 5e-4 }), viscosity });
  const start = flow.invariants();
  atMost('velocity error until the area has quadrupled', worstError(flow, vortex, end), 2e-3);
  atMost('vertices', flow.vertexIds.length, 10_000);
  const { circulation, secondMoment } = flow.invariants();
  atMost('change of circulation, corrected', Math.abs(circulation / start.circulation - 1), 1e-4);
  note('what the correction restored', flow.balances().restored);
  const plain = new Simulation({
    mesh: adaptiveMesh(vortex, { tolerance: 5e-4 }),
    viscosity,
    conserve: false,
  });
  atMost('velocity error without the correction', worstError(plain, vortex, end), 2e-3);
  note('change of circulation without it', plain.balances().circulation);
  near(
    'growth of the second moment, and 4νΓ',
    (secondMoment - start.secondMoment) / end,
    4 * viscosity * start.circulation,
    0.01,
  );
  const { order } = convergenceStudy([1.5, 1, 0.6], (scale) => {
    const run = new Simulation({
      mesh: uniformMesh(vortex, { spacing: 0.08 * scale, where: (x, y) => Math.hypot(x, y) < 2.5 }),
      viscosity,
      dt: 0.4 * scale,
      conserve: false,
    });
    run.advanceTo(end);
    return velocityError(run, vortex).linf;
  });
  atLeast('order in space and time together, uncorrected', order, 1.8);
}

export function viscousMerger() {
  const viscosity = 1e-3;
  const flow = new Simulation({
    mesh: adaptiveMesh(pair, { tolerance: 1e-3 }),
    viscosity,
    order: 3,
    remesh: { tolerance: 2e-3 },
  });
  const start = flow.invariants();
  let [last, time, dissipated] = [start, 0, 0];
  flow.advanceTo(25, () => {
    const now = flow.invariants();
    dissipated += viscosity * (last.enstrophy + now.enstrophy) * (flow.time - time);
    [last, time] = [now, flow.time];
  });
  near('energy lost by t = 25, and ν∫∫ω²', start.energy - last.energy, dissipated, 0.02);
}

export function vortexInDisc() {
  const mesh = adaptiveMesh(perlman({ center: [0.5, 0], radius: 0.15, peak: 100 }), { tolerance: 2e-3 });
  const flow = new Simulation({ mesh, order: 3, walls: [circleWall({ fluid: 'inside', nodes: 256 })] });
  const { circulation } = flow.invariants();
  const ring = circleOf(997, 0.98);
  atMost(
    'velocity error at 2% of the radius from the wall',
    relativeError(flow.velocity(ring), pointVortices(ring, [0.5, 0, circulation], [2, 0, -circulation])),
    1e-3,
  );
  flow.advanceTo(1);
  const [impulseX, impulseY] = flow.invariants().impulse;
  near('orbital rate', Math.atan2(impulseX, -impulseY), circulation / (2 * Math.PI * 0.75), 0.01);
}

export function streamPastCylinder() {
  const flow = new Simulation({ walls: [circleWall({ nodes: 256, circulation: -3 })], freestream: [1, 0] });
  const ring = circleOf(997, 1.02);
  atMost(
    'velocity error at 2% of the radius from the wall',
    relativeError(flow.velocity(ring), pastCylinder(ring, -3)),
    1e-3,
  );
  near('Kutta–Joukowski lift', flow.forces()[1], 3, 0.01);
}

export function dipoleAndCylinder() {
  const mesh = adaptiveMesh(lambDipole({ center: [-3, 0.15], radius: 0.8 }), { tolerance: 4e-3 });
  const flow = new Simulation({ mesh, order: 3, remesh: { tolerance: 8e-3 }, walls: [circleWall()] });
  const { energy } = flow.invariants();
  let [nearest, drift] = [Infinity, 0];
  flow.advanceTo(5.5, () => {
    nearest = radiiOf(flow.mesh.points).reduce((a, b) => Math.min(a, b), nearest);
    if (flow.steps % 5 === 0) drift = Math.max(drift, Math.abs(flow.invariants().energy / energy - 1));
  });
  atLeast('least distance of a vertex from the axis of the cylinder', nearest, 1);
  atMost('largest change of energy', drift, 0.01);
}
