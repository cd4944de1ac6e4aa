import { boundsOf, type Bounds } from '../../geometry/bounds.js';
import { limitedInSlope, nodeNormals, type Loops } from '../../geometry/loops.js';
import type { Vector } from '../../geometry/placement.js';
import { perimeterOf, sideLengths, turningAngles } from '../../geometry/polygon.js';
import { Sides } from '../../geometry/sides.js';
import { concatenate } from '../../numerics/arrays.js';
import { mapOf } from '../motion/mobility.js';
import { velocityOfPoint, type Poses, type Rigid } from '../motion/rigid.js';
import {
  CORNER_ANGLE,
  fluidTest,
  isChannel,
  isSpanning,
  loopsFor,
  signOf,
  type CheckedWall,
} from './checked-wall.js';
import { checkNodes } from './read-walls.js';
import { speedsInTimeAt } from './wall-speeds.js';

/** The walls as panels, each named by the node that it leaves. */
export class Boundary {
  readonly loops: Loops;
  readonly sides: Sides;
  /** The period along x, or 0 if there is none. */
  readonly period: number;
  readonly previous: Uint32Array;
  readonly lengths: Float64Array;
  /** The length that each node stands for. */
  readonly weights: Float64Array;
  /** The angle by which the wall turns counter-clockwise at each node. */
  readonly turns: Float64Array;
  /** The unit vector at each node that halves the turn: x0, y0, x1, y1, … */
  readonly nodeTangents: Float64Array;
  readonly perimeters: number[];
  readonly hasContainer: boolean;
  /** Whether any wall spans the period, and whether two do. */
  readonly isSpanned: boolean;
  readonly isChannel: boolean;
  /** Where each wall's pivot is. */
  readonly pivots: Vector[];
  private isFluid?: (x: number, y: number) => boolean;
  /** The speeds that were last asked for. A step asks for each time more than once. */
  private sliding?: { time: number; speeds: Float64Array };

  /**
   * @param steadySpeeds Those at which the walls slide at the nodes, without any `speedInTime`.
   * @param moved If the walls have moved: the boundary of time 0, and the present pivots.
   */
  constructor(
    readonly walls: readonly CheckedWall[],
    readonly polygons: Float64Array[],
    private readonly steadySpeeds?: Float64Array,
    private readonly moved?: { from: Boundary; pivots: Vector[] },
  ) {
    this.loops = loopsFor(walls, polygons);
    this.sides = new Sides(this.loops);
    const period = (this.period = this.sides.period);
    checkNodes(this.count);
    this.previous = new Uint32Array(this.count);
    this.loops.next.forEach((b, a) => (this.previous[b] = a));
    this.lengths = concatenate(polygons.map((polygon) => sideLengths(polygon, period)));
    this.weights = this.lengths.map((length, node) => (length + this.lengths[this.previous[node]]) / 2);
    this.turns = concatenate(polygons.map((polygon) => turningAngles(polygon, period)));
    this.nodeTangents = nodeNormals(this.loops).map((_, i, normals) =>
      i & 1 ? normals[i - 1] : -normals[i + 1],
    );
    this.perimeters = polygons.map((polygon) => perimeterOf(polygon, period));
    this.hasContainer = walls.some(({ fluid }) => fluid === 'inside');
    this.isSpanned = walls.some(isSpanning);
    this.isChannel = isChannel(walls);
    this.pivots = moved?.pivots ?? walls.map(({ mobility }) => mobility?.pivot ?? [0, 0]);
  }

  /** The same panels with the walls at these poses. */
  at(poses: Poses): Boundary {
    const from = this.moved?.from ?? this;
    const maps = from.walls.map(({ mobility }, wall) => mapOf(mobility, poses[wall]));
    return new Boundary(
      from.walls.map((wall, i) => ({ ...wall, points: maps[i].points(wall.points) })),
      from.polygons.map((polygon, i) => maps[i].points(polygon)),
      undefined,
      { from, pivots: from.pivots.map((pivot, i) => maps[i].point(...pivot)) },
    );
  }

  /** The velocity of the solid at a node, if the walls have these. */
  solidVelocityAt(node: number, velocities: readonly Rigid[]): Vector {
    const { points, owner } = this.loops;
    return velocityOfPoint(
      velocities[owner[node]],
      this.pivots[owner[node]],
      points[2 * node],
      points[2 * node + 1],
    );
  }

  /** The velocity of a wall's solid at a point, whose image is the one nearest to the pivot unless it is on a panel. */
  velocityIn(wall: number, velocity: Rigid, x: number, y: number, panel?: number): Vector {
    const { period, sides, pivots } = this;
    const image =
      panel === undefined
        ? x - (period && period * Math.round((x - pivots[wall][0]) / period))
        : sides.imageOf(panel, x);
    return velocityOfPoint(velocity, pivots[wall], image, y);
  }

  /** The wall that spans the period and has the fluid on this side; −1 if there is none. */
  spanningWall(side: 'above' | 'below'): number {
    return this.walls.findIndex(({ fluid }) => fluid === side);
  }

  get count(): number {
    return this.loops.next.length;
  }

  /** 1 for a body or a wall with the fluid below it, and −1 for the others. */
  signOf(wall: number): number {
    return signOf(this.walls[wall]);
  }

  signAt(node: number): number {
    return this.signOf(this.loops.owner[node]);
  }

  isNoSlipAt(node: number): boolean {
    return Boolean(this.walls[this.loops.owner[node]].noSlip);
  }

