// Keeps moving points in the fluid. The exact flow would, but a finite step along a curved wall does not.
import { extentOf, padded, type Bounds } from '../../geometry/bounds.js';
import { gridPoints } from '../../geometry/grid.js';
import type { Vector } from '../../geometry/placement.js';
import { shortestImage } from '../../geometry/polygon.js';
import { Sides } from '../../geometry/sides.js';
import type { Boundary } from './boundary.js';

/** Moving points keep this fraction of a panel's length away from it: nearer, the logarithm at each corner would disturb them. */
const CLEARANCE = 0.02;
/** The mesh's wall nodes stand this fraction of a panel off the wall, so that rounding puts none of them inside it. */
const STANDOFF = 1e-4;
/** A point within this fraction of a panel's length is on it, so that coordinates rounded to single precision are. */
const ON_WALL = 1e-5;
/** Cells about as wide as a panel of a coarse wall, so that only points beside a wall are searched. */
const GRID_SIDE = 96;

const cellOf = (fraction: number): number =>
  Math.max(0, Math.min(GRID_SIDE - 1, Math.floor(fraction * GRID_SIDE)));

interface Contact {
  panel: number;
  foot: Vector;
  distance: number;
}

export class WallCollision {
  private readonly sides: Sides;
  private readonly longest: number;
  /** For each cell of a grid over the walls, a distance within which no point of the cell comes near them. */
  private readonly wallDistances: Float64Array;
  private readonly box: Bounds;

  constructor(private readonly boundary: Boundary) {
    this.sides = boundary.sides;
    this.longest = Math.max(...boundary.lengths);
    const { points } = boundary.loops;
    const { period } = boundary;
    const box = padded(boundary.bounds, extentOf(boundary.bounds) / 4);
    if (period) [box[0], box[2]] = [-period / 2, period / 2];
    this.box = box;
    // A point is within half a diagonal of its cell's centre, and a panel within about half its length of a node.
    const slack = Math.hypot(box[2] - box[0], box[3] - box[1]) / (2 * GRID_SIDE) + 0.6 * this.longest;
    const centers = gridPoints({ bounds: box, columns: GRID_SIDE, rows: GRID_SIDE });
    this.wallDistances = new Float64Array(GRID_SIDE * GRID_SIDE).map((_, cell) => {
      let squared = Infinity;
      for (let i = 0; i < points.length; i += 2)
        squared = Math.min(
          squared,
          shortestImage(points[i] - centers[2 * cell], period) ** 2 +
            (points[i + 1] - centers[2 * cell + 1]) ** 2,
        );
      return Math.sqrt(squared) - slack;
    });
  }

  /** A point just off each node, on the side of the fluid. */
  wallNodes(): Float64Array {
    const { boundary } = this;
    const { points, next } = boundary.loops;
    const wallNodes = points.slice();
    next.forEach((b, a) => {
      const [before, after] = [boundary.normal(a), boundary.normal(b)];
      const [x, y] = [before[0] + after[0], before[1] + after[1]];
      const scale = (STANDOFF * Math.min(boundary.lengths[a], boundary.lengths[b])) / Math.hypot(x, y);
      wallNodes[2 * b] += scale * x;
      wallNodes[2 * b + 1] += scale * y;
    });
    return wallNodes;
  }

  /** Tells `put` of a place just inside the mesh for each point that is on a wall, as far as a polygon can tell. */
  onMesh(points: Float64Array, put: (index: number, place: Vector) => void): void {
    const { lengths, sides } = this.boundary;
    for (let i = 0; i < points.length; i += 2) {
      const [x, y] = [points[i], points[i + 1]];
      if (this.wallDistanceAt(x, y) > 0) continue;
      const contact = this.nearest(this.around(x, y, CLEARANCE * this.longest), x, y);
      if (!contact) continue;
      const { panel, distance } = contact;
      if (distance > (this.boundary.isSolid(x, y) ? CLEARANCE : 2 * STANDOFF) * lengths[panel]) continue;
      const fraction = sides.nearestFraction(panel, x, y);
      const inset = Math.max(4 * STANDOFF, Math.min(1 - 4 * STANDOFF, fraction));
      const foot = sides.pointNear(panel, inset, x);
      put(i, this.pushed(panel, ...foot, 2 * STANDOFF));
    }
  }

