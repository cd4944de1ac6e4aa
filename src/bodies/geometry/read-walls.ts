import { perimeterOf, subdividedPolygon, turningAngles } from '../../geometry/polygon.js';
import { readPolygon } from '../../geometry/read-polygon.js';
import { Sides } from '../../geometry/sides.js';
import { checkArray, checkChoice, checkOptions, show } from '../../numerics/checks.js';
import { readMobility } from '../motion/mobility.js';
import {
  CORNER_ANGLE,
  fluidTest,
  hasCirculation,
  isSpanning,
  loopsFor,
  type CheckedWall,
} from './checked-wall.js';
import {
  checkSideCount,
  LONGEST_WALL_SIDE,
  readSpanningPoints,
  withRadii,
  type Strip,
} from './spanning-walls.js';
import { BEHAVIOR_NAMES, behaviorOf, FLUID_SIDES, MAX_WALL_NODES, type Wall } from './wall.js';

function pointsOf(name: string, wall: Wall, strip?: Strip): Float64Array {
  if (strip && isSpanning(wall)) return readSpanningPoints(name, wall.points, strip);
  const points = readPolygon(name, wall.points);
  if (!strip) return points;
  checkSideCount(name, perimeterOf(points), strip.period);
  return subdividedPolygon(points, LONGEST_WALL_SIDE * strip.period);
}

function checkWall(name: string, wall: Wall, strip?: Strip): CheckedWall {
  checkOptions(name, wall, ['points', 'fluid', ...BEHAVIOR_NAMES]);
  checkArray(`${name}.points`, wall.points);
  checkNodes(wall.points.length / 2);
  const fluid = checkChoice(`${name}.fluid`, wall.fluid, FLUID_SIDES);
  const {
    circulation = 0,
    noSlip,
    speed,
    speedInTime,
    kutta,
    scalars,
  } = behaviorOf({ ...wall, circulation: wall.circulation ?? 0 }, `${name}.`);
  const refuse = (problem: string): never => {
    throw new RangeError(`${name} ${problem}`);
  };
  if (fluid === 'inside' && (circulation !== 0 || kutta))
    refuse(
      `is a container, whose circulation follows from the vorticity and bodies in it and cannot be set${kutta ? ' by kutta' : ''}.`,
    );
  if (fluid === 'inside' && strip)
    refuse('is a container, whose flow cannot repeat. Remove period, or bound the fluid with flatWall.');
  if (isSpanning(wall) && !strip)
    refuse(`has the fluid ${fluid} it, and so spans a period along x. Give the flow period: [length].`);
  if (isSpanning(wall) && (wall.motion ?? wall.free ?? kutta))
    refuse('spans the period, and so takes no motion, free or kutta. It may slide, with noSlip and a speed.');
  if (speed && speedInTime) refuse('has both speed and speedInTime. Remove one of them.');
  if ((speed || speedInTime) && !noSlip)
    refuse('has a speed, but the fluid slips along it and would not feel that. Add noSlip: true.');
  if (kutta && noSlip)
    refuse(
      'has both kutta and noSlip. A no-slip body finds its circulation by shedding vorticity, so remove kutta.',
    );
  if (kutta && circulation !== 0)
    refuse('has both kutta and a circulation, which kutta would choose. Remove one of them.');
  const points = pointsOf(`${name}.points`, wall, strip);
  if (kutta && turningAngles(points).every((turn) => turn <= CORNER_ANGLE))
    refuse('has kutta, but no sharp corner for the flow to leave. Give it a circulation, or noSlip.');
  return {
    ...readMobility(name, wall, points),
    fluid,
    circulation,
    ...(noSlip && { noSlip }),
    ...(speed ? { speed } : {}),
    ...(speedInTime && { speedInTime }),
    ...(kutta && { kutta }),
    ...(scalars && { scalars }),
    ...(strip && { period: strip.period }),
  };
}

