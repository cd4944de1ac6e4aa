// The collisions of all rigid parts at their poses. Each part is asked in its own coordinates.
import type { Vector } from '../../geometry/placement.js';
import { mapOf } from '../motion/mobility.js';
import { RigidMap, type Poses } from '../motion/rigid.js';
import type { RigidPart } from './rigid-parts.js';
import { WallCollision } from './wall-collision.js';

interface CollidingPart extends RigidPart {
  collision: WallCollision;
}

/** An image of a moving part is asked about points within this many periods of its reach, which no step's way exceeds beside a wall. */
const IMAGE_MARGIN = 0.25;

/** A part at its pose. With a period, a moving part has as many of these as it has images that may be near one point. */
class PlacedPart {
  /** @param window With a period: that, and the x from which one period is this image's share. */
  constructor(
    readonly part: CollidingPart,
    readonly map: RigidMap,
    private readonly window?: { period: number; from: number },
  ) {}

  /** What brings a point to this image. */
  shiftAt(x: number): number {
    const { window } = this;
    return window ? -window.period * Math.floor((x - window.from) / window.period) : 0;
  }

  source(x: number, y: number): Vector {
    return this.map.source(x + this.shiftAt(x), y);
  }

  /** @param guides The points whose shifts these take. */
  sources(points: Float64Array, guides = points, map = this.map): Float64Array {
    return map.sources(
      this.window ? points.map((value, i) => (i & 1 ? value : value + this.shiftAt(guides[i]))) : points,
    );
  }

  /** A place in the part's own coordinates, beside the point with this x. */
  point(place: Vector, x: number): Vector {
    const point = this.map.point(...place);
    return this.window ? [point[0] - this.shiftAt(x), point[1]] : point;
  }
}

function placed(part: CollidingPart, map: RigidMap, period: number): PlacedPart[] {
  const { mobility } = part.boundary.walls[0];
  if (!period || !mobility) return [new PlacedPart(part, map)];
  const length = Math.ceil((2 * mobility.reach) / period + 2 * IMAGE_MARGIN);
  const from = map.point(...mobility.pivot)[0] - (length * period) / 2;
  return Array.from({ length }, (_, k) => new PlacedPart(part, map, { period, from: from + k * period }));
}

/** The way from a node to the nearest other part. */
export interface NodeGap {
  /** Beyond the reach of the search, the true distance may be more. */
  distance: number;
  /** That part's nearest panel, or if none was within reach, its first. */
  panel: number;
  isExact: boolean;
}

export class PlacedCollision {
  private readonly images: PlacedPart[];

  private constructor(
    private readonly parts: readonly CollidingPart[],
    private readonly maps: readonly RigidMap[],
    private readonly period: number,
  ) {
    this.images = parts.flatMap((part, i) => placed(part, maps[i], period));
  }

  static of(parts: readonly RigidPart[], period: number): PlacedCollision {
    const colliding = parts.map((part) => ({ ...part, collision: new WallCollision(part.boundary) }));
    return new PlacedCollision(
      colliding,
      parts.map(() => RigidMap.IDENTITY),
      period,
    );
  }

  at(poses: Poses): PlacedCollision {
    const maps = this.parts.map(({ boundary, walls }) => mapOf(boundary.walls[0].mobility, poses[walls[0]]));
    return new PlacedCollision(this.parts, maps, this.period);
  }

  /** A point just off each node, on the side of the fluid. */
  wallNodes(): Float64Array {
    const all = new Float64Array(2 * this.parts.reduce((sum, { nodes }) => sum + nodes.length, 0));
    this.parts.forEach(({ collision, nodes }, part) =>
      this.maps[part]
        .points(collision.wallNodes())
        .forEach((coordinate, i) => (all[2 * nodes[i >> 1] + (i & 1)] = coordinate)),
    );
    return all;
  }

  /** A copy of the points in which those on a wall, as far as a polygon can tell, are just inside the mesh. */
  onMesh(points: ArrayLike<number>): Float64Array {
    const moved = new Float64Array(points);
    for (const image of this.images)
      image.part.collision.onMesh(image.sources(moved), (i, place) =>
        moved.set(image.point(place, moved[i]), i),
      );
    return moved;
  }

  /** Whether a point is in the fluid and not too near a wall. */
  isClear(x: number, y: number): boolean {
    return this.images.every((image) => image.part.collision.isClear(...image.source(x, y)));
  }

