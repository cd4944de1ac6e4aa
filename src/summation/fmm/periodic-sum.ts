// The field of periodic triangles, from the FMM's sum at targets in the cell.
import { boundsOf } from '../../geometry/bounds.js';
import type { Periodicity } from '../../geometry/periodicity.js';
import type { CubicMesh } from '../../mesh/cubics/cubic-mesh.js';
import { meshMoments } from '../../mesh/cubics/moments.js';
import type { Root } from './images.js';

/** This many periods from a strip's vorticity, the velocity is uniform to rounding. */
const UNIFORM_FROM = 6;

/** The targets' images in the cell. In a strip, those far from the sources come in to where the velocity is the same. */
export function targetsInCell(
  periodicity: Periodicity,
  { center, radius }: Root,
  sources: ArrayLike<number>,
  targets: ArrayLike<number>,
): Float64Array {
  const wrapped = periodicity.wrapped(targets);
  if (!periodicity.isStrip) return wrapped;
  const [, minY, , maxY] = boundsOf(sources);
  const margin = UNIFORM_FROM * periodicity.lengths[0];
  const [low, high] = [
    Math.max(minY, center[1] - radius) - margin,
    Math.min(maxY, center[1] + radius) + margin,
  ];
  for (let i = 1; i < wrapped.length; i += 2) wrapped[i] = Math.max(low, Math.min(high, wrapped[i]));
  return wrapped;
}

/** Completes the sum at the `places` that stand for the targets. */
export function completePeriodicSum(
  mesh: CubicMesh & { periodicity: Periodicity },
  root: Root,
  { targets, places }: Record<'targets' | 'places', ArrayLike<number>>,
  potential: boolean,
  out: Float64Array,
  strain?: Float64Array,
): void {
  const { periodicity } = mesh;
  if (!potential) return addCellVelocity(periodicity, root, places, out, strain);
  if (!periodicity.isStrip)
    return addCellStream(periodicity, root, meshMoments(mesh, root.center).secondMoment, places, out);
  const farSpeed = root.moments[0] / (2 * periodicity.lengths[0]);
  for (let i = 0; i < out.length; i++) out[i] -= farSpeed * Math.abs(targets[2 * i + 1] - places[2 * i + 1]);
}

/** Adds the term of a doubly periodic cell to the velocity, and to any rates of strain. */
function addCellVelocity(
  { overArea }: Periodicity,
  { center, radius, moments }: Root,
  targets: ArrayLike<number>,
  velocity: Float64Array,
  strain?: Float64Array,
): void {
  for (let i = 0; overArea > 0 && i < targets.length; i += 2) {
    velocity[i] += (moments[0] * (targets[i + 1] - center[1]) - radius * moments[3]) * overArea;
    if (strain) strain[i + 1] += (moments[0] * overArea) / 2;
  }
}

/**
 * Likewise adds ∫ ω·(y − η)² dA/2A to ψ.
 * @param secondMoment ∫ ω·|ζ − c|² dA, which the complex moments do not hold.
 */
function addCellStream(
  { overArea }: Periodicity,
  { center, radius, moments }: Root,
  secondMoment: number,
  targets: ArrayLike<number>,
  psi: Float64Array,
): void {
  const squares = (secondMoment - radius * radius * moments[4]) / 2;
  for (let i = 0; i < psi.length; i++) {
    const y = targets[2 * i + 1] - center[1];
    psi[i] += (((moments[0] * y - 2 * radius * moments[3]) * y + squares) * overArea) / 2;
  }
}

/** Under a deformation radius, the field that is uniform along a strip falls exponentially from the `places` that stand for the targets. */
export function fadeBeyondStrip(
  { isStrip }: Periodicity,
  radius: number,
  { targets, places }: Record<'targets' | 'places', ArrayLike<number>>,
  fields: Float64Array[],
): void {
  for (const field of isStrip ? fields : []) {
    const width = (2 * field.length) / targets.length;
    for (let i = 0; i < field.length; i++) {
      const y = 2 * Math.floor(i / width) + 1;
      if (targets[y] !== places[y]) field[i] *= Math.exp(-Math.abs(targets[y] - places[y]) / radius);
    }
  }
}
