// Which of a file's points, or cells, have no valid value.
import { next } from '../mesh/halfedges.js';
import { quote } from './file-error.js';
import type { MeshData, NamedValues } from './mesh-data.js';
import { POSITIVE_IS_VALID, validityRuleOf } from './quantities.js';
import { velocitiesAmong, type Source } from './source.js';

/** Round a stagnation point, the mean velocity is below this fraction of the mean speed. */
const STAGNANT = 0.4;

export interface Mask {
  isMasked: Uint8Array;
  count: number;
  /** What marked them, for messages. */
  causes: string[];
}

/**
 * Masks what is NaN in the `values` that were read, and what the file's validity columns reject. `valid` is the one
 * column to go by in their place, or false for none.
 */
export function maskOf(
  { arrays }: MeshData,
  length: number,
  values: Float64Array[],
  source?: Source,
  valid?: NamedValues | false,
): Mask {
  const mask: Mask = { isMasked: new Uint8Array(length), count: 0, causes: [] };
  values.forEach((column, k) =>
    addToMask(mask, `"NaN" in ${quote((source?.arrays[k] ?? source?.arrays[0])?.name ?? '')}`, (i) =>
      Number.isNaN(column[i]),
    ),
  );
  const hasData = (i: number): boolean => values.some((column) => column[i]);
  for (const array of valid === undefined ? arrays : valid ? [valid] : []) {
    const rule = valid ? POSITIVE_IS_VALID : validityRuleOf(array.name);
    if (!rule || source?.arrays.includes(array) || !array.onCells !== !source?.arrays[0].onCells) continue;
    if (rule.needsVelocity && velocitiesAmong(arrays).length === 0) continue;
    const marks = array.read();
    if (array.isPassive && !marks.some(Boolean)) continue;
    const isRejected = (i: number): boolean => !rule.isValid(marks[i]);
    // If it rejects every point, or all the data, it marks the good points.
    const isReversed =
      rule.mayBeReversed === true &&
      (marks.some((_, i) => hasData(i))
        ? marks.every((_, i) => isRejected(i) || !hasData(i))
        : marks.every((_, i) => isRejected(i)));
    const isMostlyRejected = marks.filter((_, i) => isRejected(i)).length > length / 2;
    const remedy =
      rule.mayBeReversed && !isReversed && isMostlyRejected
        ? ' (if it marks the good points, give its name as the option valid)'
        : '';
    addToMask(mask, quote(array.name) + remedy, (i) => isRejected(i) !== isReversed);
  }
  return mask;
}

function addToMask(mask: Mask, cause: string, isInvalid: (index: number) => boolean): void {
  const { isMasked, count } = mask;
  for (let i = 0; i < isMasked.length; i++) {
    if (isMasked[i] || !isInvalid(i)) continue;
    isMasked[i] = 1;
    mask.count++;
  }
  if (mask.count > count && !mask.causes.includes(cause)) mask.causes.push(cause);
}

/** Masks the vectors that are exactly zero, but for one alone that its neighbours bear out, as at the centre of a vortex. */
export function maskZeroVectors(mask: Mask, triangles: Uint32Array, [u, v]: Float64Array[]): void {
  const isZero = (i: number): boolean => u[i] === 0 && v[i] === 0;
  const around = new Map<number, { u: number; v: number; speed: number }>();
  triangles.forEach((vertex, e) => {
    if (!isZero(vertex)) return;
    const [sum, other] = [around.get(vertex) ?? { u: 0, v: 0, speed: 0 }, triangles[next(e)]];
    around.set(vertex, {
      u: sum.u + u[other],
      v: sum.v + v[other],
      speed: sum.speed + (Math.hypot(u[other], v[other]) || NaN),
    });
  });
  addToMask(mask, 'a zero vector', (i) => {
    const sum = around.get(i);
    return sum !== undefined && !(Math.hypot(sum.u, sum.v) < STAGNANT * sum.speed);
  });
}
