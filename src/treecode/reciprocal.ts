import type { Ewald } from './ewald.js';

/** The smooth part of Ewald's sum: (2π/V)·Σ exp(−k²/4α²)·|S(k)|²/k², with S = Σ q·exp(ik·x), over 0 < |k| < `reach`. */
export function reciprocalSum(
  points: Float64Array,
  charges: ArrayLike<number>,
  side: number,
  alpha: number,
  reach: number,
  withForces: boolean,
): Ewald {
  const count = charges.length;
  const result = { energy: 0, forces: new Float64Array(3 * count), virial: new Float64Array(9) };
  const unit = (2 * Math.PI) / side;
  const most = Math.floor(reach / unit);
  const [stepCos, stepSin] = [Math.cos, Math.sin].map((f) =>
    new Float64Array(count).map((_, i) => f(unit * points[3 * i + 2])),
  );
  const [real, imaginary] = [0, 1].map(() => new Float64Array(count));

  // Of each pair ±k only one is taken, at twice the weight.
  for (let l = 0; l <= most; l++) {
    for (let m = l === 0 ? 0 : -most; m <= most; m++) {
      const top = Math.floor(Math.sqrt((reach / unit) ** 2 - l * l - m * m));
      const bottom = l === 0 && m === 0 ? 1 : -top;
      for (let i = 0; bottom <= top && i < count; i++) {
        const phase = unit * (l * points[3 * i] + m * points[3 * i + 1] + (bottom - 1) * points[3 * i + 2]);
        real[i] = charges[i] * Math.cos(phase);
        imaginary[i] = charges[i] * Math.sin(phase);
      }
      for (let n = bottom; n <= top; n++) {
        let sumReal = 0,
          sumImaginary = 0;
        for (let i = 0; i < count; i++) {
          const next = real[i] * stepCos[i] - imaginary[i] * stepSin[i];
          sumImaginary += imaginary[i] = real[i] * stepSin[i] + imaginary[i] * stepCos[i];
          sumReal += real[i] = next;
        }
        const k = [l * unit, m * unit, n * unit];
        const squared = k[0] ** 2 + k[1] ** 2 + k[2] ** 2;
        const weight = (4 * Math.PI * Math.exp(-squared / (4 * alpha * alpha))) / (side ** 3 * squared);
        const energy = weight * (sumReal ** 2 + sumImaginary ** 2);
        result.energy += energy;
        if (!withForces) continue;
        const strain = 2 / squared + 1 / (2 * alpha * alpha);
        for (let entry = 0; entry < 9; entry++)
          result.virial[entry] +=
            energy * (Number(entry % 4 === 0) - strain * k[entry % 3] * k[Math.floor(entry / 3)]);
        for (let i = 0; i < count; i++) {
          const push = 2 * weight * (imaginary[i] * sumReal - real[i] * sumImaginary);
          for (let axis = 0; axis < 3; axis++) result.forces[3 * i + axis] += push * k[axis];
        }
      }
    }
  }
  return result;
}
