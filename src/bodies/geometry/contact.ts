// Walls that move toward each other. Panels resolve the flow in a gap only while it is not much narrower than they are long.
import { rounded, roundedTime } from '../../numerics/checks.js';
import type { Rigid } from '../motion/rigid.js';
import type { Boundary } from './boundary.js';
import type { PlacedCollision } from './placed-collision.js';

/** The narrowest gap, in lengths of the longer panel on its sides. The loads are then still good to a few per cent. */
const NARROWEST = 0.5;
/** Gaps are measured exactly up to this many of the longest panel, so that a step may be a few panels long beside a wall. */
const REACH = 3;

interface Placed {
  boundary: Boundary;
  collision: PlacedCollision;
}

const longestOf = ({ lengths }: Boundary): number => lengths.reduce((a, b) => Math.max(a, b));

/** Refuses walls that are about to touch, or that have met since their earlier poses. */
export function checkApart({ boundary, collision }: Placed, earlier: Placed, time: number): void {
  const { points, owner } = boundary.loops;
  const refuse = (walls: number[], what: string, advice: string): never => {
    const other = walls[0] === walls[1] ? 'its image' : `walls[${Math.max(...walls)}]`;
    throw new RangeError(
      `walls[${Math.min(...walls)}] and ${other} are about to touch at time ${roundedTime(time)}: ${what}. Contact is not modelled, and the flow is left as it was before this step. ${advice}`,
    );
  };
  const met = collision.meetingOnWay(earlier.boundary.loops.points, points, earlier.collision);
  if (met)
    refuse(
      met.map((node) => owner[node]),
      'the step would take one into the other',
      'A shorter dt comes nearer.',
    );
  const reach = NARROWEST * longestOf(boundary);
  let worst: { node: number; panel: number; distance: number; ratio: number } | undefined;
  collision.eachGap(
    points,
    () => reach,
    (node, { distance, panel, isExact }) => {
      const ratio = distance / Math.max(boundary.weights[node], boundary.lengths[panel]);
      if (isExact && ratio < (worst?.ratio ?? NARROWEST)) worst = { node, panel, distance, ratio };
    },
  );
  if (!worst) return;
  const { node, panel, distance } = worst;
  refuse(
    [owner[node], owner[panel]],
    `their gap at (${rounded(points[2 * node])}, ${rounded(points[2 * node + 1])}) is ${rounded(distance)}, which the panels no longer resolve`,
    'Slip walls with more nodes can come nearer, and so can no-slip walls with a smaller value of accuracy.',
  );
}

/** The least time in which a node could reach another part, at its present speed relative to that. */
export function timeToContact({ boundary, collision }: Placed, velocities: readonly Rigid[]): number {
  const { points, owner } = boundary.loops;
  const reach = REACH * longestOf(boundary);
  let least = Infinity;
  collision.eachGap(
    points,
    () => reach,
    (node, { distance, panel }) => {
      const [u, v] = boundary.solidVelocityAt(node, velocities);
      const wall = owner[panel];
      const other = boundary.velocityIn(
        wall,
        velocities[wall],
        points[2 * node],
        points[2 * node + 1],
        panel,
      );
      least = Math.min(least, distance / Math.sqrt((u - other[0]) ** 2 + (v - other[1]) ** 2));
    },
  );
  return least;
}
