import { rgb } from 'd3-color';
import { interpolateRdBu } from 'd3-scale-chromatic';
import { encode } from 'fast-png';

const HALF = 127;

/** Blue through white to red. An odd length gives zero a colour of its own. */
export const palette: [number, number, number][] = Array.from({ length: 2 * HALF + 1 }, (_, i) => {
  const { r, g, b } = rgb(interpolateRdBu(1 - i / (2 * HALF)));
  return [r, g, b];
});

/** The colour of a fraction from −1, which is the darkest blue, to 1. */
export function colorAt(fraction: number): [number, number, number] {
  return palette[HALF + Math.round(HALF * Math.max(-1, Math.min(1, fraction)))];
}

/** The values at the two ends of the colours. */
export type ColorRange = [low: number, high: number];

/** A range of both signs is white at zero. Any other is white at its end that is nearer zero. */
function fractionOf(value: number, [low, high]: ColorRange): number {
  const clamped = Math.max(low, Math.min(high, value));
  if (low < 0 && high > 0) return clamped / Math.max(-low, high);
  return (clamped - (high > 0 ? low : high)) / (high - low);
}

/**
 * Values of one sign that stay below this fraction of the other sign's are only the overshoot of a quantity that has
 * one sign.
 */
const OVERSHOOT = 0.08;

/** A range that holds these values, and is symmetric if they have both signs. */
export function rangeOf(values: Float64Array): ColorRange {
  const [low, high] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
  const size = Math.max(-low, high);
  if (high - low <= 1e-9 * size) return [low - (size || 1), low + (size || 1)];
  if (Math.min(-low, high) > OVERSHOOT * size) return [-size, size];
  const isNearZero = Math.min(Math.abs(low), Math.abs(high)) < OVERSHOOT * size;
  return !isNearZero ? [low, high] : high === size ? [0, high] : [low, 0];
}

/** An image of values that run row by row from the bottom. */
export function imageUrl(values: ArrayLike<number>, columns: number, range: ColorRange): string {
  const rows = values.length / columns;
  const data = new Uint8Array(3 * values.length);
  for (let i = 0; i < values.length; i++) {
    const color = colorAt(fractionOf(values[i], range));
    const pixel = 3 * ((rows - 1 - Math.floor(i / columns)) * columns + (i % columns));
    for (let k = 0; k < 3; k++) data[pixel + k] = color[k];
  }
  const png = encode({ width: columns, height: rows, data, channels: 3 }, { zlib: { level: 1 } });
  return `data:image/png;base64,${Buffer.from(png).toString('base64')}`;
}