  /** Whether a point is in the fluid and not too near a wall. */
  isClear(x: number, y: number): boolean {
    return !this.boundary.isSolid(x, y) && !this.contactAt(x, y);
  }

  /** The point itself if it is clear; one moved into the fluid if it is on a wall or within a panel's length behind it. */
  cleared(x: number, y: number): Vector | undefined {
    const behind = this.boundary.isSolid(x, y)
      ? this.nearest(this.around(x, y, this.longest), x, y)
      : undefined;
    let point: Vector = behind ? this.pushed(behind.panel, x, y) : [x, y];
    // In a corner, one wall pushes the point toward the other.
    for (let round = 0, contact; round < 4 && (contact = this.contactAt(...point)); round++)
      point = this.parted(contact, ...point);
    return this.isClear(...point) ? point : undefined;
  }

  /** Whether a point is in the fluid, or on a wall as far as a polygon can tell. */
  admits(x: number, y: number): boolean {
    if (!this.boundary.isSolid(x, y)) return true;
    const contact = this.nearest(this.around(x, y, this.longest), x, y);
    return contact !== undefined && contact.distance < CLEARANCE * this.boundary.lengths[contact.panel];
  }

  /**
   * The panels that a point is on: two at a node, and none off the walls. A no-slip wall's panels may leave its polygon,
   * whose points are then just behind them.
   */
  panelsAt(x: number, y: number): number[] {
    const { boundary } = this;
    const panels = this.around(x, y, ON_WALL * this.longest).filter(
      (panel) => (this.nearest([panel], x, y) as Contact).distance < ON_WALL * boundary.lengths[panel],
    );
    if (panels.length > 0 || this.wallDistanceAt(x, y) > 0 || !boundary.isSolid(x, y)) return panels;
    const contact = this.nearest(this.around(x, y, CLEARANCE * this.longest), x, y);
    const isBehind =
      contact &&
      boundary.isNoSlipAt(contact.panel) &&
      contact.distance < CLEARANCE * boundary.lengths[contact.panel];
    return isBehind ? [contact.panel] : [];
  }

  /** Tells `put` of a better end wherever the way from `from`, which is clear, to `to` ends in or goes through a solid. */
  confine(
    from: Float64Array,
    to: Float64Array,
    put: (index: number, end: Vector) => void,
    isExempt?: Uint8Array,
  ): void {
    for (let i = 0; i < to.length; i += 2) {
      if (isExempt?.[i >> 1]) continue;
      const x = from[i],
        y = from[i + 1];
      const way = Math.sqrt((to[i] - x) ** 2 + (to[i + 1] - y) ** 2);
      if (way === 0 || way < this.wallDistanceAt(x, y) || this.passesClear(x, y, to[i], to[i + 1])) continue;
      put(i, this.cleared(...this.stopped(x, y, to[i], to[i + 1])) ?? [x, y]);
    }
  }

  /** The distance to the nearest panel within reach, and that panel. If there is none, a distance that is at most the true one. */
  gapAt(x: number, y: number, reach: number): { distance: number; panel?: number } {
    const least = this.wallDistanceAt(x, y);
    const contact = least < reach && this.nearest(this.around(x, y, reach), x, y);
    return contact && contact.distance < reach ? contact : { distance: Math.max(least, reach) };
  }

