// No-slip walls, against spectral solutions, exact ones and published figures.
import { circleWall, gridPoints, lambDipole, nacaWall, rectangleWall, Simulation } from 'trivortex';
import { circleOf, mapPoints } from '../support/inputs.js';
import { largestDistance, relativeError } from '../support/measures.js';
import {
  cylinderReferences,
  forceHistory,
  impulseMismatch,
  joukowski,
  scatterOf,
  spunUpDisc,
  startedCylinder,
  worstDragError,
} from '../support/walls.js';
import { atLeast, atMost, near, note, within } from './check.js';

const BOX = [-1, -1, 1, 1];

function checkCylinder(reynolds, options) {
  const reference = cylinderReferences[reynolds];
  const flow = startedCylinder(reynolds, options);
  const name = `Re = ${reynolds}${options ? ', uncorrected' : ''}`;
  const history = [];
  const record = () => flow.time >= 0.5 && history.push({ time: flow.time, force: [...flow.forces()] });
  atMost(`${name}: drag error from t = 0.5 to 3`, worstDragError(flow, reference, record), 0.01);
  atMost('its scatter between steps', scatterOf(history), 0.003);
  const wall = reference.wallDegrees.flatMap((degrees) =>
    [Math.cos, Math.sin].map((part) => part((degrees * Math.PI) / 180)),
  );
  const errors = flow.vorticity(wall).map((value, i) => Math.abs(value - reference.wallVorticity[i]));
  atMost(
    'wall vorticity error at t = 3, over its peak',
    Math.max(...errors) / Math.max(...reference.wallVorticity.map(Math.abs)),
    // At Re = 3000 one of the angles lies in an eruption that is about two panels wide.
    reynolds > 1000 ? 0.05 : 0.03,
  );
  if (reference.probes) {
    near('friction drag', flow.wallLoads()[0].frictionLoad.force[0], reference.friction.at(-1), 0.01);
    atMost(
      'velocity error, over the largest speed',
      relativeError(flow.velocity(reference.probes), reference.velocity),
      2e-3,
    );
  }
  atMost('warnings', flow.warnings.length, 0);
  note('vertices', flow.vertexIds.length);
}

export function startedCylinders() {
  for (const reynolds of [550, 40])
    for (const options of [undefined, { conserve: false }]) checkCylinder(reynolds, options);
}

export function otherReynoldsNumbers() {
  for (const reynolds of [150, 1000, 3000]) checkCylinder(reynolds);
}

export function noSlipOrder() {
  // The mesh is the same for all steps, so differences between runs hold the error in time alone.
  const drags = [0.1, 0.05, 0.025].map((dt) => {
    const flow = startedCylinder(40, { dt, accuracy: 1e-4, conserve: false });
    flow.advanceTo(0.5);
    return flow.forces()[0];
  });
  atLeast(
    'Re = 40: order of the drag in dt',
    Math.log2(Math.abs((drags[0] - drags[1]) / (drags[1] - drags[2]))),
    1.8,
  );
  // The steps go as the root of the accuracy, so second order in them is first order in that.
  const accuracies = [1e-2, 1e-3, 1e-4];
  const errors = accuracies.map((accuracy) =>
    worstDragError(
      startedCylinder(550, { accuracy, conserve: false }, { nodes: 512 }),
      cylinderReferences[550],
    ),
  );
  errors.forEach((error, i) => note(`Re = 550 at accuracy ${accuracies[i]}: drag error`, error));
  atLeast(
    'its order in the step, as the mesh is refined with it',
    2 * Math.log10(errors[0] / errors[1]),
    1.8,
  );
  // The reference is good to 1e-4, so the last run shows no order.
  atMost('the last error', errors[2], 2e-4);
}

