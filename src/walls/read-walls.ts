import { crossings, describePlace, loopsOf, readPolygon } from '../geometry/polygon.js';
import { windingSum } from '../geometry/winding.js';
import { checkArray, checkChoice, checkFinite, checkOptions, show } from '../numerics/checks.js';
import { MAX_WALL_NODES, type Wall } from './wall.js';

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

export function checkNodes(count: number): void {
  if (count > MAX_WALL_NODES)
    throw new RangeError(`The walls have ${count} nodes, past the limit of ${MAX_WALL_NODES}.`);
}
