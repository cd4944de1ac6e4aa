import type { Boundary } from '../bodies/geometry/boundary.js';
import { firstPosesOf, haveMotion, loopsFor } from '../bodies/geometry/checked-wall.js';
import { PlacedCollision } from '../bodies/geometry/placed-collision.js';
import type { RigidPart } from '../bodies/geometry/rigid-parts.js';
import { coverOf, NO_LAYERS, type Layers } from '../bodies/meshing/inflation.js';
import { layersAt } from '../bodies/meshing/moving-layers.js';
import { checkCores, fitToWalls, type Fitting } from '../bodies/meshing/walled-mesh.js';
import type { Poses } from '../bodies/motion/rigid.js';
import { Sides } from '../geometry/sides.js';
import type { Mesh } from '../mesh/mesh.js';
import { areEqual } from '../numerics/arrays.js';
import type { PatchSet } from '../patches/patch-set.js';
import type { FittedMesh, Region } from './domain.js';

/** A step asks for the poses of its start and of a few stages again and again. */
const REMEMBERED = 8;

/** What all poses of the same walls share. */
interface Origin {
  boundary: Boundary;
  collision: PlacedCollision;
  layers?: Layers;
  recent: WalledRegion[];
}

/** The fluid outside the bodies, and inside any container. */
export class WalledRegion implements Region {
  readonly boundary: Boundary;
  readonly collision: PlacedCollision;
  readonly isBounded: boolean;
  private placedLayers?: Layers;
  private covers?: (x: number, y: number) => boolean;

  /** @param poses Nothing if no wall moves. */
  private constructor(
    private readonly origin: Origin,
    private readonly poses?: Poses,
  ) {
    this.boundary = poses ? origin.boundary.at(poses) : origin.boundary;
    this.collision = poses ? origin.collision.at(poses) : origin.collision;
    this.isBounded = this.boundary.hasContainer || this.boundary.isChannel;
  }

  /** The region at time 0. */
  static of(boundary: Boundary, parts: readonly RigidPart[], layers?: Layers): WalledRegion {
    const origin = { boundary, collision: PlacedCollision.of(parts, boundary.period), layers, recent: [] };
    return new WalledRegion(origin, haveMotion(boundary.walls) ? firstPosesOf(boundary.walls) : undefined);
  }

  at(poses: Poses): WalledRegion {
    if (!this.poses) return this;
    const { recent } = this.origin;
    const index = recent.findIndex((region) =>
      region.poses?.every(({ position }, wall) => areEqual(position, poses[wall].position)),
    );
    const region = index < 0 ? new WalledRegion(this.origin, poses) : recent.splice(index, 1)[0];
    recent.length = Math.min(REMEMBERED, recent.unshift(region));
    return region;
  }

  get layers(): Layers | undefined {
    const { layers } = this.origin;
    return layers && this.poses ? (this.placedLayers ??= layersAt(layers, this.poses, this)) : layers;
  }

  isCovered(x: number, y: number): boolean {
    return (this.covers ??= coverOf(this.layers ?? NO_LAYERS, this.boundary.period))(x, y);
  }

  isClear(x: number, y: number): boolean {
    return this.collision.isClear(x, y);
  }

  confine(from: Float64Array, to: Float64Array, earlier: Poses, isExempt?: Uint8Array): void {
    this.collision.confine(from, to, this.at(earlier).collision, isExempt);
  }

  cleared(points: ArrayLike<number>): Float64Array {
    const moved = new Float64Array(points);
    for (let i = 0; i < moved.length; i += 2) {
      const place = this.collision.cleared(moved[i], moved[i + 1]);
      if (place) moved.set(place, i);
    }
    return moved;
  }

  admits(x: number, y: number): boolean {
    return this.collision.admits(x, y);
  }

  checkPatches(patches: PatchSet): void {
    if (patches.isEmpty) return;
    const { walls } = this.boundary;
    const refuse = (place: string): never => {
      throw new RangeError(
        `Vorticity starts inside a body or outside the container: a patch reaches ${place}.`,
      );
    };
    const { points } = patches.loops;
    for (let i = 0; i < points.length; i += 2)
      if (!this.collision.admits(points[i], points[i + 1])) refuse(`(${points[i]}, ${points[i + 1]})`);
    walls.forEach(({ points: corners, fluid }, i) => {
      if (fluid === 'outside' && patches.vorticity(corners).every((value) => value !== 0))
        refuse(`round walls[${i}]`);
    });
    const both = loopsFor(walls, [
      ...walls.map((wall) => wall.points),
      ...patches.contours.map((contour) => this.cleared(contour.points)),
    ]);
    const isWall = (side: number): boolean => both.owner[side] < walls.length;
    const sides = new Sides(both);
    for (const crossing of sides.crossings())
      if (isWall(crossing[0]) !== isWall(crossing[1])) refuse(sides.describe(crossing));
  }

  checkMesh(mesh: Mesh): void {
    checkCores(mesh, this.boundary, this.collision);
  }

  fitted(mesh: Mesh, fitting: Fitting): FittedMesh {
    return mesh.points.length === 0 && !fitting.inflation
      ? { mesh }
      : fitToWalls(mesh, this.boundary, this.collision, fitting);
  }

  onMesh(targets: ArrayLike<number>): ArrayLike<number> {
    return this.collision.onMesh(targets);
  }
}
