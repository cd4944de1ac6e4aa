// The region that a picture shows by default.
import type { Quantity } from '../analysis/quantities.js';
import { isChannel } from '../bodies/geometry/checked-wall.js';
import {
  boundsOf,
  centerOf,
  checkBounds,
  extentOf,
  padded,
  unionOf,
  type Bounds,
} from '../geometry/bounds.js';
import type { Periodicity } from '../geometry/periodicity.js';
import { farthestFrom } from '../geometry/polygon.js';
import { largestMagnitude } from '../numerics/arrays.js';
import { checkInteger } from '../numerics/checks.js';
import { Simulation } from '../simulation/simulation.js';
import type { Contents } from './scene.js';

/** The default view holds the vertices above this fraction of the largest |ω|. */
const VISIBLE = 0.01;
/** A view that follows a body reaches this many times as far as the body does, which shows its near wake. */
const ROUND_FOLLOWED = 6;

/** Where a scalar differs from its values at both the top and the bottom of the mesh. */
function scalarBounds(flow: Simulation, name: string, points: Float64Array): Bounds {
  const values = flow.scalar(name, points);
  const [, minY, , maxY] = boundsOf(points);
  const outside = [minY, maxY].map((y) => values.find((_, v) => points[2 * v + 1] === y) as number);
  const threshold = VISIBLE * largestMagnitude(values.map((value) => value - outside[0]));
  return boundsOf(
    points.filter((_, i) => outside.every((value) => Math.abs(values[i >> 1] - value) > threshold)),
  );
}

/** The bounds of all that a picture would show; not finite if there is nothing. */
export function visibleBounds(
  { flow, points: particles, vorticity, mesh, patches = [], walls = [], tracers = [], range }: Contents,
  quantity: Quantity = 'vorticity',
): Bounds {
  const parts = [boundsOf(tracers), ...[...patches, ...walls].map(({ points }) => boundsOf(points))];
  const carriers = mesh?.points ?? new Float64Array(particles ?? []);
  const values = mesh?.vorticity ?? vorticity(carriers);
  const threshold = VISIBLE * (range ?? largestMagnitude(values));
  const visible = carriers.filter((_, i) => Math.abs(values[i >> 1]) >= threshold);
  const isScalar = flow instanceof Simulation && flow.scalarNames.includes(quantity);
  if (isScalar) parts.push(scalarBounds(flow, quantity, carriers));
  if (!isScalar || threshold > 0) parts.push(boundsOf(visible.length > 4 || range ? visible : carriers));
  return unionOf(parts);
}

/** The cell; of a strip, what is visible with a margin, and at least half as high as wide. It shows a thin band of any wall that spans it. */
function periodicView(periodicity: Periodicity, visible: Bounds): Bounds {
  const [width] = periodicity.lengths;
  const [, y] = extentOf(visible) >= 0 ? centerOf(visible) : [0, 0];
  const view = periodicity.fluidCell(
    unionOf([padded(visible, 0.05 * width), padded([0, y, 0, y], width / 4)]),
  );
  const band = 0.03 * Math.min(width, 2 * (view[3] - view[1]));
  const [below, above] = periodicity.isClosed.map((isClosed) => (isClosed ? band : 0));
  return [view[0], view[1] - below, view[2], view[3] + above];
}

/** A view of the vorticity with a margin, at most twice as wide as high or high as wide. */
export function defaultView(contents: Contents, quantity?: Quantity): Bounds {
  const tight = visibleBounds(contents, quantity);
  if (contents.periodicity) return periodicView(contents.periodicity, tight);
  if (!(extentOf(tight) >= 0)) return [-1, -1, 1, 1];
  const extent = extentOf(tight) || 1;
  const [x, y] = centerOf(tight);
  return unionOf([padded(tight, 0.15 * extent), padded([x, y, x, y], 0.325 * extent)]);
}

/** The view of a wall at its present place, from that of the place where it was given. By default it is a square round the wall. */
export function followingView({ flow, walls = [] }: Contents, wall: number, given?: Bounds): Bounds {
  if (!(flow instanceof Simulation) || walls.length === 0)
    throw new TypeError('follow needs a Simulation with walls.');
  const { points, pivot = centerOf(boundsOf(points)) } =
    walls[checkInteger('follow', wall, 0, walls.length - 1)];
  const { x, y } = flow.poses()[wall];
  if (given !== undefined)
    return checkBounds('bounds', given).map((side, k) => side + (k & 1 ? y : x)) as Bounds;
  const size = walls[wall].fluid === 'inside' ? 1.03 : ROUND_FOLLOWED;
  return padded([pivot[0], pivot[1], pivot[0], pivot[1]], size * farthestFrom(points, pivot));
}

/** A view of a flow's container or channel, which it never leaves; nothing without one, or if that moves. */
export function containerView({ walls = [], periodicity }: Contents): Bounds | undefined {
  if (periodicity && isChannel(walls)) return periodicView(periodicity, [0, 0, 0, 0]);
  const container = walls.find(({ fluid, motion, free }) => fluid === 'inside' && !motion && !free);
  const bounds = container && boundsOf(container.points);
  return bounds && padded(bounds, 0.03 * extentOf(bounds));
}
