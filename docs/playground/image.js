// A quantity of the flow as coloured pixels.
import { rgb } from 'd3-color';
import { interpolateBrBG, interpolateYlGnBu } from 'd3-scale-chromatic';
import { gridPoints, sampleFlow } from '../../build/index.js';
import { palette } from '../../build/render/colors.js';
import { rangeOf } from './presets.js';

function paletteOf(interpolate) {
  return palette.map((_, i) => {
    const { r, g, b } = rgb(interpolate(i / (palette.length - 1)));
    return [r, g, b];
  });
}

/** Neither dye nor speed should be taken for vorticity. The speed is smooth, and costs a sum at each pixel. */
const LOOKS = {
  vorticity: { colors: palette, pixels: 160_000 },
  dye: { colors: paletteOf(interpolateBrBG), pixels: 160_000 },
  speed: { colors: paletteOf((fraction) => interpolateYlGnBu(0.85 * fraction)), pixels: 20_000 },
};

export function imageOf(flow, quantity, view) {
  const { colors, pixels } = LOOKS[quantity];
  const { bounds } = view;
  const sides = [bounds[2] - bounds[0], bounds[3] - bounds[1]];
  const spacing = Math.sqrt((sides[0] * sides[1]) / pixels);
  const [columns, rows] = sides.map((side) => Math.round(side / spacing));
  const [low, high] = rangeOf(quantity, view);
  const image = new ImageData(columns, rows);
  image.data.fill(255);
  sampleFlow(flow, quantity, gridPoints({ bounds, columns, rows })).forEach((value, i) => {
    const fraction = Math.max(0, Math.min(1, (value - low) / (high - low)));
    image.data.set(colors[Math.round((colors.length - 1) * fraction)], 4 * i);
  });
  return image;
}
