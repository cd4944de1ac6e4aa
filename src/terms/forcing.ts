// The user's own terms, as they are given.
import { checkBounds, type Bounds } from '../geometry/bounds.js';
import { checkFieldName } from '../mesh/nodal-field.js';
import { checkFunction, checkOptions, show } from '../numerics/checks.js';

/** The flow at one place and time. The object is reused, so copy what you want to keep. */
export interface FlowPoint {
  /**
   * The point's x coordinate. With a period, the point is in the cell, or it is the image that is nearest to the
   * term's `bounds`.
   */
  x: number;
  /** The point's y coordinate. */
  y: number;
  /** The time. */
  t: number;
  /** The velocity along x, including the free stream. */
  u: number;
  /** The velocity along y. */
  v: number;
  /** The vorticity ω. */
  vorticity: number;
  /** Each scalar, by its name. */
  [scalar: string]: number;
}

/** A term of your own in the equation of the vorticity or of a scalar. */
export interface Forcing {
  /**
   * What the term adds to the field's rate of change along a path of the fluid. It is also evaluated a little way into
   * solids.
   */
  rate(at: FlowPoint): number;
  /**
   * The rectangle in which the term acts on an empty field: one with no vorticity, and each scalar at its value far
   * away. Outside it, that part of the rate is left out. A period or a container needs none, and nor does a rate that
   * is zero on an empty field.
   */
  bounds?: Bounds;
}

/** A copy of the option. */
export function readForcing(
  forcing: Readonly<Record<string, Forcing>>,
  scalars: readonly string[],
): Record<string, Forcing> {
  if (
    typeof forcing !== 'object' ||
    forcing === null ||
    Array.isArray(forcing) ||
    typeof forcing.rate === 'function'
  )
    throw new TypeError(
      `forcing must hold terms by their field's name, as { vorticity: { rate } } does, but is ${show(forcing)}.`,
    );
  const entries = Object.entries(forcing).map(([name, term]): [string, Forcing] => {
    checkFieldName('forcing', name, scalars);
    checkOptions(`forcing.${name}`, term, ['rate', 'bounds']);
    checkFunction(`forcing.${name}.rate`, term.rate);
    if (term.rate.length > 1)
      throw new TypeError(
        `forcing.${name}.rate gets one object. Write ({ x, y, t }) => …, not (x, y, t) => ….`,
      );
    const bounds = term.bounds === undefined ? undefined : checkBounds(`forcing.${name}.bounds`, term.bounds);
    return [name, { rate: term.rate.bind(term), bounds }];
  });
  // The other names of a point are refused for every scalar.
  if (entries.length > 0 && scalars.includes('t'))
    throw new RangeError(
      'A scalar named "t" would clash with the time that a forcing is given. Rename the scalar.',
    );
  return Object.fromEntries(entries);
}
