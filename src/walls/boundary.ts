import { boundsOf, type Bounds } from '../geometry/bounds.js';
import {
  crossings,
  describePlace,
  loopsOf,
  polygonArea,
  readPolygon,
  perimeterOf,
  sideLengths,
  subdividedPolygon,
  type Loops,
} from '../geometry/polygon.js';
import { windingSum } from '../geometry/winding.js';
import { checkArray, checkChoice, checkFinite, checkOptions, show } from '../numerics/checks.js';
import { MAX_WALL_NODES, type Wall } from './wall.js';

/** A wall's sides are cut so that none is longer than its perimeter over this. The sheet's error goes as their square. */
const FEWEST_PANELS = 100;

export interface CheckedWall extends Wall {
  points: Float64Array;
  circulation: number;
}

/** Counter-clockwise copies of walls that together bound a region of fluid. */
export function readWalls(walls: readonly Wall[]): CheckedWall[] {
  if (!Array.isArray(walls))
    throw new TypeError(`walls must be an array of { points, fluid }, but is ${show(walls)}.`);
  const checked = walls.map((wall: Wall, i): CheckedWall => {
    checkOptions(`walls[${i}]`, wall, ['points', 'fluid', 'circulation']);
    checkArray(`walls[${i}].points`, wall.points);
    checkNodes(wall.points.length / 2);
    const fluid = checkChoice(`walls[${i}].fluid`, wall.fluid, ['inside', 'outside'] as const);
    const circulation = checkFinite(`walls[${i}].circulation`, wall.circulation ?? 0);
    if (fluid === 'inside' && circulation !== 0)
      throw new RangeError(
        `walls[${i}] is a container, whose circulation follows from the vorticity and bodies in it and cannot be set.`,
      );
    return { points: readPolygon(`walls[${i}].points`, wall.points), fluid, circulation };
  });
  const loops = loopsOf(checked.map(({ points }) => points));
  checkNodes(loops.next.length);
  for (const crossing of crossings(loops)) {
    throw new RangeError(
      `walls[${loops.owner[crossing[0]]}] and walls[${loops.owner[crossing[1]]}] cross at ${describePlace(loops, crossing)}. Join them into one polygon, or part them.`,
    );
  }
  const hasContainer = checked.some(({ fluid }) => fluid === 'inside');
  const tests = checked.map(({ points }) => windingSum(loopsOf([points]), [1]));
  checked.forEach(({ points, fluid }, i) => {
    const around = [...checked.keys()].filter((k) => k !== i && tests[k](points[0], points[1]));
    const culprit = around.find((k) => checked[k].fluid === 'outside' || fluid === 'inside');
    if (culprit !== undefined)
      throw new RangeError(
        `walls[${i}] lies inside walls[${culprit}]. Only a body may lie inside a wall, and only in a container.`,
      );
    if (fluid === 'outside' && hasContainer && around.length === 0)
      throw new RangeError(`walls[${i}] is a body outside the container, where there is no fluid.`);
  });
  return checked;
}

/** Tells whether a point is in the fluid. */
export function fluidTest(walls: readonly CheckedWall[]): (x: number, y: number) => boolean {
  const solidity = windingSum(
    loopsOf(walls.map(({ points }) => points)),
    walls.map(({ fluid }) => (fluid === 'outside' ? 1 : -1)),
  );
  const outermost = Number(walls.some(({ fluid }) => fluid === 'inside'));
  return (x, y) => solidity(x, y) + outermost <= 0;
}

function checkNodes(count: number): void {
  if (count > MAX_WALL_NODES)
    throw new RangeError(`The walls have ${count} nodes, past the limit of ${MAX_WALL_NODES}.`);
}

/** The walls as panels, each named by the node that it leaves. */
export class Boundary {
  readonly loops: Loops;
  readonly lengths: Float64Array;
  readonly hasContainer: boolean;
  private readonly isFluid: (x: number, y: number) => boolean;

  constructor(readonly walls: readonly CheckedWall[]) {
    const polygons = walls.map(({ points }) =>
      subdividedPolygon(points, perimeterOf(points) / FEWEST_PANELS),
    );
    this.loops = loopsOf(polygons);
    checkNodes(this.count);
    this.lengths = Float64Array.from(polygons.flatMap((points) => [...sideLengths(points)]));
    this.hasContainer = walls.some(({ fluid }) => fluid === 'inside');
    this.isFluid = fluidTest(walls);
  }

  get count(): number {
    return this.loops.next.length;
  }

  /** 1 for a body, −1 for a container. */
  signOf(wall: number): number {
    return this.walls[wall].fluid === 'outside' ? 1 : -1;
  }

  isSolid(x: number, y: number): boolean {
    return !this.isFluid(x, y);
  }

  /** The counter-clockwise unit tangent. */
  tangent(panel: number): [x: number, y: number] {
    const { points, next } = this.loops;
    return [
      (points[2 * next[panel]] - points[2 * panel]) / this.lengths[panel],
      (points[2 * next[panel] + 1] - points[2 * panel + 1]) / this.lengths[panel],
    ];
  }

  /** The unit normal toward the fluid. */
  normal(panel: number): [x: number, y: number] {
    const [x, y] = this.tangent(panel);
    const sign = this.signOf(this.loops.owner[panel]);
    return [sign * y, -sign * x];
  }

  /** The fastest turning that a stream of this speed, and the bodies' own circulations, cause near the bodies. */
  fastestRate(speed: number): number {
    const rates = this.walls.map(({ points, fluid, circulation }) => {
      const radius = Math.sqrt(polygonArea(points) / Math.PI);
      // Twice the speed at the wall over the radius: 2U beside a cylinder, plus Γ/2πR.
      return fluid === 'inside' ? 0 : (4 * speed + Math.abs(circulation) / (Math.PI * radius)) / radius;
    });
    return Math.max(...rates);
  }

  get bounds(): Bounds {
    return boundsOf(this.loops.points);
  }
}
