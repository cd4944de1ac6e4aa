// The loads and the poses of a run's walls: the rows of forces.csv, and their statistics in run-summary.json.
import { measureOscillation, type Oscillation } from '../analysis/oscillation.js';
import { isSpanning } from '../bodies/geometry/checked-wall.js';
import { centroidOfPolygon } from '../geometry/polygon.js';
import { isMoving } from '../scenario/functions.js';
import type { PlaneFlow } from '../scenario/method.js';
import type { Scenario } from '../scenario/schema.js';
import { Simulation } from '../simulation/simulation.js';

/** Outputs may be too far apart to follow an oscillation. A period of shedding takes some fifty steps, and one of a motion may take twenty. A sample costs about one. */
const STEPS_BETWEEN_SAMPLES = { fixed: 6, moving: 3 };
/** The columns that get statistics. */
const MEASURED = ['forceX', 'forceY', 'moment', 'pivotMoment', 'x', 'y', 'angle', 'power'];

/** Samples of the second half of a run. For each wall they hold the measured columns. */
export interface WallHistory {
  steps: number;
  samples: { time: number; walls: number[][] }[];
}

/** The scalars that some wall fixes. */
const fixedNamesOf = (walls: readonly { scalars?: object }[]): string[] => [
  ...new Set(walls.flatMap(({ scalars = {} }) => Object.keys(scalars))),
];

const measuredIn = ({ walls = [] }: Scenario): string[] => [
  ...MEASURED,
  ...fixedNamesOf(walls).map((name) => `${name}Flux`),
];

/** A row of forces.csv for each wall. */
export function wallRowsOf(flow: PlaneFlow): Record<string, number>[] {
  if (!(flow instanceof Simulation)) return [];
  const [poses, walls] = [flow.poses(), flow.walls];
  return flow.wallLoads().map(({ force, moment, frictionLoad, power, scalars }, wall) => {
    const { x, y, angle, velocity } = poses[wall];
    const { points, pivot = isSpanning(walls[wall]) ? [0, 0] : centroidOfPolygon(points) } = walls[wall];
    return {
      time: flow.time,
      wall,
      forceX: force[0],
      forceY: force[1],
      moment,
      frictionX: frictionLoad.force[0],
      frictionY: frictionLoad.force[1],
      frictionMoment: frictionLoad.moment,
      x,
      y,
      angle,
      velocityX: velocity.x,
      velocityY: velocity.y,
      angularVelocity: velocity.angle,
      power,
      pivotMoment: moment - pivot[0] * force[1] + pivot[1] * force[0],
      ...Object.fromEntries(
        fixedNamesOf(walls).flatMap((name) => [
          [`${name}Flux`, scalars[name].total],
          [`${name}Entering`, scalars[name].entering],
        ]),
      ),
    };
  });
}

export function isSampleDue(history: WallHistory, { steps }: PlaneFlow, { walls = [] }: Scenario): boolean {
  const moves = walls.some(isMoving);
  return steps >= history.steps + STEPS_BETWEEN_SAMPLES[moves ? 'moving' : 'fixed'];
}

export function addSample(
  history: WallHistory,
  { time, steps }: PlaneFlow,
  rows: Record<string, number>[],
  scenario: Scenario,
): void {
  if (rows.length === 0 || history.samples.at(-1)?.time === time) return;
  history.steps = steps;
  history.samples.push({ time, walls: rows.map((row) => measuredIn(scenario).map((name) => row[name])) });
}

/** The statistics of each wall's measured columns in the second half of the run. There are none without two samples. */
export function statisticsOf(
  { samples }: WallHistory,
  scenario: Scenario,
): { from: number; walls: Record<string, Oscillation>[] } | undefined {
  const recent = samples.filter(({ time }) => time >= scenario.endTime / 2);
  if (recent.length < 2) return undefined;
  const times = recent.map(({ time }) => time);
  const walls = recent[0].walls.map((_, wall) =>
    Object.fromEntries(
      measuredIn(scenario).map((name, column) => [
        name,
        measureOscillation(
          times,
          recent.map((sample) => sample.walls[wall][column]),
        ),
      ]),
    ),
  );
  return { from: times[0], walls };
}
