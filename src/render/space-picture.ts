import { interpolateViridis } from 'd3-scale-chromatic';
import { boundsOf, centerOf, extentOf } from '../geometry/bounds.js';
import {
  checkBetween,
  checkFinite,
  checkInteger,
  checkOptions,
  checkPoints,
  show,
} from '../numerics/checks.js';
import type { SpaceGeometry } from '../particles/space/space-flow.js';
import type { TetrahedralGeometry } from '../tetrahedra/simulation.js';
import { isosurfaceOf } from './isosurface.js';
import { svgToPng } from './raster.js';
import { element, INK, label, page, pixels, stroke, timeLabel } from './svg.js';

/** What a picture in space shows. Any flow in space is such a scene. */
export interface SpaceScene {
  /** Written above the picture. */
  readonly time?: number;
  /** Its lines are drawn, and any point that is on none. */
  readonly geometry: Pick<SpaceGeometry, 'points' | 'lines'>;
  /** The radius of a sphere about the origin, which is drawn and veils what is behind it. */
  readonly radius?: number;
}

/** Options of {@link spacePng}. */
export interface SpacePictureOptions {
  /** The viewer's angle round the z axis, from x. Default −1. */
  azimuth?: number;
  /** The viewer's angle above the plane z = 0. Default 0.4. */
  elevation?: number;
  /** Tetrahedra are shown by the surface on which |ω| is this fraction of its largest value. Default 0.5. */
  level?: number;
  /** The picture's width in pixels, from 100 to 2,400. Default 720. */
  width?: number;
  /** Written above the picture. */
  title?: string;
}

const [WIDTH, HEIGHT, SIDE] = [720, 680, 600];
/** Lines are drawn from back to front in this many layers, each in the colour of its depth. */
const LAYERS = 48;

/** Lines, and the points that are on none, by their depth. */
function layered(
  places: number[][],
  lines: Uint32Array,
  [farthest, nearest]: number[],
  onPage: (place: number[]) => string,
): string[] {
  const layers = new Array<string>(LAYERS).fill('');
  const draw = (a: number, path: string): string =>
    (layers[
      Math.max(
        0,
        Math.min(LAYERS - 1, Math.floor((LAYERS * (places[a][2] - farthest)) / (nearest - farthest)) || 0),
      )
    ] += `M${onPage(places[a])}${path}`);
  for (let k = 0; k < lines.length; k += 2) draw(lines[k], `L${onPage(places[lines[k + 1]])}`);
  const joined = new Set(lines);
  places.forEach((_, i) => joined.has(i) || draw(i, 'm-0.6 0h1.2v0.6h-1.2z'));

  const thickness = places.length > 5000 ? 0.6 : 1.3;
  return layers.map((path, layer) =>
    stroke(path, interpolateViridis(0.85 * (1 - layer / LAYERS)), thickness, { 'stroke-linecap': 'round' }),
  );
}

/** From the viewer's upper left, in the picture's axes. */
const LIGHT = [-0.35, 0.5, 0.79];

/** Polygons from back to front, each as bright as it faces the light. */
function shaded(polygons: number[][][], onPage: (place: number[]) => string): string[] {
  const depthOf = (polygon: number[][]): number =>
    polygon.reduce((sum, [, , depth]) => sum + depth / polygon.length, 0);
  return polygons
    .toSorted((a, b) => depthOf(a) - depthOf(b))
    .map((polygon) => {
      const [u, v] = [
        polygon[2].map((x, k) => x - polygon[0][k]),
        (polygon[3] ?? polygon[0]).map((x, k) => x - polygon[1][k]),
      ];
      const normal = [1, 2, 0].map((k) => u[k] * v[(k + 1) % 3] - u[(k + 1) % 3] * v[k]);
      const light =
        (Math.sign(normal[2]) * normal.reduce((sum, x, k) => sum + x * LIGHT[k], 0)) /
          Math.hypot(...normal) || 0;
      const color = interpolateViridis(0.15 + 0.6 * Math.max(0, light));
      return stroke(`M${polygon.map(onPage).join('L')}z`, color, 0.6, { fill: color });
    });
}

