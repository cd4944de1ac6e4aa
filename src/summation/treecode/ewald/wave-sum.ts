import type { Constant, Exports, Pointer } from '../../../wasm/module.js';
import { openSpace } from '../module.js';
import { addWave, type Cell, type Ewald } from './cell.js';

type TaskName = 'sumWaves' | 'addWaveForces';

interface Kernels extends Exports<TaskName> {
  Waves_bytes: Constant;
  setWaves(
    waves: Pointer,
    points: Pointer,
    charges: Pointer,
    forces: Pointer,
    factors: Pointer,
    count: number,
    highestMode: number,
  ): void;
}

/** The smooth part of Ewald's sum, term by term over the wave vectors up to 2π·`highestMode`. */
export function waveSum(
  { points, charges, count }: Cell,
  alpha: number,
  highestMode: number,
  withForces: boolean,
  threads?: number,
): Ewald {
  const space = openSpace<TaskName, Kernels>((count * highestMode ** 3) / 1000, threads);
  const length = 4 * (highestMode + 1) ** 2 * (2 * highestMode + 1);
  const [waves, factorsAt, forcesAt] = [space.kernels.Waves_bytes.value, 8 * length, 24 * count].map(
    (bytes) => space.allocate(bytes),
  );
  space.kernels.setWaves(
    waves,
    space.copyReals(points),
    space.copyReals(charges),
    forcesAt,
    factorsAt,
    count,
    highestMode,
  );
  const [factors, forces] = [
    space.reals(factorsAt, length).fill(0),
    space.reals(forcesAt, 3 * count).fill(0),
  ];
  space.run('sumWaves', highestMode + 1, waves);

  const result = { energy: 0, forces, virial: new Float64Array(9) };
  for (let l = 0, i = 0; l <= highestMode; l++) {
    for (let m = -highestMode; m <= highestMode; m++) {
      for (let n = 0; n <= highestMode; n++, i += 4) {
        const [x, y, z] = [2 * Math.PI * l, 2 * Math.PI * m, 2 * Math.PI * n];
        // The planes l > 0 stand for −l too, and each n > 0 for −n.
        const weight = waveWeight(x * x + y * y + z * z, alpha) * (l > 0 ? 2 : 1) * (n > 0 ? 2 : 1);
        for (let sign = -1; sign <= 1; sign += 2) {
          const squared =
            (factors[i] - sign * factors[i + 3]) ** 2 + (factors[i + 1] + sign * factors[i + 2]) ** 2;
          addWave(result, (weight * squared) / 2, x, y, sign * z, alpha);
        }
        for (let k = i; k < i + 4; k++) factors[k] *= weight;
      }
    }
  }
  if (withForces) space.runOver('addWaveForces', count, waves);
  return { ...result, forces: forces.slice() };
}

/** What a wave vector of this squared length adds to the energy, for each unit of |S(k)|², where S = Σ q·exp(ik·x). */
const waveWeight = (squared: number, alpha: number): number =>
  squared > 0 ? (2 * Math.PI * Math.exp(-squared / (4 * alpha * alpha))) / squared : 0;
