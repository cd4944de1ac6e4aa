// Where the walls fix a scalar's value (a Dirichlet condition). Elsewhere nothing passes through them.
import type { Vector } from '../../geometry/placement.js';
import { subdividedPolygon } from '../../geometry/polygon.js';
import { Sides } from '../../geometry/sides.js';
import { checkFinite } from '../../numerics/checks.js';
import { failureOf } from '../../numerics/user-function.js';
import { Boundary } from './boundary.js';
import { lengthOf, loopsFor, type CheckedWall } from './checked-wall.js';

/** A node's value is asked this fraction of a panel beside it, and so never at a jump in a corner. */
export const BESIDE_NODE = 1e-6;
/** A wall's function is searched at this many places. */
export const SAMPLES = 2000;

export function fixedValueAt(
  walls: readonly CheckedWall[],
  wall: number,
  name: string,
  [x, y]: Vector,
): number | undefined {
  const { scalars = {} } = walls[wall];
  const given = Object.hasOwn(scalars, name) ? scalars[name] : undefined;
  if (typeof given !== 'function') return given;
  const subject = `walls[${wall}].scalars.${name} at (${x}, ${y})`;
  let value: number | undefined;
  try {
    value = given(x, y);
  } catch (cause) {
    throw failureOf(subject, cause);
  }
  return value === undefined ? value : checkFinite(subject, value);
}

export const fixesValueOf = ({ scalars = {} }: Pick<CheckedWall, 'scalars'>, name: string): boolean =>
  Object.hasOwn(scalars, name);

/** The values that a wall gives a scalar, at even steps along it. */
export function fixedValuesAlong(
  walls: readonly CheckedWall[],
  wall: number,
  name: string,
): (number | undefined)[] {
  const own = walls[wall];
  if (!fixesValueOf(own, name)) return [];
  const sides = new Sides(
    loopsFor([own], [subdividedPolygon(own.points, lengthOf(own) / SAMPLES, own.period)]),
  );
  return [...sides.loops.next.keys()].map((a) => fixedValueAt(walls, wall, name, sides.pointAt(a, 0.5)));
}

/** A scalar's Dirichlet condition on the panels. */
export class FixedValues {
  /** The fixed value at each node, or NaN where there is none. */
  readonly values: Float64Array;
  /** The length of the wall with a fixed value that each node stands for. */
  readonly weights: Float64Array;
  private readonly isFixed: boolean[];

  /** @param boundary At time 0. */
  constructor(
    private readonly boundary: Boundary,
    name: string,
  ) {
    const {
      walls,
      sides,
      lengths,
      count,
      loops: { next, owner },
    } = boundary;
    const [sums, panels] = [new Float64Array(count), new Float64Array(count)];
    this.weights = new Float64Array(count);
    this.isFixed = Array.from(next, (b, a) => {
      const valueAt = (fraction: number): number | undefined =>
        fixedValueAt(walls, owner[a], name, sides.pointAt(a, fraction));
      const middle = valueAt(0.5);
      if (middle === undefined) return false;
      for (const [node, fraction] of [
        [a, BESIDE_NODE],
        [b, 1 - BESIDE_NODE],
      ]) {
        sums[node] += valueAt(fraction) ?? middle;
        panels[node]++;
        this.weights[node] += lengths[a] / 2;
      }
      return true;
    });
    this.values = sums.map((sum, node) => sum / panels[node]);
  }

  /** The unit normal of the fixed part at each node, or the zero vector. */
  normalsOn(boundary: Boundary): Float64Array {
    const normals = new Float64Array(2 * boundary.count);
    boundary.loops.next.forEach((b, a) => {
      const [x, y] = boundary.normal(a);
      for (const node of this.isFixed[a] ? [a, b] : []) {
        normals[2 * node] += x;
        normals[2 * node + 1] += y;
      }
    });
    return normals.map((component, i) => component / Math.hypot(normals[i & ~1], normals[i | 1]) || 0);
  }

  /**
   * A flux on the fixed part, and 0 elsewhere. The diagonals of the layers' triangles alternate, and so do the Galerkin residuals at
   * their nodes. The mean (1, 2, 1)/4 takes that out, and keeps the integral.
   */
  smoothed(flux: Float64Array): Float64Array {
    const { weights, isFixed, boundary } = this;
    const means = flux.map((value, node) => (weights[node] > 0 ? value : 0));
    boundary.loops.next.forEach((b, a) => {
      if (!isFixed[a] || boundary.isCorner(a) || boundary.isCorner(b)) return;
      const exchange = ((flux[b] - flux[a]) * boundary.lengths[a]) / 4;
      means[a] += exchange / weights[a];
      means[b] -= exchange / weights[b];
    });
    return means;
  }

  /** d/ds of values on the fixed part. It is one-sided where that ends, and 0 beside a jump. */
  slopesOf(values: Float64Array): Float64Array {
    const { boundary } = this;
    const {
      lengths,
      previous,
      loops: { next },
    } = boundary;
    const slopeOf = (panel: number): number => (values[next[panel]] - values[panel]) / lengths[panel];
    return boundary.slopes(values).map((central, node) => {
      const [before, after] = [this.isFixed[previous[node]], this.isFixed[node]];
      if (before !== after) return slopeOf(after ? node : previous[node]);
      return before && (slopeOf(node) === 0) === (slopeOf(previous[node]) === 0) ? central : 0;
    });
  }
}

export const isFixedOnWalls = (walls: readonly CheckedWall[], name: string): boolean =>
  walls.some((wall) => fixesValueOf(wall, name));
