// A checkpoint cannot hold a function. It holds the names of those that the run needs, and the reader takes them back.
import { radiusOf, type CheckedWall } from '../../bodies/geometry/checked-wall.js';
import { nearestSpeed } from '../../bodies/geometry/wall-speeds.js';
import type { Wall } from '../../bodies/geometry/wall.js';
import { plus, rigidOf, type Poses } from '../../bodies/motion/rigid.js';
import { UNBOUNDED } from '../../fields/field.js';
import { checkFunction } from '../../numerics/checks.js';
import { euclidean } from '../../numerics/signal.js';
import { initialSamplerOf, type Scalar, type ScalarSettings } from '../scalars/scalars.js';
import type { SimulationOptions } from '../setup/options.js';
import type { SimulationRecord } from './record.js';

/** The options of a `Simulation` that hold functions, as they were given to it. Only their functions are read. */
export interface FlowFunctions {
  freestream?: SimulationOptions['freestream'];
  forcing?: SimulationOptions['forcing'];
  operators?: SimulationOptions['operators'];
  walls?: readonly Pick<Wall, 'speed' | 'speedInTime' | 'motion' | 'scalars'>[];
  scalars?: Readonly<Record<string, Pick<Scalar, 'initial'>>>;
}

export const flowFunctionNames = ['freestream', 'forcing', 'operators', 'walls', 'scalars'] as const;

const wallFunctionsOf = (wall?: Pick<Wall, 'scalars'>): [name: string, value: unknown][] =>
  Object.entries(wall?.scalars ?? {}).filter(([, value]) => typeof value === 'function');

/** The names of the functions without which a flow cannot go on. */
export function neededNamesOf({
  freestream,
  forcing = {},
  operators = {},
  walls = [],
}: FlowFunctions): string[] {
  return [
    ...(typeof freestream === 'function' ? ['freestream'] : []),
    ...Object.keys(forcing).map((field) => `forcing.${field}.rate`),
    ...Object.keys(operators).map((field) => `operators.${field}`),
    ...Array.from(walls).flatMap((wall, i) =>
      (['speedInTime', 'motion'] as const).flatMap((name) => (wall?.[name] ? `walls[${i}].${name}` : [])),
    ),
    ...Array.from(walls).flatMap((wall, i) =>
      wallFunctionsOf(wall).map(([name]) => `walls[${i}].scalars.${name}`),
    ),
  ];
}

function checkNames(needed: readonly string[], functions: FlowFunctions): void {
  const given = neededNamesOf(functions);
  const missing = needed.filter((name) => !given.includes(name));
  const owners = new Set(missing.map((name) => name.split(/[.[]/)[0]));
  if (missing.length > 0)
    throw new TypeError(
      `The checkpoint's flow had the function${missing.length > 1 ? 's' : ''} ${missing.join(', ')}, which a file cannot hold. Pass ${missing.length > 1 ? 'them' : 'it'} again, as in readCheckpoint(path, { ${[...owners].join(', ')} }).`,
    );
  const surplus = given.find((name) => !needed.includes(name));
  if (surplus)
    throw new TypeError(
      `The checkpoint's flow had no function ${surplus}, and cannot gain one. Make a new Simulation from its mesh and walls.`,
    );
}

/** The options in a record, with their functions. */
export function optionsIn(
  { options, functions: needed = [], noSlip }: SimulationRecord,
  functions: FlowFunctions,
): SimulationOptions {
  checkNames(needed, functions);
  let end = 0;
  const walls = options.walls?.map((recorded, i) => {
    const ofPlace = Object.fromEntries(wallFunctionsOf(functions.walls?.[i])) as Wall['scalars'];
    const wall = recorded.scalars ? { ...recorded, scalars: { ...recorded.scalars, ...ofPlace } } : recorded;
    const { speed, speedInTime, motion } = functions.walls?.[i] ?? {};
    const points = noSlip?.polygons[i] ?? new Float64Array(0);
    const speeds = noSlip?.speeds.subarray(end, (end += points.length / 2));
    if (wall.speed !== undefined || !speeds?.some(Boolean)) return { ...wall, speedInTime, motion };
    return { ...wall, motion, speed: typeof speed === 'function' ? speed : nearestSpeed(points, speeds) };
  });
  const { freestream } = typeof functions.freestream === 'function' ? functions : options;
  const forcing = Object.entries(functions.forcing ?? {}).map(([field, term]) => [
    field,
    { ...options.forcing?.[field], ...term },
  ]);
  return {
    ...options,
    walls,
    freestream,
    forcing: Object.fromEntries(forcing),
    operators: functions.operators,
  };
}

/** The scalars in a record. One that varies without end gets its pattern back, if its function is given. */
export function scalarsIn(
  recorded: SimulationRecord['scalars'],
  functions: FlowFunctions,
): ScalarSettings[] | undefined {
  return recorded?.map(({ features, ...scalar }) => {
    const { name, level, isLocal, profile } = scalar;
    const given = functions.scalars?.[name];
    if (isLocal || profile || !given) return scalar;
    checkFunction(`scalars.${name}.initial`, given.initial);
    const sample = initialSamplerOf(name, given);
    return { ...scalar, pattern: { vorticity: (x, y) => sample(x, y) - level, bounds: UNBOUNDED, features } };
  });
}

/** A path that misses the recorded pose by this fraction of the wall's radius is another one. */
const OTHER_PATH = 1e-9;

/** Refuses a `motion` that does not lead to where the record has its wall. */
export function checkSamePaths(walls: readonly CheckedWall[], poses: Poses, time: number): void {
  walls.forEach((wall, i) => {
    const { path, springs = [] } = wall.mobility ?? {};
    if (!path) return;
    const miss = plus(path.positionAt(time), poses[i].position, -1);
    const size = euclidean(path.asLengths(poses[i].position)) + radiusOf(wall);
    if (euclidean(path.asLengths(rigidOf((k) => (springs[k] ? 0 : miss[k])))) > OTHER_PATH * size)
      throw new RangeError(
        `walls[${i}].motion does not give the checkpoint's pose at time ${time}. Pass the function that the flow was made with, and not that of flow.walls, which starts anew.`,
      );
  });
}