  /** Whether a way stays well in front of every panel near it, as nearly all in a boundary layer do. That takes one search. */
  private passesClear(fromX: number, fromY: number, x: number, y: number): boolean {
    const { lengths, sides } = this.boundary;
    const { ends } = sides;
    const reach = CLEARANCE * this.longest;
    const box = {
      minX: Math.min(fromX, x) - reach,
      minY: Math.min(fromY, y) - reach,
      maxX: Math.max(fromX, x) + reach,
      maxY: Math.max(fromY, y) + reach,
    };
    return !sides.index.some(box, (a) => {
      const sign = this.boundary.signAt(a);
      const normalX = sign * (ends[4 * a + 3] - ends[4 * a + 1]),
        normalY = sign * (ends[4 * a] - ends[4 * a + 2]);
      const least = CLEARANCE * lengths[a] ** 2,
        startX = ends[4 * a] - (sides.imageOf(a, fromX) - fromX);
      return !(
        (fromX - startX) * normalX + (fromY - ends[4 * a + 1]) * normalY > least &&
        (x - startX) * normalX + (y - ends[4 * a + 1]) * normalY > least
      );
    });
  }

  /** A distance within which no wall comes near a point. Beside a wall it is not positive. */
  private wallDistanceAt(givenX: number, y: number): number {
    const x = shortestImage(givenX, this.sides.period);
    const [minX, minY, maxX, maxY] = this.box;
    const cell = cellOf((y - minY) / (maxY - minY)) * GRID_SIDE + cellOf((x - minX) / (maxX - minX));
    return Math.max(minX - x, x - maxX, minY - y, y - maxY, this.wallDistances[cell]);
  }

  /** The end of a way, or the nearest point on the face that it ran into. A chord that only cuts a bend is let through. */
  private stopped(fromX: number, fromY: number, x: number, y: number): Vector {
    const { boundary } = this;
    const hits = this.sides.crossedBy(fromX, fromY, x, y);
    if (hits.length === 0) return [x, y];
    const [[fraction, entry], exit] = hits.sort((p, q) => p[0] - q[0]);
    const [nx, ny] = boundary.normal(entry);
    const agreement = (panel: number): number =>
      boundary.normal(panel)[0] * nx + boundary.normal(panel)[1] * ny;
    if (hits.length === 2 && agreement(exit[1]) > 0) return [x, y];
    const faces = this.around(x, y, (1 - fraction) * Math.hypot(x - fromX, y - fromY)).filter(
      (panel) => agreement(panel) > 0,
    );
    return this.pushed((this.nearest([entry, ...faces], x, y) as Contact).panel, x, y);
  }

  private contactAt(x: number, y: number): Contact | undefined {
    const near = this.around(x, y, CLEARANCE * this.longest).map(
      (panel) => this.nearest([panel], x, y) as Contact,
    );
    // Short of the full clearance, so that a point which was just put back is not in contact again.
    return near.find(({ panel, distance }) => distance < 0.6 * CLEARANCE * this.boundary.lengths[panel]);
  }

  private around(x: number, y: number, reach: number): number[] {
    return this.sides.around(x, y, reach);
  }

  private nearest(panels: number[], x: number, y: number): Contact | undefined {
    const { sides } = this;
    let best: Contact | undefined;
    for (const panel of panels) {
      const foot = sides.pointNear(panel, sides.nearestFraction(panel, x, y), x);
      const distance = Math.hypot(foot[0] - x, foot[1] - y);
      if (!best || distance < best.distance) best = { panel, foot, distance };
    }
    return best;
  }

  /** The point moved along a panel's normal until it has its clearance. Different points stay different. */
  private pushed(panel: number, x: number, y: number, clearance = CLEARANCE): Vector {
    const { points } = this.boundary.loops;
    const [nx, ny] = this.boundary.normal(panel);
    const shift =
      clearance * this.boundary.lengths[panel] -
      (this.sides.imageOf(panel, x) - points[2 * panel]) * nx -
      (y - points[2 * panel + 1]) * ny;
    return [x + shift * nx, y + shift * ny];
  }

  /** A point in the fluid goes straight away from its contact, which may be a corner or the far face of a thin edge. */
  private parted({ panel, foot, distance }: Contact, x: number, y: number): Vector {
    const stretch = (CLEARANCE * this.boundary.lengths[panel]) / distance;
    if (stretch > 1e6 || this.boundary.isSolid(x, y)) return this.pushed(panel, x, y);
    return [foot[0] + stretch * (x - foot[0]), foot[1] + stretch * (y - foot[1])];
  }
}