export function forcesAndImpulse() {
  const noSlip = true;
  const cases = {
    'a spinning cylinder': [[circleWall({ radius: 0.5, noSlip, speed: 1 })], 0.01],
    'two cylinders': [
      [circleWall({ radius: 0.5, noSlip }), circleWall({ radius: 0.3, center: [0.6, 0.7], noSlip })],
      0.01,
    ],
    'a square': [[rectangleWall({ bounds: [-0.5, -0.5, 0.5, 0.5], noSlip })], 0.01, 0.02],
    'a thin plate across the stream': [
      [rectangleWall({ bounds: [-0.01, -0.5, 0.01, 0.5], noSlip })],
      0.01,
      0.02,
    ],
    'a wing at 20°': [[nacaWall({ digits: '0012', angle: -0.35, noSlip })], 0.001, 0.02],
  };
  for (const [name, [walls, viscosity, limit = 0.003]] of Object.entries(cases)) {
    const flow = new Simulation({ walls, freestream: [1, 0], viscosity });
    flow.advanceTo(0.5);
    const { mismatch, scatter } = impulseMismatch(flow, 1);
    atMost(`${name}: ∫force dt against the impulse`, mismatch, limit);
    atMost('its scatter between steps', scatter, limit);
  }
}

export function steadyWake() {
  const flow = startedCylinder(40, { accuracy: 3e-3 });
  flow.advanceTo(150);
  near('Re = 40: drag coefficient (Gautier et al. 2013)', flow.forces()[0], 1.493, 0.02);
  const axis = gridPoints({ bounds: [2, -1, 8, 1], columns: 3000, rows: 1 });
  const end = flow.velocity(axis).findIndex((value, i) => i % 2 === 0 && value > 0);
  near("the wake's length in diameters", (axis[end] - 1) / 2, 2.236, 0.03);
  const [{ points, shearStress }] = flow.wallLoads();
  const node = shearStress.findIndex((value, i) => i > 2 && value < 0);
  const angleAt = (i) => (Math.atan2(points[2 * i + 1], points[2 * i]) * 180) / Math.PI;
  const fraction = shearStress[node] / (shearStress[node] - shearStress[node - 1]);
  within(
    'separation, in degrees from the rear',
    angleAt(node) + fraction * (angleAt(node - 1) - angleAt(node)),
    53.6,
    0.5,
  );
}

export function vortexStreet() {
  const flow = startedCylinder(100, { accuracy: 3e-3, conserve: false }, { circulation: 1 });
  let most = 0;
  const countAt = (time) => {
    flow.advanceTo(time, () => (most = Math.max(most, flow.vertexIds.length)));
    return flow.vertexIds.length;
  };
  const counts = [100, 130].map(countAt);
  const history = forceHistory(flow, 160);
  const rising = history.flatMap(({ time, force: [, lift] }, i) => {
    const before = history[i - 1];
    return before?.force[1] < 0 && lift >= 0
      ? [time - ((time - before.time) * lift) / (lift - before.force[1])]
      : [];
  });
  const span = rising.at(-1) - rising[0];
  const periods = history.filter(({ time }) => time > rising[0] && time <= rising.at(-1));
  const meanOf = (value) => periods.reduce((sum, { force }) => sum + value(force), 0) / periods.length;
  near(
    'Re = 100, uncorrected: Strouhal number (Qu et al. 2013)',
    (2 * (rising.length - 1)) / span,
    0.165,
    0.02,
  );
  near(
    'mean drag coefficient',
    meanOf(([drag]) => drag),
    1.32,
    0.02,
  );
  near('r.m.s. lift coefficient', Math.sqrt(meanOf(([, lift]) => lift * lift)), 0.225, 0.05);
  atMost('scatter between steps', scatterOf(history), 0.003);
  atMost('most vertices', most, 40_000);
  near('vertices at t = 160, against t = 100', flow.vertexIds.length, counts[0], 0.1);
  atMost('warnings', flow.warnings.length, 0);
}

