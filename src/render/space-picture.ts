import { boundsOf, centerOf, extentOf } from '../geometry/bounds.js';
import { largestMagnitude } from '../numerics/arrays.js';
import { checkBetween, checkInteger, checkOptions, checkPoints, show } from '../numerics/checks.js';
import type { SpaceGeometry } from '../particles/space/space-flow.js';
import type { TetrahedralGeometry } from '../tetrahedra/simulation.js';
import { cameraAt } from './camera.js';
import { isosurfaceOf } from './isosurface.js';
import { svgToPng } from './raster.js';
import { drawParticles, drawSurface, LAYERS } from './space-marks.js';
import { element, INK, label, page, pixels, stroke, timeLabel } from './svg.js';

/** What a picture in space shows. Any flow in space is such a scene. */
export interface SpaceScene {
  /** The time, which is written above the picture. */
  readonly time?: number;
  /**
   * The points and lines to draw. A point that is on no line is drawn as a bead, whose area is in proportion to its
   * `strength`.
   */
  readonly geometry: Pick<SpaceGeometry, 'points' | 'lines'> & Partial<Pick<SpaceGeometry, 'arrays'>>;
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
  /** A title to write above the picture. */
  title?: string;
}

const [WIDTH, HEIGHT, SIDE] = [720, 680, 600];
/** The strongest bead's diameter, over the distance between points that were spread evenly on the page. */
const BEAD = 2.2;
const LARGEST_BEAD = 24;

/** The size of each point's `strength`, over the largest. */
function strengthsOf({ points, arrays }: SpaceScene['geometry']): number[] {
  const count = points.length / 3;
  const strength = arrays?.strength ?? new Float64Array(count).fill(1);
  const parts = strength.length / count;
  const sizes = Array.from({ length: count }, (_, i) =>
    Math.hypot(...strength.slice(parts * i, parts * (i + 1))),
  );
  const largest = largestMagnitude(sizes);
  return sizes.map((size) => size / largest || 0);
}

/**
 * Draws a flow in space in parallel projection: particles darker where they are nearer, and tetrahedra by a lit surface
 * of |ω|. Returns the bytes of a PNG file.
 */
export function spacePng(
  scene:
    | SpaceScene
    | {
        /** The time, which is written above the picture. */ readonly time?: number;
        /** The tetrahedra and their vorticity, as a `TetrahedralSimulation` gives them. */ readonly geometry: TetrahedralGeometry;
      },
  options: SpacePictureOptions = {},
): Uint8Array {
  checkOptions('spacePng', options, ['azimuth', 'elevation', 'level', 'width', 'title']);
  const { geometry, time } = scene ?? {};
  if (!geometry) throw new TypeError(`spacePng needs a flow in space, but got ${show(scene)}.`);
  const { radius = 0 } = scene as SpaceScene;
  const { azimuth = -1, elevation = 0.4, level = 0.5, width = WIDTH, title = '' } = options;
  const project = cameraAt(azimuth, elevation);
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
      ? drawSurface(
          isosurfaceOf(geometry, checkBetween('level', level, 0, 1)).map((polygon) =>
            polygon.map(([x, y, z]) => project(x, y, z)),
          ),
          onPage,
        )
      : drawParticles(
          {
            places,
            lines: geometry.lines,
            sizes: strengthsOf(geometry).map(Math.sqrt),
            diameter: Math.min(LARGEST_BEAD, (BEAD * SIDE) / Math.sqrt(places.length)),
          },
          [farthest, nearest],
          onPage,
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
