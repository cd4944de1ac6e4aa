import type { Quantity } from '../analysis/quantities.js';
import { checkBounds, type Bounds } from '../geometry/bounds.js';
import { gridPoints, type Grid } from '../geometry/grid.js';
import type { Mesh } from '../mesh/mesh.js';
import { concatenate } from '../numerics/arrays.js';
import { checkChoice, checkInteger, checkOptions } from '../numerics/checks.js';
import { areaOf, drawAxes, drawMargins, linearAxis } from './axes.js';
import { imageUrl, palette, type ColorRange } from './colors.js';
import {
  drawDots,
  drawLoops,
  drawMesh,
  drawSolids,
  imageProjections,
  levelCurves,
  levelsBetween,
  pathThrough,
  type Projection,
} from './overlays.js';
import { svgToPng } from './raster.js';
import { contentsOf, type Contents, type Scene } from './scene.js';
import { colorRangeOf, labelOf, valuesOf, type GridValues } from './shading.js';
import { element, INK, label, page, pixels, stroke, timeLabel } from './svg.js';
import { defaultView, followingView } from './view.js';

/** Options of a picture of a flow. */
export interface PictureOptions {
  /** What the colours show: a quantity, a scalar's name, or your own values. Default `'vorticity'`, the only one over which tracers are drawn. */
  quantity?: Quantity | GridValues;
  /** The region shown. By default it fits the vorticity, or a periodic cell. */
  bounds?: Bounds;
  /**
   * The index of a wall that the picture follows. `bounds` are then for that wall at the place where it was given, and
   * shift with it.
   */
  follow?: number;
  /** The picture's width in pixels, from 100 to 2,400. Default 720. */
  width?: number;
  /**
   * The colours run from −range to range, or between two values. By default they fit the values; with no-slip walls
   * they fit the vortices that the walls shed.
   */
  range?: number | [low: number, high: number];
  /** A title to write above the picture. */
  title?: string;
  /** Whether to draw the triangles, or a particle method's particles. Default false. */
  mesh?: boolean;
  /** The number of streamlines, up to 200. Default 0. */
  streamlines?: number;
  /** The number of the quantity's contours within the range, up to 200. Default 0. */
  contours?: number;
}

const WIDTH = 720;
const [LEFT, TOP, SIDE] = [72, 40, 540];

/**
 * Draws the vorticity of a flow or mesh, or another `quantity`, with axes, a colour bar and the time. Returns the bytes of a PNG file.
 *
 * @example
 * ```ts
 * import { writeFileSync } from 'node:fs';
 * import { lambDipole, Simulation } from 'trivortex';
 * import { vorticityPng } from 'trivortex/render';
 *
 * const flow = new Simulation({ field: lambDipole(), accuracy: 0.01 });
 * writeFileSync('dipole.png', vorticityPng(flow, { streamlines: 20, title: 'A dipole' }));
 * ```
 */
export function vorticityPng(source: Scene | Mesh, options: PictureOptions = {}): Uint8Array {
  return svgToPng(vorticitySvg(source, options));
}

