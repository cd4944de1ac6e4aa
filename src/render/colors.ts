import { rgb } from 'd3-color';
import { interpolateRdBu } from 'd3-scale-chromatic';
import { encode } from 'fast-png';

const HALF = 127;

/** Blue through white to red. An odd length gives zero a colour of its own. */
export const palette: [number, number, number][] = Array.from({ length: 2 * HALF + 1 }, (_, i) => {
  const { r, g, b } = rgb(interpolateRdBu(1 - i / (2 * HALF)));
  return [r, g, b];
});

function colorAt(fraction: number): [number, number, number] {
  return palette[HALF + Math.round(HALF * Math.max(-1, Math.min(1, fraction)))];
}

/** An image of values that run row by row from the bottom, coloured from −range to range. */
export function imageUrl(values: ArrayLike<number>, columns: number, range: number): string {
  const rows = values.length / columns;
  const data = new Uint8Array(3 * values.length);
  for (let i = 0; i < values.length; i++) {
    const color = colorAt(values[i] / range);
    const pixel = 3 * ((rows - 1 - Math.floor(i / columns)) * columns + (i % columns));
    for (let k = 0; k < 3; k++) data[pixel + k] = color[k];
  }
  const png = encode({ width: columns, height: rows, data, channels: 3 }, { zlib: { level: 1 } });
  return `data:image/png;base64,${Buffer.from(png).toString('base64')}`;
}
