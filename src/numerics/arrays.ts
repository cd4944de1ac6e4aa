type Numbers = Float64Array | Int32Array | Uint32Array | Uint8Array;

/** The array itself if it has room for `length` entries, or else a longer copy. */
export function withRoom<Array extends Numbers>(array: Array, length: number): Array {
  if (length <= array.length) return array;
  const longer = new (array.constructor as new (length: number) => Array)(
    Math.max(length, Math.ceil(1.5 * array.length)),
  );
  longer.set(array);
  return longer;
}

export function concatenate(parts: readonly ArrayLike<number>[]): Float64Array {
  const whole = new Float64Array(parts.reduce((sum, part) => sum + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    whole.set(part, offset);
    offset += part.length;
  }
  return whole;
}

export function largestMagnitude(values: ArrayLike<number>): number {
  let largest = 0;
  for (let i = 0; i < values.length; i++) {
    const size = Math.abs(values[i]);
    if (!(size <= largest)) {
      if (Number.isNaN(size)) return NaN;
      largest = size;
    }
  }
  return largest;
}

/** out = base + factor·step */
export function addScaled(out: Float64Array, base: Float64Array, factor: number, step: Float64Array): void {
  for (let i = 0; i < out.length; i++) out[i] = base[i] + factor * step[i];
}

/** At most `size` evenly spread numbers below `count`. */
export function sampleOf(count: number, size: number): number[] {
  return Array.from({ length: Math.min(count, size) }, (_, k) =>
    Math.floor((k * count) / Math.min(count, size)),
  );
}

/** A power of two near the largest magnitude. Dividing by it rounds nothing. */
export const binaryUnitOf = (values: Float64Array): number =>
  2 ** Math.round(Math.log2(largestMagnitude(values) || 1));

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

export function areEqual(a: ArrayLike<number>, b: ArrayLike<number>): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; a !== b && i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

export function leastAndLargest(values: Float64Array): [least: number, largest: number] {
  let least = Infinity,
    largest = -Infinity;
  for (let i = 0; i < values.length; i++) {
    least = Math.min(least, values[i]);
    largest = Math.max(largest, values[i]);
  }
  return [least, largest];
}