/** The picture of {@link vorticityPng} as an SVG document, in which lines and text stay sharp in print. */
export function vorticitySvg(source: Scene | Mesh, options: PictureOptions = {}): string {
  checkOptions('The picture', options, [
    'quantity',
    'bounds',
    'follow',
    'width',
    'range',
    'title',
    'mesh',
    'streamlines',
    'contours',
  ]);
  const contents = contentsOf(source);
  const { quantity = 'vorticity' } = options;
  const isNamed = typeof quantity === 'string';
  const { follow, width = WIDTH, title = '', mesh = false } = options;
  const chosen = follow === undefined ? options.bounds : followingView(contents, follow, options.bounds);
  const bounds =
    chosen === undefined ? (isNamed ? defaultView(contents, quantity) : quantity?.grid?.bounds) : chosen;
  const [minX, minY, maxX, maxY] = checkBounds('bounds', bounds);
  const zoom = checkInteger('width', width, 100, 2400) / WIDTH;
  checkChoice('mesh', mesh, [true, false]);

  const [streamlines, contours] = (['streamlines', 'contours'] as const).map((name) =>
    checkInteger(name, options[name] ?? 0, 0, 200),
  );

  const unit = SIDE / Math.max(maxX - minX, maxY - minY);
  const [across, up] = [maxX - minX, maxY - minY].map((length) => Math.max(1, Math.round(length * unit)));
  const left = LEFT + Math.round((SIDE - across) / 2);
  const x = linearAxis([minX, maxX], [left, left + across]);
  const y = linearAxis([minY, maxY], [TOP + up, TOP]);
  const view: Projection = (points, i) =>
    `${pixels(x.scale(points[2 * i]))} ${pixels(y.scale(points[2 * i + 1]))}`;

  const [columns, rows] = [across, up].map((length) => Math.ceil(length * zoom));
  const grid = { bounds, columns, rows };
  const values = valuesOf(contents, quantity, gridPoints(grid));
  const range = colorRangeOf(contents, quantity, values, options.range);
  /** Draws something once for each of its periodic images that is in sight. */
  const repeat = (points: ArrayLike<number>, draw: (view: Projection) => string): string =>
    imageProjections(view, points, bounds, contents.periodicity).map(draw).join('');
  const { mesh: triangles, patches = [], tracers = [] } = contents;
  const barHeight = Math.max(up, 120);
  const height = TOP + barHeight + 52;
  return page(
    WIDTH,
    height,
    zoom,
    element('image', {
      ...areaOf(x, y),
      preserveAspectRatio: 'none',
      href: imageUrl(values, columns, range),
    }),
    !mesh
      ? ''
      : triangles
        ? repeat(triangles.points, (image) => drawMesh(triangles, image))
        : drawDots(contents.points ?? [], view),
    stroke(
      levelCurves(
        grid,
        values,
        levelsBetween(...range, contours).filter((level) => Math.abs(level) > 1e-9 * (range[1] - range[0])),
        view,
      ),
      INK,
      0.7,
    ),
    drawStreamlines(
      contents,
      { bounds, columns: Math.ceil(across / 3), rows: Math.ceil(up / 3) },
      streamlines,
      view,
    ),
    repeat(concatenate(patches.map(({ points }) => points)), (image) =>
      drawLoops(
        patches.map(({ points }) => points),
        image,
        'none',
      ),
    ),
    drawSolids(contents.walls ?? [], bounds, view, contents.periodicity),
    ...(contents.sheets ?? []).map(({ points, closed }) =>
      stroke(pathThrough(points, view) + (closed ? 'Z' : ''), INK, 0.9),
    ),
    quantity === 'vorticity' ? repeat(tracers, (image) => drawDots(tracers, image)) : '',
    drawMargins(x, y, WIDTH, height),
    drawAxes(x, y, 'x', 'y'),
    drawColorBar(left + across + 18, barHeight, range, labelOf(quantity)),
    label(title, LEFT, TOP - 14, 'start', { 'font-size': 15 }),
    timeLabel(contents.time, Math.max(left + across, LEFT + SIDE / 2) - 6, TOP - 14),
  );
}

function drawStreamlines(contents: Contents, grid: Grid, count: number, view: Projection): string {
  if (count === 0) return '';
  const psi = contents.streamFunction(gridPoints(grid));
  const levels = levelsBetween(
    psi.reduce((a, b) => Math.min(a, b)),
    psi.reduce((a, b) => Math.max(a, b)),
    count,
  );
  return stroke(levelCurves(grid, psi, levels, view), INK, 0.8, { 'stroke-opacity': 0.55 });
}

function drawColorBar(left: number, height: number, range: ColorRange, name: string): string {
  const area = { x: left, y: TOP, width: 16, height };
  const { scale, ticks } = linearAxis(range, [TOP + height, TOP]);
  const ramp = palette.map((_, i) => range[0] + (i * (range[1] - range[0])) / (palette.length - 1));
  return [
    element('image', { ...area, preserveAspectRatio: 'none', href: imageUrl(ramp, 1, range) }),
    element('rect', { ...area, fill: 'none', stroke: INK }),
    ...ticks.map(
      ([value, text]) =>
        stroke(`M${left + 16} ${pixels(scale(value))}h4`, INK, 1) +
        label(text, left + 24, scale(value) + 4.5, 'start'),
    ),
    label(name, name.length > 2 ? left - 2 : left + 8, TOP - 14, name.length > 2 ? 'start' : 'middle', {
      // A letter is about 0.6 of the font's size wide, and a long name must fit the page.
      'font-size': Math.min(15, Math.floor((WIDTH - left) / (0.6 * name.length))),
    }),
  ].join('');
}
