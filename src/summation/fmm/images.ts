// The images of periodic sources. The trees visit the near ones. The far ones are one Taylor series about the sources'
// centre c, from the root's moments Mₖ = ∫ ω·(ζ − c)ᵏ dA and the lattice sums:
//   T = −Σₗ (z − c)ˡ·Σₖ (−1)ᵏ·C(k + l, k)·Mₖ·Sₖ₊ₗ₊₁.
// That is the field of rows of period Lx, whose velocities at y = ±∞ are opposite. A doubly periodic cell of area A adds
// u = ∫ ω·(y − η) dA/A. This makes the field periodic in y, with a mean of zero and a uniform vorticity of −Γ/A.
import type { Periodicity } from '../../geometry/periodicity.js';
import type { Vector } from '../../geometry/placement.js';
import { latticeSums } from './lattice-sums.js';

/** What the descent's lists can hold. */
const MOST_IMAGES = 1000;

export interface Disc {
  center: Vector;
  radius: number;
}

/** The root of the sources. Its moments are Mₖ/radiusᵏ, with real and imaginary parts by turns. */
export interface Root extends Disc {
  moments: Float64Array;
}

export interface Images {
  /** The shifts of the near images: x0, y0, x1, y1, … */
  shifts: number[];
  /** The far images' series holds within this distance of c, and is scaled by it. */
  radius: number;
  taylor: Float64Array;
  /** What the far images and the gauge add to Φ = ∫ ω·ln r dA at c. */
  potential: number;
}

let latest: { key: string; sums: Float64Array } | undefined;

/** A run asks for the same sums at every stage. */
function sumsFor(lengths: Vector, near: Vector, count: number): Float64Array {
  const key = [...lengths, ...near, count].join();
  if (latest?.key !== key) latest = { key, sums: latticeSums(lengths, near, count) };
  return latest.sums;
}

/**
 * The periodic kernel is ln r plus this near r = 0. A strip's is ln|2·sin(πz/L)|, and a cell's has the mean zero, which
 * brings in Dedekind's η.
 */
function gaugeOf({ lengths: [width, height] }: Periodicity): number {
  const ratio = height / width;
  let gauge = Math.log((2 * Math.PI) / width) - (Math.PI * ratio) / 6;
  for (let n = 1; ratio > 0 && n * ratio < 7; n++)
    gauge += 2 * Math.log1p(-Math.exp(-2 * Math.PI * ratio * n));
  return gauge;
}

export function imagesOf(periodicity: Periodicity, root: Root, targets: Disc): Images {
  const { lengths } = periodicity;
  const { moments } = root;
  const order = moments.length / 2;
  const radius = Math.max(
    1e-3 * root.radius,
    targets.radius + Math.hypot(targets.center[0] - root.center[0], targets.center[1] - root.center[1]),
  );
  // From this distance, both the moments and the Taylor terms gain a factor 2 each.
  const reach = root.radius + radius + Math.max(root.radius, radius);
  const near = lengths.map((length) => (length > 0 ? Math.ceil(reach / length) - 1 : 0)) as Vector;
  if ((2 * near[0] + 1) * (2 * near[1] + 1) > MOST_IMAGES) {
    throw new RangeError(
      `The vorticity spans about ${Math.round((2 * root.radius) / periodicity.shortest)} periods, so its sum would take more than the limit of ${MOST_IMAGES} near images.`,
    );
  }
  const unit = Math.min(...lengths.map((length, k) => length * (near[k] + 1) || Infinity));
  const sums = sumsFor([lengths[0] / unit, lengths[1] / unit], near, 2 * order);

  const shifts: number[] = [];
  let potential = moments[0] * gaugeOf(periodicity);
  for (let row = -near[1]; row <= near[1]; row++) {
    for (let column = -near[0]; column <= near[0]; column++) {
      shifts.push(column * lengths[0], row * lengths[1]);
      if (row || column)
        potential -= moments[0] * Math.log(Math.hypot(column * lengths[0], row * lengths[1]));
    }
  }
  const taylor = new Float64Array(2 * order);
  for (let k = 0; k < order; k++) {
    const power = (-root.radius / unit) ** k;
    if (k > 0) potential -= (power * moments[2 * k] * sums[k]) / k;
    for (let l = 0, factor = power / unit; l < order; l++, factor *= (((k + l) / l) * radius) / unit) {
      taylor[2 * l] -= factor * sums[k + l + 1] * moments[2 * k];
      taylor[2 * l + 1] -= factor * sums[k + l + 1] * moments[2 * k + 1];
    }
  }
  return { shifts, radius, taylor, potential };
}