function checkApartAtFirst(walls: readonly CheckedWall[]): void {
  const sides = new Sides(loopsFor(walls));
  for (const crossing of sides.crossings()) {
    const [first, second] = [sides.loops.owner[crossing[0]], sides.loops.owner[crossing[1]]];
    const place = sides.describe(crossing);
    if (first !== second)
      throw new RangeError(
        `walls[${first}] and walls[${second}] cross at ${place}. Join them into one polygon, or part them.`,
      );
    throw new RangeError(
      isSpanning(walls[first])
        ? `walls[${first}] crosses itself or its image at ${place}.`
        : `walls[${first}] meets its own image at ${place}, with the period of ${sides.period}. Use a longer period, or a smaller body.`,
    );
  }
}

function checkSpanning(walls: readonly CheckedWall[]): void {
  walls.forEach((wall, i) => {
    if (!isSpanning(wall)) return;
    const first = walls.findIndex(({ fluid }) => fluid === wall.fluid);
    if (first !== i)
      throw new RangeError(
        `walls[${first}] and walls[${i}] both have the fluid ${wall.fluid} them. A channel has one 'above' and one 'below'.`,
      );
    if (wall.circulation !== 0 && !hasCirculation(walls, i))
      throw new RangeError(
        `walls[${i}] spans the period, and its circulation follows from the flow. Only a channel's upper wall takes one.`,
      );
    const isFluid = fluidTest([wall]);
    const beyond = walls.findIndex(({ points }, k) => k !== i && !isFluid(points[0], points[1]));
    if (beyond >= 0)
      throw new RangeError(`walls[${beyond}] is not in the fluid, which is ${wall.fluid} walls[${i}].`);
  });
}

function checkNesting(walls: readonly CheckedWall[]): void {
  const hasContainer = walls.some(({ fluid }) => fluid === 'inside');
  const tests = walls.map((wall) => !isSpanning(wall) && fluidTest([{ ...wall, fluid: 'outside' }]));
  walls.forEach(({ points, fluid }, i) => {
    const around = tests.flatMap((isOutside, k) =>
      k !== i && isOutside && !isOutside(points[0], points[1]) ? k : [],
    );
    const culprit = around.find((k) => walls[k].fluid === 'outside' || fluid === 'inside');
    if (culprit !== undefined)
      throw new RangeError(
        `walls[${i}] lies inside walls[${culprit}], or touches it. Only a body may lie inside a wall, and only in a container.`,
      );
    if (fluid === 'outside' && hasContainer && around.length === 0)
      throw new RangeError(`walls[${i}] is a body outside the container, where there is no fluid.`);
  });
}

/** Counter-clockwise copies of walls that together bound a region of fluid. */
export function readWalls(walls: readonly Wall[], strip?: Strip): CheckedWall[] {
  if (!Array.isArray(walls))
    throw new TypeError(`walls must be an array of { points, fluid }, but is ${show(walls)}.`);
  const checked = walls.map((wall: Wall, i) => checkWall(`walls[${i}]`, wall, strip));
  checkNodes(checked.reduce((sum, { points }) => sum + points.length / 2, 0));
  checkApartAtFirst(checked);
  checkSpanning(checked);
  checkNesting(checked);
  return withRadii(checked);
}

export function checkNodes(count: number): void {
  if (count > MAX_WALL_NODES)
    throw new RangeError(`The walls have ${count} nodes, past the limit of ${MAX_WALL_NODES}.`);
}

/** Refuses a fixed value of a scalar that the flow lacks, or that could not pass it on. */
export function checkWallScalars(
  walls: readonly CheckedWall[],
  scalars: readonly { name: string; diffusivity?: number }[],
): void {
  walls.forEach((wall, i) => {
    for (const name of Object.keys(wall.scalars ?? {})) {
      const scalar = scalars.find((each) => each.name === name);
      const known =
        scalars.length > 0
          ? `The flow's scalars are ${scalars.map((each) => each.name).join(', ')}.`
          : 'The flow has none.';
      if (!scalar) throw new RangeError(`walls[${i}].scalars.${name} names no scalar. ${known}`);
      if (!scalar.diffusivity)
        throw new RangeError(
          `walls[${i}] fixes ${name}, which only diffusion takes into the fluid. Give scalars.${name} a diffusivity above 0.`,
        );
    }
  });
}
