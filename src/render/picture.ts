import { checkBounds, type Bounds } from '../geometry/bounds.js';
import { gridPoints, type Grid } from '../geometry/grid.js';
import type { Mesh } from '../mesh/mesh.js';
import { largestMagnitude } from '../numerics/arrays.js';
import { checkChoice, checkInteger, checkOptions, checkPositive } from '../numerics/checks.js';
import { areaOf, drawAxes, drawMargins, linearAxis } from './axes.js';
import { imageUrl, palette } from './colors.js';
import {
  drawDots,
  drawLoops,
  drawMesh,
  drawSolids,
  levelCurves,
  levelsBetween,
  pathThrough,
  type View,
} from './overlays.js';
import { svgToPng } from './raster.js';
import { contentsOf, defaultView, type Contents, type Scene } from './scene.js';
import { element, INK, label, page, pixels, stroke, timeLabel } from './svg.js';

/** Options of a picture of the vorticity. */
export interface PictureOptions {
  /** The region shown. By default it fits the vorticity. */
  bounds?: Bounds;
  /** The picture's width in pixels, from 100 to 2,400. Default 720. */
  width?: number;
  /** The colours run from −range to range. Default: the largest |ω|, or with no-slip walls that of the vortices they shed. */
  range?: number;
  /** Written above the picture. */
  title?: string;
  /** Whether to draw the triangles, or a particle method's particles. Default false. */
  mesh?: boolean;
  /** The number of streamlines, up to 200. Default 0. */
  streamlines?: number;
  /** The number of vorticity contours between −range and range, up to 200. Default 0. */
  contours?: number;
}

const WIDTH = 720;
const [LEFT, TOP, SIDE] = [72, 40, 540];

/** Draws the vorticity of a flow or mesh, with axes, a colour bar and the time. Returns the bytes of a PNG file. */
export function vorticityPng(source: Scene | Mesh, options: PictureOptions = {}): Uint8Array {
  return svgToPng(vorticitySvg(source, options));
}

/** The picture of {@link vorticityPng} as an SVG document, in which lines and text stay sharp in print. */
export function vorticitySvg(source: Scene | Mesh, options: PictureOptions = {}): string {
  checkOptions('The picture', options, [
    'bounds',
    'width',
    'range',
    'title',
    'mesh',
    'streamlines',
    'contours',
  ]);
  const contents = contentsOf(source);
  const { bounds = defaultView(contents), width = WIDTH, title = '', mesh = false } = options;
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
  const view: View = (points, i) => `${pixels(x.scale(points[2 * i]))} ${pixels(y.scale(points[2 * i + 1]))}`;

  const [columns, rows] = [across, up].map((length) => Math.ceil(length * zoom));
  const grid = { bounds, columns, rows };
  const values = contents.vorticity(gridPoints(grid));
  const range = checkPositive(
    'range',
    options.range ??
      contents.range ??
      (Math.max(largestMagnitude(values), largestMagnitude(contents.mesh?.vorticity ?? [])) || 1),
  );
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
    !mesh ? '' : contents.mesh ? drawMesh(contents.mesh, view) : drawDots(contents.points ?? [], view),
    stroke(
      levelCurves(
        grid,
        values,
        levelsBetween(-range, range, contours).filter((level) => Math.abs(level) > 1e-9 * range),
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
    drawLoops(contents.patches?.map(({ points }) => points) ?? [], view, 'none'),
    drawSolids(contents.walls ?? [], bounds, view),
    ...(contents.sheets ?? []).map(({ points, closed }) =>
      stroke(pathThrough(points, view) + (closed ? 'Z' : ''), INK, 0.9),
    ),
    drawDots(contents.tracers ?? [], view),
    drawMargins(x, y, WIDTH, height),
    drawAxes(x, y, 'x', 'y'),
    drawColorBar(left + across + 18, barHeight, range),
    label(title, LEFT, TOP - 14, 'start', { 'font-size': 15 }),
    timeLabel(contents.time, Math.max(left + across, LEFT + SIDE / 2) - 6, TOP - 14),
  );
}

function drawStreamlines(contents: Contents, grid: Grid, count: number, view: View): string {
  if (count === 0) return '';
  const psi = contents.streamFunction(gridPoints(grid));
  const levels = levelsBetween(
    psi.reduce((a, b) => Math.min(a, b)),
    psi.reduce((a, b) => Math.max(a, b)),
    count,
  );
  return stroke(levelCurves(grid, psi, levels, view), INK, 0.8, { 'stroke-opacity': 0.55 });
}

function drawColorBar(left: number, height: number, range: number): string {
  const area = { x: left, y: TOP, width: 16, height };
  const { scale, ticks } = linearAxis([-range, range], [TOP + height, TOP]);
  const ramp = palette.map((_, i) => (2 * i) / (palette.length - 1) - 1);
  return [
    element('image', { ...area, preserveAspectRatio: 'none', href: imageUrl(ramp, 1, 1) }),
    element('rect', { ...area, fill: 'none', stroke: INK }),
    ...ticks.map(
      ([value, text]) =>
        stroke(`M${left + 16} ${pixels(scale(value))}h4`, INK, 1) +
        label(text, left + 24, scale(value) + 4.5, 'start'),
    ),
    label('ω', left + 8, TOP - 14, 'middle', { 'font-size': 15 }),
  ].join('');
}
