import { ewald, ewaldEnergy } from 'trivortex/treecode';
import { differenceInNoise, measureSalt, meltedSalt } from '../../examples/salt/dynamics.ts';
import { cells, plainEwald } from '../support/charges.js';
import { clouds, rockSalt } from '../support/clouds.js';
import { relativeL2 } from '../support/measures.js';
import { atMost } from './check.js';

const METHODS = ['pme', 'treecode'];

export function ewaldSums() {
  for (const side of [2, 12]) {
    const { points, charges } = rockSalt(side);
    atMost(
      `error of NaCl's Madelung constant, ${side ** 3} ions`,
      Math.abs((2 * ewaldEnergy(points, charges, side, { tolerance: 1e-9 })) / side ** 3 + 1.747564594633),
      1e-8,
    );
  }
  const [points, { charges }] = [clouds.cube(216).map((x) => 6 * x), rockSalt(6)];
  const { forces } = ewald(points, charges, 6, { tolerance: 1e-11 });
  const energyAt = (k, shift) =>
    ewaldEnergy(points.with(k, points[k] + shift), charges, 6, { tolerance: 1e-12 });
  const slopes = [0, 1, 2, 3, 4, 5].map((k) => (energyAt(k, -1e-4) - energyAt(k, 1e-4)) / 2e-4);
  atMost("forces against the energy's finite differences", relativeL2(forces.slice(0, 6), slopes), 1e-6);
}

export function ewaldTolerances() {
  for (const count of [500, 10_000]) {
    const worst = { pme: [0, 0], treecode: [0, 0] };
    for (const make of Object.values(cells)) {
      const cell = make(count);
      const sumBy = (method, tolerance) =>
        ewald(cell.points, cell.charges, cell.length, { method, tolerance });
      const plain = count <= 500 && plainEwald(cell);
      for (const [i, method] of METHODS.entries()) {
        const reference = plain || sumBy(METHODS[1 - i], 1e-12);
        for (const tolerance of [1e-3, 1e-5, 1e-7, 1e-9]) {
          const { energy, forces } = sumBy(method, tolerance);
          const errors = [Math.abs(energy / reference.energy - 1), relativeL2(forces, reference.forces)];
          worst[method] = worst[method].map((most, k) => Math.max(most, errors[k] / tolerance));
        }
      }
    }
    for (const method of METHODS) {
      atMost(`${method}, ${count} charges: the energy's worst error over tolerance`, worst[method][0], 1);
      atMost("the forces'", worst[method][1], 1);
    }
  }
}

export function moltenSalt() {
  const salt = meltedSalt();
  const runs = METHODS.map((method) => measureSalt(salt, method));
  runs.forEach(({ drift }, i) => atMost(`${METHODS[i]}: drift of the energy in 2,000 steps`, drift, 1e-3));
  atMost('difference of the radial distributions over their noise', differenceInNoise(...runs), 1.5);
}
