// Which of a file's points, or cells, have no valid value.
import { next } from '../mesh/halfedges.js';
import type { MeshData } from './mesh-data.js';
import { plainName, validityRuleOf } from './quantities.js';
import type { Source } from './source.js';
import { quote } from './text-file.js';

/** Round a stagnation point, the mean velocity is below this fraction of the mean speed. */
const STAGNANT = 0.4;

export interface Mask {
  isMasked: Uint8Array;
  count: number;
  /** What marked them, for messages. */
  causes: string[];
}

/** Masks what is NaN in the `values` that were read, and what the file's validity columns reject. */
export function maskOf({ arrays }: MeshData, length: number, values: Float64Array[], source?: Source): Mask {
  const mask: Mask = { isMasked: new Uint8Array(length), count: 0, causes: [] };
  for (const column of values) addToMask(mask, '"NaN"', (i) => Number.isNaN(column[i]));
  for (const array of arrays) {
    const rule = validityRuleOf(array.name);
    if (!rule || source?.arrays.includes(array) || !array.onCells !== !source?.arrays[0].onCells) continue;
    if (rule.needsVelocity && !arrays.some(({ name }) => plainName(name) === 'u')) continue;
    const marks = array.read();
    const isRejected = (i: number): boolean => !rule.isValid(marks[i]);
    // If the data is all where the column rejects, it marks the good points.
    const hasData = (i: number): boolean => values.some((column) => column[i]);
    const isReversed =
      rule.mayBeReversed &&
      values.length > 0 &&
      marks.some((_, i) => hasData(i)) &&
      marks.every((_, i) => isRejected(i) || !hasData(i));
    addToMask(mask, quote(array.name), (i) => isRejected(i) !== Boolean(isReversed));
  }
  return mask;
}

export function addToMask(mask: Mask, cause: string, isInvalid: (index: number) => boolean): void {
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