export function dipoleAndWall() {
  const monopole = (x, y) => 299.528 * (1 - (x * x + y * y) / 0.01) * Math.exp(-(x * x + y * y) / 0.01);
  const flow = new Simulation({
    field: { vorticity: (x, y) => monopole(x, y - 0.1) - monopole(x, y + 0.1), bounds: BOX },
    walls: [rectangleWall({ bounds: BOX, fluid: 'inside', noSlip: true })],
    viscosity: 1 / 625,
    accuracy: 3e-3,
  });
  const invariantsAt = (time) => {
    flow.advanceTo(time);
    return flow.invariants();
  };
  const peakNear = (time) =>
    Math.max(...[-0.016, -0.008, 0, 0.008, 0.016].map((lag) => invariantsAt(time + lag).enstrophy));
  near('energy at t = 0.25 (Clercx & Bruneau 2006)', invariantsAt(0.25).energy, 1.5022, 0.01);
  near('first peak of enstrophy', peakNear(0.371), 933.6, 0.03);
  near('energy at t = 0.5', invariantsAt(0.5).energy, 1.013, 0.01);
  near('second peak of enstrophy', peakNear(0.648), 305.2, 0.03);
  near('energy at t = 0.75', invariantsAt(0.75).energy, 0.7673, 0.01);
  atMost('warnings', flow.warnings.length, 0);
}

export function cavity() {
  const lid = (x, y) => (y > 0.999999 ? -1 : 0);
  const flow = new Simulation({
    walls: [rectangleWall({ bounds: [0, 0, 1, 1], fluid: 'inside', noSlip: true, speed: lid })],
    viscosity: 0.01,
  });
  flow.advanceTo(20);
  const grid = gridPoints({ bounds: [0.5, 0.6, 0.7, 0.8], columns: 200, rows: 200 });
  const psi = flow.streamFunction(grid);
  const least = psi.reduce((best, value, i) => (value < psi[best] ? i : best), 0);
  near(
    'Re = 100: least ψ (Marchi et al. 2009)',
    psi[least] - flow.streamFunction([0.5, 0])[0],
    -0.10352,
    0.01,
  );
  atMost(
    'its distance from (0.616, 0.737)',
    Math.hypot(grid[2 * least] - 0.616, grid[2 * least + 1] - 0.737),
    0.005,
  );
  atMost('warnings', flow.warnings.length, 0);
}

export function spunUpDiscs() {
  const probes = [0.2, 0.4, 0.6, 0.7, 0.8, 0.85, 0.9, 0.95, 0.98].flatMap((radius) => [
    ...circleOf(7, radius),
  ]);
  for (const [viscosity, accuracy] of [
    [0.01, 1e-2],
    [0.01, 1e-3],
    [0.1, 1e-3],
  ]) {
    const flow = new Simulation({
      walls: [circleWall({ fluid: 'inside', noSlip: true, speed: 1 })],
      viscosity,
      accuracy,
    });
    const errors = [0.1, 0.3, 1, 2].map((time) => {
      flow.advanceTo(time);
      return largestDistance(flow.velocity(probes), mapPoints(probes, spunUpDisc(viscosity * time).velocity));
    });
    atMost(
      `ν = ${viscosity}, accuracy ${accuracy}: velocity error from t = 0.1 to 2`,
      Math.max(...errors),
      2 * accuracy,
    );
    near(
      'torque at t = 2',
      flow.wallLoads()[0].moment,
      viscosity * spunUpDisc(2 * viscosity).torque,
      10 * accuracy,
    );
  }
}

export function kuttaLift() {
  for (const center of [
    [-0.1, 0],
    [-0.1, 0.1],
  ]) {
    const { points, circulationAt } = joukowski(256, center);
    const flow = new Simulation({
      walls: [{ points, fluid: 'outside', kutta: true }],
      freestream: [Math.cos(0.1), Math.sin(0.1)],
    });
    near(
      `Joukowski section about (${center.join(', ')}): lift`,
      Math.hypot(...flow.forces()),
      -circulationAt(0.1),
      0.005,
    );
  }
}

export function dipoleInSlipBox() {
  const flow = new Simulation({
    field: lambDipole({ radius: 0.3, speed: 1 }),
    walls: [rectangleWall({ bounds: BOX, fluid: 'inside' })],
    accuracy: 0.01,
  });
  atMost(
    'largest net force to t = 4',
    Math.max(...forceHistory(flow, 4).map(({ force }) => Math.hypot(...force))),
    0.005,
  );
}
