// Neutral cells, each of side `length`, and a plain Ewald sum to judge them by.
import { erfc } from '../../build/numerics/erfc.js';
import { clouds, rockSalt } from './clouds.js';
import { randomValues } from './inputs.js';

function neutral(charges) {
  const mean = charges.reduce((sum, charge) => sum + charge) / charges.length;
  return charges.map((charge) => charge - mean);
}

function shaken(count, seed, amount) {
  const length = 2 * Math.max(1, Math.round(Math.cbrt(count) / 2));
  const { points, charges } = rockSalt(length);
  const noise = randomValues(points.length, seed);
  return { points: points.map((x, i) => x + 0.13 * seed + amount * noise[i]), charges, length };
}

/** Four clumps, of which one lies across the cell's corner. */
function clumps(count, seed, chargeOf) {
  const centers = [0, 0, 0, ...randomValues(9, seed + 2)];
  const points = clouds.cube(count, seed).map((x, i) => 0.4 * x ** 3 + centers[i % 12]);
  return { points, charges: neutral(randomValues(count, seed + 1).map(chargeOf)), length: 2 };
}

export const cells = {
  random: (count, seed = 1) => ({
    points: clouds.cube(count, seed).map((x) => 7 * x),
    charges: neutral(randomValues(count, seed + 1)),
    length: 7,
  }),
  crystal: (count, seed = 1) => shaken(count, seed, 0.02),
  melt: (count, seed = 1) => shaken(count, seed, 0.3),
  clustered: (count, seed = 1) => clumps(count, seed, (charge) => charge),
  'charged clusters': (count, seed = 1) => clumps(count, seed, (_, i) => (-1) ** i),
  'one large charge': (count, seed = 1) => ({
    points: clouds.cube(count, seed),
    charges: new Float64Array(count).fill(1).with(0, 1 - count),
    length: 2,
  }),
  capacitor: (count, seed = 1) => ({
    points: clouds.cube(count, seed).map((x, i) => (i % 3 === 2 ? 0.3 * (i % 2) : x)),
    charges: neutral(new Float64Array(count).map((_, i) => (-1) ** i)),
    length: 1,
  }),
};

/** The textbook sum over nearest images and wave vectors, good to about 1e-13. It takes seconds for a few hundred charges. */
export function plainEwald({ points, charges, length }) {
  const [alpha, most] = [11 / length, 19];
  const result = { energy: 0, forces: new Float64Array(points.length), virial: new Float64Array(9) };
  const addToVirial = (entryAt) =>
    result.virial.forEach((_, e) => (result.virial[e] += entryAt(e % 3, Math.floor(e / 3))));
  charges.forEach((own, i) => {
    result.energy -= (alpha * own * own) / Math.sqrt(Math.PI);
    for (let j = 0; j < i; j++) {
      const d = [0, 1, 2]
        .map((k) => points[3 * i + k] - points[3 * j + k])
        .map((x) => x - length * Math.round(x / length));
      const r = Math.hypot(...d);
      const potential = (own * charges[j] * erfc(alpha * r)) / r;
      const push =
        (potential + (2 * alpha * own * charges[j] * Math.exp(-((alpha * r) ** 2))) / Math.sqrt(Math.PI)) /
        r ** 2;
      result.energy += potential;
      d.forEach((x, k) => ((result.forces[3 * i + k] += push * x), (result.forces[3 * j + k] -= push * x)));
      addToVirial((a, b) => push * d[a] * d[b]);
    }
  });
  const [cos, sin] = [0, 1].map(() => new Float64Array(charges.length));
  for (let index = 0, side = 2 * most + 1; index < (side ** 3 - 1) / 2; index++) {
    const k = [1, side, side * side].map(
      (step) => (((Math.floor(index / step) % side) - most) * 2 * Math.PI) / length,
    );
    const squared = k[0] ** 2 + k[1] ** 2 + k[2] ** 2;
    if (squared > ((2 * Math.PI * most) / length) ** 2) continue;
    const weight = (4 * Math.PI * Math.exp(-squared / (4 * alpha * alpha))) / (squared * length ** 3);
    let [real, imaginary] = [0, 0];
    for (let i = 0; i < cos.length; i++) {
      const phase = k[0] * points[3 * i] + k[1] * points[3 * i + 1] + k[2] * points[3 * i + 2];
      real += cos[i] = charges[i] * Math.cos(phase);
      imaginary += sin[i] = charges[i] * Math.sin(phase);
    }
    const energy = weight * (real ** 2 + imaginary ** 2);
    result.energy += energy;
    addToVirial((a, b) => energy * (Number(a === b) - (2 / squared + 0.5 / alpha ** 2) * k[a] * k[b]));
    for (let i = 0; i < cos.length; i++)
      for (let a = 0; a < 3; a++)
        result.forces[3 * i + a] += 2 * weight * (sin[i] * real - cos[i] * imaginary) * k[a];
  }
  return result;
}
