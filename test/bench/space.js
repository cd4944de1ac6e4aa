import { tetrahedralVelocity } from 'trivortex/tetrahedra';
import { ewald } from 'trivortex/treecode';
import { cells } from '../support/charges.js';
import { clouds } from '../support/clouds.js';
import { randomValues, uniformPoints } from '../support/inputs.js';
import { relativeL2 } from '../support/measures.js';
import { hill, mapTriples } from '../support/tetrahedra.js';
import { runLammps } from './outside.js';
import { delaunatorBuild, race, report } from './timing.js';

const sumOf = ({ points, charges, length }, options) =>
  ewald(points, charges, length, { threads: 1, tolerance: 1e-5, ...options });

export function ewaldMethods() {
  const build = delaunatorBuild(uniformPoints(200_000));
  for (const count of [10_000, 100_000]) {
    const cell = cells.random(count);
    const time = race(
      {
        build,
        pme: () => sumOf(cell, { method: 'pme' }),
        two: () => sumOf(cell, { method: 'pme', threads: 2 }),
      },
      4,
    );
    report(`N = ${count}, 1e-5, with forces: seconds by PME`, time.pme);
    report('builds', time.pme / time.build, count === 100_000 ? '≤ 15' : '');
    report('gain from a second thread', time.pme / time.two);
    report('seconds by the treecode', race({ tree: () => sumOf(cell, { method: 'treecode' }) }, 1).tree);
  }
}

/** LAMMPS is asked for the error that PME achieves, and takes its best cutoff. */
export function ewaldAndLammps({ lammps }) {
  if (!lammps) return;
  const cell = cells.melt(100_000);
  const exact = sumOf(cell, { tolerance: 1e-10 }).forces;
  const size = Math.sqrt(exact.reduce((sum, force) => sum + force * force, 0) / cell.charges.length);
  for (const tolerance of [4e-4, 1e-5]) {
    const error = relativeL2(sumOf(cell, { tolerance }).forces, exact);
    const runs = [3.5, 4.25, 5].map((cutoff) => runLammps(lammps, cell, error * size, cutoff));
    const best = runs.reduce((a, b) => (b.seconds < a.seconds ? b : a));
    const { ours } = race({ ours: () => sumOf(cell, { tolerance }) }, 4);
    report(`a melt of ${cell.charges.length} ions at ${tolerance}: force error`, error);
    report("LAMMPS's", relativeL2(best.forces, exact));
    report('seconds', ours);
    report("LAMMPS's, with its neighbour lists", best.seconds);
    report('and without them', best.seconds - best.neighborSeconds);
  }
}

export function tetrahedra() {
  const inputs = {
    "Hill's vortex": (count) => {
      const points = hill.points(Math.cbrt(4.2 / count), 0.35);
      return [points, mapTriples(points, hill.vorticity)];
    },
    'random points and vorticity': (count) => [clouds.cube(count), randomValues(3 * count, 2)],
  };
  for (const [name, inputOf] of Object.entries(inputs)) {
    const [small, large] = [5000, 50_000].map(inputOf);
    for (const tolerance of [1e-3, 1e-6]) {
      const sum = (input) => () => tetrahedralVelocity(...input, { tolerance, threads: 1 });
      const time = { ...race({ small: sum(small) }, 2), ...race({ large: sum(large) }, 1) };
      report(`${name}, ${large[0].length / 3} vertices, ${tolerance}: seconds`, time.large);
      report(`over those for ${small[0].length / 3}`, time.large / time.small, '≤ 15');
    }
  }
}
