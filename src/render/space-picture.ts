import { interpolateViridis } from 'd3-scale-chromatic';
import { boundsOf, centerOf, extentOf } from '../geometry/bounds.js';
import { checkFinite, checkInteger, checkOptions, checkPoints, show } from '../numerics/checks.js';
import type { SpaceGeometry } from '../particles/space/space-flow.js';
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
  /** The picture's width in pixels, from 100 to 2,400. Default 720. */
  width?: number;
  /** Written above the picture. */
  title?: string;
}

const [WIDTH, HEIGHT, SIDE] = [720, 680, 600];
/** Lines are drawn from back to front in this many layers, each in the colour of its depth. */
const LAYERS = 48;

/** Draws a flow in space in parallel projection, darker where it is nearer. Returns the bytes of a PNG file. */
export function spacePng(scene: SpaceScene, options: SpacePictureOptions = {}): Uint8Array {
  checkOptions('spacePng', options, ['azimuth', 'elevation', 'width', 'title']);
  const { geometry, radius = 0, time } = scene ?? {};
  if (!geometry) throw new TypeError(`spacePng needs a flow in space, but got ${show(scene)}.`);
  const { azimuth = -1, elevation = 0.4, width = WIDTH, title = '' } = options;
  const [cosA, sinA, cosE, sinE] = Object.entries({ azimuth, elevation }).flatMap(([name, angle]) => [
    Math.cos(checkFinite(name, angle)),
    Math.sin(angle),
  ]);
  const project = (x: number, y: number, z: number): number[] => [
    y * cosA - x * sinA,
    z * cosE - (x * cosA + y * sinA) * sinE,
    z * sinE + (x * cosA + y * sinA) * cosE,
  ];
  const { points, lines } = geometry;
  const places = Array.from({ length: checkPoints('points', points, 3) }, (_, i) =>
    project(points[3 * i], points[3 * i + 1], points[3 * i + 2]),
  );

  const bounds = boundsOf(radius ? [-radius, -radius, radius, radius] : places.flatMap(([x, y]) => [x, y]));
  const [middleX, middleY] = centerOf(bounds);
  const unit = SIDE / (extentOf(bounds) || 1);
  const [farthest, , nearest] = radius ? bounds : boundsOf(places.flatMap(([, , depth]) => [depth, 0]));
  const onPage = (i: number): string =>
    `${pixels(WIDTH / 2 + unit * (places[i][0] - middleX))} ${pixels(HEIGHT - 25 - SIDE / 2 - unit * (places[i][1] - middleY))}`;
  const layers = new Array<string>(LAYERS).fill('');
  const draw = (a: number, path: string): string =>
    (layers[
      Math.max(
        0,
        Math.min(LAYERS - 1, Math.floor((LAYERS * (places[a][2] - farthest)) / (nearest - farthest)) || 0),
      )
    ] += `M${onPage(a)}${path}`);
  for (let k = 0; k < lines.length; k += 2) draw(lines[k], `L${onPage(lines[k + 1])}`);
  const joined = new Set(lines);
  places.forEach((_, i) => joined.has(i) || draw(i, 'm-0.6 0h1.2v0.6h-1.2z'));

  const thickness = places.length > 5000 ? 0.6 : 1.3;
  const strokes = layers.map((path, layer) =>
    stroke(path, interpolateViridis(0.85 * (1 - layer / LAYERS)), thickness, { 'stroke-linecap': 'round' }),
  );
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
