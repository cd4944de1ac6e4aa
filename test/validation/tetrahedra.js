import { convergenceStudy } from 'trivortex';
import { TetrahedralSimulation, tetrahedralVelocity } from 'trivortex/tetrahedra';
import { clouds, thinned } from '../support/clouds.js';
import { randomValues } from '../support/inputs.js';
import { relativeL2 } from '../support/measures.js';
import {
  cubatureVelocity,
  hill,
  mapTriples,
  minus,
  PLACES,
  placeIn,
  smoothRing,
  spherePoints,
  triplesOf,
  volumeOf,
} from '../support/tetrahedra.js';
import { atLeast, atMost, near, note } from './check.js';

const largestLength = (vectors) => vectors.reduce((most, vector) => Math.max(most, Math.hypot(...vector)), 0);

function errorOf(velocity, targets, exact) {
  const expected = triplesOf(mapTriples(targets, exact.velocity));
  return (
    largestLength(triplesOf(velocity).map((found, i) => minus(found, expected[i]))) / largestLength(expected)
  );
}

export function tetrahedronSums() {
  const errors = [1, 2, 3, 4, 5].flatMap((seed) =>
    Object.values(PLACES).map((weights) => {
      const [corners, values] = [randomValues(12, seed), randomValues(12, seed + 9)];
      const targets = placeIn(corners, weights);
      return relativeL2(
        tetrahedralVelocity(corners, values, { targets }),
        cubatureVelocity(corners, values, targets),
      );
    }),
  );
  atMost('one tetrahedron against cubature, from inside to far away', Math.max(...errors), 1e-9);
  const [random, ball] = [clouds.cube(3000), hill.points(0.15, 2)];
  for (const tolerance of [1e-3, 1e-6, 1e-9]) {
    const misses = [
      [random, randomValues(random.length, 2)],
      [ball, mapTriples(ball, hill.vorticity)],
    ].map(([points, vorticity]) =>
      relativeL2(
        thinned(tetrahedralVelocity(points, vorticity, { tolerance }), 3, 300),
        tetrahedralVelocity(points, vorticity, { method: 'direct', targets: thinned(points, 3, 300) }),
      ),
    );
    atMost(`the fast sum's error over a tolerance of ${tolerance}`, Math.max(...misses) / tolerance, 1);
  }
}

export function ringOfTetrahedra() {
  const targets = clouds.cube(400).map((x, i) => (i % 3 < 2 ? 2.8 * x : 0.8 * x));
  for (const jitter of [0, 0.3]) {
    const { order } = convergenceStudy([0.1, 0.07, 0.05], (spacing) => {
      const points = smoothRing.points(spacing, jitter);
      const velocity = tetrahedralVelocity(points, mapTriples(points, smoothRing.vorticity), {
        targets,
        tolerance: 1e-4,
      });
      return relativeL2(velocity, mapTriples(targets, smoothRing.velocity));
    });
    atLeast(`observed order on a smooth ring, the lattice shaken by ${jitter}`, order, 1.8);
  }
}

/** The centroid of |ω| along z. */
function heightOf({ points, vorticity, tetrahedra }) {
  const [places, sizes] = [triplesOf(points), triplesOf(vorticity).map((vector) => Math.hypot(...vector))];
  let [total, moment] = [0, 0];
  for (let t = 0; t < tetrahedra.length; t += 4) {
    const vertices = [...tetrahedra.subarray(t, t + 4)];
    const weight = volumeOf(vertices.map((v) => places[v])) * vertices.reduce((sum, v) => sum + sizes[v], 0);
    total += weight;
    moment += weight * vertices.reduce((sum, v) => sum + places[v][2] / 4, 0);
  }
  return moment / total;
}

export function hillsVortex() {
  const points = hill.points(0.12);
  const flow = new TetrahedralSimulation({ points, vorticity: mapTriples(points, hill.vorticity), dt: 0.25 });
  const targets = [...points, ...spherePoints(100, 1.5)];
  atMost(
    `velocity error on ${points.length / 3} vertices`,
    errorOf(flow.velocity(targets), targets, hill),
    0.01,
  );
  const [[, , impulse], energy] = [flow.impulse(), flow.energy()];
  near('its energy, and 10π/7', energy, (10 * Math.PI) / 7, 0.01);
  flow.advanceTo(1);
  near('its way in the time of one radius', heightOf(flow.geometry), 1, 0.03);
  atMost('drift of its impulse', Math.abs(flow.impulse()[2] / impulse - 1), 0.02);
  note('of its energy', Math.abs(flow.energy() / energy - 1));
  note('its divergence', flow.divergence());
  flow.advanceTo(1.5);
  note('drift of its impulse by a radius and a half', Math.abs(flow.impulse()[2] / impulse - 1));
}