/**
 * Draws a flow in space in parallel projection: particles darker where they are nearer, and tetrahedra by a lit surface
 * of |ω|. Returns the bytes of a PNG file.
 */
export function spacePng(
  scene:
    | SpaceScene
    | {
        /** Written above the picture. */ readonly time?: number;
        /** As a `TetrahedralSimulation` has it. */ readonly geometry: TetrahedralGeometry;
      },
  options: SpacePictureOptions = {},
): Uint8Array {
  checkOptions('spacePng', options, ['azimuth', 'elevation', 'level', 'width', 'title']);
  const { geometry, time } = scene ?? {};
  if (!geometry) throw new TypeError(`spacePng needs a flow in space, but got ${show(scene)}.`);
  const { radius = 0 } = scene as SpaceScene;
  const { azimuth = -1, elevation = 0.4, level = 0.5, width = WIDTH, title = '' } = options;
  const [cosA, sinA, cosE, sinE] = Object.entries({ azimuth, elevation }).flatMap(([name, angle]) => [
    Math.cos(checkFinite(name, angle)),
    Math.sin(angle),
  ]);
  const project = (x: number, y: number, z: number): number[] => [
    y * cosA - x * sinA,
    z * cosE - (x * cosA + y * sinA) * sinE,
    z * sinE + (x * cosA + y * sinA) * cosE,
  ];
  const { points } = geometry;
  const places = Array.from({ length: checkPoints('points', points, 3) }, (_, i) =>
    project(points[3 * i], points[3 * i + 1], points[3 * i + 2]),
  );

  const bounds = boundsOf(radius ? [-radius, -radius, radius, radius] : places.flatMap(([x, y]) => [x, y]));
  const [middleX, middleY] = centerOf(bounds);
  const unit = SIDE / (extentOf(bounds) || 1);
  const [farthest, , nearest] = radius ? bounds : boundsOf(places.flatMap(([, , depth]) => [depth, 0]));
  const onPage = ([x, y]: number[]): string =>
    `${pixels(WIDTH / 2 + unit * (x - middleX))} ${pixels(HEIGHT - 25 - SIDE / 2 - unit * (y - middleY))}`;
  const strokes =
    'tetrahedra' in geometry
      ? shaded(
          isosurfaceOf(geometry, checkBetween('level', level, 0, 1)).map((polygon) =>
            polygon.map(([x, y, z]) => project(x, y, z)),
          ),
          onPage,
        )
      : layered(places, geometry.lines, [farthest, nearest], onPage);
  if (radius)
    strokes.splice(
      LAYERS / 2,
      0,
      element('circle', {
        cx: WIDTH / 2,
        cy: HEIGHT - 25 - SIDE / 2,
        r: SIDE / 2,
        fill: '#f2f0ee',
        'fill-opacity': 0.75,
        stroke: INK,
        'stroke-width': 0.7,
      }),
    );
  const axes = ['x', 'y', 'z'].map((name, k) => {
    const [dx, dy] = project(Number(k === 0), Number(k === 1), Number(k === 2));
    return (
      stroke(`M50 ${HEIGHT - 45}l${pixels(28 * dx)} ${pixels(-28 * dy)}`, INK, 1) +
      label(name, 50 + 38 * dx, HEIGHT - 41 - 38 * dy, 'middle')
    );
  });
  const zoom = checkInteger('width', width, 100, 2400) / WIDTH;
  return svgToPng(
    page(
      WIDTH,
      HEIGHT,
      zoom,
      ...strokes,
      ...axes,
      label(title, 24, 28, 'start', { 'font-size': 15 }),
      timeLabel(time, WIDTH - 24, 28),
    ),
  );
}
