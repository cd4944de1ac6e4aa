import {
  adaptiveMesh,
  convergenceStudy,
  kirchhoff,
  lambDipole,
  meshQuality,
  perlman,
  Simulation,
} from 'trivortex';
import { perlmanGrid } from '../support/inputs.js';
import { largestDistance } from '../support/measures.js';
import { atLeast, atMost, near, note, worstError } from './check.js';

const repaired = ({ regrids: { repairs, rebuilds } }) => repairs / (repairs + rebuilds);

export function perlmanVortex() {
  for (const [tolerance, count] of [
    [0.016, 205],
    [0.004, 725],
    [0.001, 2709],
  ]) {
    near(
      `vertices at ε = ${tolerance} (Fig. 20)`,
      adaptiveMesh(perlman(), { tolerance }).vorticity.length,
      count,
      0.25,
    );
  }
  const flow = new Simulation({ mesh: perlmanGrid(0.05), dt: Math.PI / 6 });
  near('vertices at h = 0.05 (Fig. 15)', flow.mesh.vorticity.length, 1793, 0);
  atMost('velocity error to t = 32π, h = 0.05, 192 steps', worstError(flow, perlman(), 32 * Math.PI), 1.6e-2);
  atLeast('fraction of stages without a rebuild', repaired(flow), 0.95);
  const { order } = convergenceStudy([0.1, 0.05, 0.025], (h) =>
    worstError(new Simulation({ mesh: perlmanGrid(h) }), perlman(), 4 * Math.PI),
  );
  atLeast('order in space, over one turn of the centre', order, 1.8);
}

export function integrators() {
  const run = (options) => {
    // Flips make the velocity discontinuous in time, which would hide the higher orders.
    const flow = new Simulation({ mesh: perlmanGrid(0.15), regrid: 'never', tolerance: 1e-12, ...options });
    flow.advanceTo(2);
    return flow.mesh.points;
  };
  const reference = run({ dt: 0.01 });
  for (const [integrator, order] of Object.entries({ euler: 1, rk2: 2, ab2: 2, rk4: 4 })) {
    near(
      `order of ${integrator} in time`,
      convergenceStudy([0.25, 0.125, 0.0625], (dt) => largestDistance(run({ integrator, dt }), reference))
        .order,
      order,
      0.05,
    );
  }
}

export function fixedTopology() {
  const [delaunay, fixed] = ['always', 'never'].map(
    (regrid) => new Simulation({ mesh: perlmanGrid(1 / 12), regrid, integrator: 'rk2', dt: Math.PI / 8 }),
  );
  atMost(
    'Delaunay: velocity error to t = 8π, h = 1/12 (§7.2)',
    worstError(delaunay, perlman(), 8 * Math.PI),
    0.03,
  );
  atLeast('fixed topology: the same', worstError(fixed, perlman(), 8 * Math.PI), 0.06);
  atLeast('fixed topology: inverted triangles', meshQuality(fixed.mesh).inverted, 1);
}

export function kirchhoffEllipse() {
  const ellipse = kirchhoff({ a: 1, b: 0.5 });
  let last = Infinity;
  for (const [tolerance, steps] of [
    [0.064, 32],
    [0.016, 48],
    [0.004, 64],
    [0.001, 96],
  ]) {
    const flow = new Simulation({ mesh: adaptiveMesh(ellipse, { tolerance }), dt: (9 * Math.PI) / steps });
    const error = worstError(flow, ellipse, 9 * Math.PI);
    (last === Infinity ? note : atMost)(
      `velocity error over a period, ε = ${tolerance}, ${flow.mesh.vorticity.length} vertices`,
      error,
      last === Infinity ? '' : last,
    );
    atLeast('fraction of stages without a rebuild', repaired(flow), 0.95);
    last = error;
  }
}

export function dipole() {
  const flow = new Simulation({ mesh: adaptiveMesh(lambDipole(), { tolerance: 2e-3 }) });
  const centroid = () => {
    const { points, weights } = flow.nodes();
    const masses = flow.mesh.vorticity.map((value, i) => value * value * weights[i]);
    return (
      masses.reduce((sum, mass, i) => sum + mass * points[2 * i], 0) /
      masses.reduce((sum, mass) => sum + mass)
    );
  };
  const start = centroid();
  flow.advanceTo(2);
  near('speed of the Lamb–Chaplygin dipole', (centroid() - start) / 2, 1, 0.01);
}
