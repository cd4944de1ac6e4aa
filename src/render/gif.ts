import { decode } from 'fast-png';
import gifenc from 'gifenc/dist/gifenc.js';
import { checkBetween, checkOptions } from '../numerics/checks.js';
import { palette } from './colors.js';

/** One palette for all frames keeps them from flickering: the colour map, the same under mesh lines, and greys. */
const COLORS: number[][] = [
  ...palette.filter((_, i) => i % 2 === 1),
  ...[0.7, 0.4].flatMap((light) =>
    palette
      .filter((_, i) => i % 6 === 1)
      .map((color) => color.map((part) => Math.round(light * part + (1 - light) * 38))),
  ),
  ...Array.from({ length: 32 }, (_, i) => new Array<number>(3).fill(Math.round((255 * i) / 31))),
];

/** Options of {@link animatedGif}. */
export interface GifOptions {
  /** The frame rate, from 0.1 to 50. Default 10. */
  framesPerSecond?: number;
}

/**
 * Joins PNG pictures of one size, as this library draws them, into a looping GIF.
 *
 * @example
 * ```ts
 * import { writeFileSync } from 'node:fs';
 * import { lambDipole, Simulation } from 'trivortex';
 * import { animatedGif, vorticityPng } from 'trivortex/render';
 *
 * const flow = new Simulation({ field: lambDipole(), accuracy: 0.03 });
 * const frames = [0, 0.5, 1].map((time) => {
 *   flow.advanceTo(time);
 *   return vorticityPng(flow, { bounds: [-2, -2, 3, 2], range: 12 });
 * });
 * writeFileSync('dipole.gif', animatedGif(frames, { framesPerSecond: 2 }));
 * ```
 */
export function animatedGif(frames: Iterable<Uint8Array>, options: GifOptions = {}): Uint8Array {
  checkOptions('animatedGif', options, ['framesPerSecond']);
  const delay = 1000 / checkBetween('framesPerSecond', options.framesPerSecond ?? 10, 0.1, 50);
  const { GIFEncoder, applyPalette } = gifenc;
  const gif = GIFEncoder();
  let first: string | undefined;
  for (const frame of frames) {
    const { width, height, data, channels, depth } = decode(frame);
    if (channels !== 4 || depth !== 8)
      throw new RangeError('Each frame must be an 8-bit RGBA PNG, as vorticityPng makes.');
    const size = `${width} × ${height}`;
    if (size !== (first ?? size))
      throw new RangeError(
        `A frame is ${size} pixels, but the first is ${first}. Give all pictures the same bounds and width.`,
      );
    gif.writeFrame(applyPalette(new Uint8Array(data), COLORS), width, height, {
      palette: first ? undefined : COLORS,
      delay,
    });
    first = size;
  }
  if (!first) throw new RangeError('An animation needs at least one frame.');
  gif.finish();
  return gif.bytes();
}