  /** The speeds at which the walls slide along themselves, at the nodes. The array is lent. */
  speedsAt(time: number): Float64Array {
    const { steadySpeeds, sides, walls, moved } = this;
    if (moved) return moved.from.speedsAt(time);
    if (this.sliding && (this.sliding.time === time || !walls.some(({ speedInTime }) => speedInTime)))
      return this.sliding.speeds;
    const speeds = speedsInTimeAt(sides, walls, time).map(
      (speed, node) => speed + (steadySpeeds?.[node] ?? 0),
    );
    this.sliding = { time, speeds };
    return speeds;
  }

  /** The fluid's speed along the walls: this slip, or on a no-slip wall that wall's own. */
  fluidSpeeds(time: number, slip: Float64Array): Float64Array {
    const speeds = this.speedsAt(time);
    return slip.map((value, node) => (this.isNoSlipAt(node) ? speeds[node] : value));
  }

  /** The part of a sheet by which the fluid slips on no-slip walls; 0 on the others. */
  spuriousPartOf(time: number, sheet: Float64Array): Float64Array {
    const speeds = this.speedsAt(time);
    return sheet.map((strength, node) =>
      this.isNoSlipAt(node) ? strength - this.signAt(node) * speeds[node] : 0,
    );
  }

  /** Whether a node is a corner that juts into the fluid. */
  isEdge(node: number): boolean {
    return this.signAt(node) * this.turns[node] > CORNER_ANGLE;
  }

  get noSlipEdges(): number[] {
    return [...this.turns.keys()].filter((node) => this.isNoSlipAt(node) && this.isEdge(node));
  }

  isCorner(node: number): boolean {
    return Math.abs(this.turns[node]) > CORNER_ANGLE;
  }

  /** The distance along its wall from each node to the nearest chosen one. It is infinite if that wall has none. */
  distancesAlong(isChosen: (node: number) => boolean): Float64Array {
    const distances = this.lengths.map((_, node) => (isChosen(node) ? 0 : Infinity));
    return limitedInSlope(distances, this.loops.next, this.lengths, 1);
  }

  /** Positive where the wall turns counter-clockwise; 0 at a corner. */
  curvatureAt(node: number): number {
    return this.isCorner(node) ? 0 : this.turns[node] / this.weights[node];
  }

  /** d/ds of values at the nodes, counter-clockwise, by the parabola through three. */
  slopes(values: ArrayLike<number>): Float64Array {
    const { lengths, previous, loops } = this;
    return lengths.map((after, node) => {
      const before = lengths[previous[node]];
      const [back, forth] = [values[node] - values[previous[node]], values[loops.next[node]] - values[node]];
      return ((back * after) / before + (forth * before) / after) / (before + after);
    });
  }

  /** ∮ f ds round each wall, from f at the nodes. */
  integrals(values: ArrayLike<number>): number[] {
    const sums = this.walls.map(() => 0);
    this.weights.forEach((weight, node) => (sums[this.loops.owner[node]] += weight * values[node]));
    return sums;
  }

  /** ∮ γ·(y, −x) ds over all walls, from a sheet's strength γ at the nodes. */
  impulseOf(sheet: Float64Array, origin: Vector): Vector {
    const { ends } = this.sides;
    const impulse: Vector = [0, 0];
    const add = (panel: number, end: number, near: number, far: number): void => {
      const share = (this.lengths[panel] * (2 * sheet[near] + sheet[far])) / 6;
      impulse[0] += share * (ends[4 * panel + 2 * end + 1] - origin[1]);
      impulse[1] -= share * (ends[4 * panel + 2 * end] - origin[0]);
    };
    this.loops.next.forEach((b, a) => {
      add(a, 0, a, b);
      add(a, 1, b, a);
    });
    return impulse;
  }

  means(values: ArrayLike<number>): number[] {
    return this.integrals(values).map((integral, wall) => integral / this.perimeters[wall]);
  }

  nodesOf(wall: number): [first: number, end: number] {
    const { owner } = this.loops;
    return [owner.indexOf(wall), owner.lastIndexOf(wall) + 1];
  }

  /** The rates of stretching and of shear, as the FMM gives them, of fluid that slides along the wall at a node. */
  strainAt(node: number, speed: number, stretch: number, vorticity: number): [number, number] {
    const [x, y] = this.nodeTangents.subarray(2 * node, 2 * node + 2);
    const [cos, sin] = [x * x - y * y, 2 * x * y];
    const shear = this.curvatureAt(node) * speed - vorticity / 2;
    return [cos * stretch - sin * shear, sin * stretch + cos * shear];
  }

  isSolid(x: number, y: number): boolean {
    const { walls, polygons } = this;
    this.isFluid ??= fluidTest(
      walls.map((wall, i) => (wall.noSlip ? { ...wall, points: polygons[i] } : wall)),
    );
    return !this.isFluid(x, y);
  }

  /** The counter-clockwise unit tangent. */
  tangent(panel: number): [x: number, y: number] {
    const [x, y] = this.sides.vectorOf(panel);
    return [x / this.lengths[panel], y / this.lengths[panel]];
  }

  /** The unit normal toward the fluid. */
  normal(panel: number): [x: number, y: number] {
    const [x, y] = this.tangent(panel);
    const sign = this.signAt(panel);
    return [sign * y, -sign * x];
  }

  get bounds(): Bounds {
    return boundsOf(this.loops.points);
  }
}