  /** The point itself if it is clear; one moved into the fluid if it is on a wall or within a panel's length behind it. */
  cleared(x: number, y: number): Vector | undefined {
    let point: Vector = [x, y];
    for (const image of this.images) {
      const own = image.source(...point);
      const place = image.part.collision.cleared(...own);
      if (!place) return undefined;
      if (place[0] !== own[0] || place[1] !== own[1]) point = image.point(place, point[0]);
    }
    return point;
  }

  /** Whether a point is in the fluid, or on a wall as far as a polygon can tell. */
  admits(x: number, y: number): boolean {
    return this.solidAt(x, y) === undefined;
  }

  /** The first wall of the part that does not admit a point. */
  solidAt(x: number, y: number): number | undefined {
    return this.images[this.imageRound(x, y)]?.part.walls[0];
  }

  /** Where a point has gone that was in a solid at the earlier poses. */
  carriedFrom(earlier: PlacedCollision, x: number, y: number): Vector {
    const index = earlier.imageRound(x, y);
    const [toX, toY] = this.images[index].map.point(...earlier.images[index].source(x, y));
    return [toX - earlier.images[index].shiftAt(x), toY];
  }

  /** The panels that a point is on: two at a node, and none off the walls. */
  panelsAt(x: number, y: number): number[] {
    return this.images.flatMap((image) =>
      image.part.collision.panelsAt(...image.source(x, y)).map((panel) => image.part.nodes[panel]),
    );
  }

  /** Corrects `to` where the way from `from`, which was clear of the walls at their earlier poses, ends in or goes through a solid. */
  confine(from: Float64Array, to: Float64Array, earlier: PlacedCollision, isExempt?: Uint8Array): void {
    this.images.forEach((image, k) =>
      image.part.collision.confine(
        image.sources(from, from, earlier.images[k].map),
        image.sources(to, from),
        (i, end) => to.set(image.point(end, from[i]), i),
        isExempt,
      ),
    );
  }

  /** A node whose straight way since the earlier poses runs into another part or image, and the nearest node of that; nothing if there is none. */
  meetingOnWay(from: Float64Array, to: Float64Array, earlier: PlacedCollision): number[] | undefined {
    let meeting: number[] | undefined;
    this.images.forEach((image, k) => {
      const { collision, nodes } = image.part;
      const isOwn = new Uint8Array(to.length / 2);
      for (const node of nodes) isOwn[node] = Number(image.shiftAt(to[2 * node]) === 0);
      const ends = image.sources(to);
      const note = (i: number, end: Vector): void => {
        if (end[0] !== ends[i] || end[1] !== ends[i + 1])
          meeting ??= [i / 2, nodes[collision.gapAt(...end, Infinity).panel ?? 0]];
      };
      collision.confine(image.sources(from, to, earlier.images[k].map), ends, note, isOwn);
    });
    return meeting;
  }

  /**
   * Visits each node's gap to each other part, and to a moving part's own images.
   * @param points The nodes at the present poses.
   */
  eachGap(
    points: Float64Array,
    reachOf: (node: number) => number,
    visit: (node: number, gap: NodeGap) => void,
  ): void {
    for (const own of this.parts)
      for (const image of this.images)
        for (const node of own.nodes) {
          if (image.part === own && image.shiftAt(points[2 * node]) === 0) continue;
          const { collision, nodes } = image.part;
          const { distance, panel } = collision.gapAt(
            ...image.source(points[2 * node], points[2 * node + 1]),
            reachOf(node),
          );
          visit(node, { distance, panel: nodes[panel ?? 0], isExact: panel !== undefined });
        }
  }

  /** The nearest panel within reach of a point. */
  nearestPanel(x: number, y: number, reach: number): { distance: number; panel: number } | undefined {
    let nearest: { distance: number; panel: number } | undefined;
    for (const image of this.images) {
      const { distance, panel } = image.part.collision.gapAt(
        ...image.source(x, y),
        nearest?.distance ?? reach,
      );
      if (panel !== undefined) nearest = { distance, panel: image.part.nodes[panel] };
    }
    return nearest;
  }

  private imageRound(x: number, y: number): number {
    return this.images.findIndex((image) => !image.part.collision.admits(...image.source(x, y)));
  }
}
