import type { EllipseOptions } from '../fields/kirchhoff.js';
import { Frame } from '../geometry/placement.js';
import { readPolygon } from '../geometry/read-polygon.js';
import { checkFinite, checkInteger, checkOptions, checkPositive, MAX_POINTS } from '../numerics/checks.js';

/** A region of uniform vorticity inside a closed contour. Where patches overlap they add, so a hole is a patch of the opposite sign. */
export interface Patch {
  /** The contour's nodes, counter-clockwise: x0, y0, x1, y1, … The last joins the first. */
  points: Float64Array;
  /** The vorticity inside. */
  vorticity: number;
}

/** Options of {@link ellipsePatch}. */
export interface EllipsePatchOptions extends EllipseOptions {
  /** The number of nodes. Default 384. */
  nodes?: number;
}

/**
 * An elliptical patch, or with a = b a circular one. The nodes stand just outside the curve, so that the area is exactly πab.
 *
 * @example
 * ```ts
 * import { ellipsePatch, Simulation } from 'trivortex';
 *
 * const flow = new Simulation({ patches: [ellipsePatch({ a: 2, b: 1 })] });
 * flow.advanceTo(1); // It turns at the rate ab/(a + b)².
 * console.log(flow.invariants().circulation, 'is near', 2 * Math.PI);
 * ```
 */
export function ellipsePatch(options: EllipsePatchOptions): Patch {
  checkOptions('ellipsePatch', options, ['a', 'b', 'vorticity', 'center', 'angle', 'nodes']);
  const { vorticity = 1, nodes = 384 } = options;
  const [a, b] = [checkPositive('a', options.a), checkPositive('b', options.b)];
  const step = (2 * Math.PI) / checkInteger('nodes', nodes, 3, MAX_POINTS);
  const frame = new Frame(options, Math.sqrt(step / Math.sin(step)));
  const points = new Float64Array(2 * nodes);
  for (let i = 0; i < nodes; i++)
    points.set(frame.toPlane(a * Math.cos(i * step), b * Math.sin(i * step)), 2 * i);
  return { points, vorticity: checkFinite('vorticity', vorticity) };
}

/** A patch inside any simple polygon, of either winding. A polygon that crosses itself is refused. */
export function polygonPatch(points: ArrayLike<number>, vorticity = 1): Patch {
  return { points: readPolygon('points', points), vorticity: checkFinite('vorticity', vorticity) };
}
