// The user's own operators, as they are given.
import type { Space } from '../../fem/space/space.js';
import { checkFieldName } from '../../mesh/nodal-field.js';
import { checkFunction, show } from '../../numerics/checks.js';

/** The interval over which a {@link FieldOperator} acts, and the flow as it finds it. */
export interface OperatorStep {
  /** The time at which the interval starts. */
  time: number;
  /** The interval's length, which is half of the flow's step. */
  dt: number;
  /** The coefficients of `'vorticity'` or of a scalar, in the same space. */
  coefficients(name?: string): Float64Array;
  /** The velocity at any points. */
  velocity(targets: ArrayLike<number>): Float64Array;
  /** The derivatives ∂u/∂x, ∂u/∂y, ∂v/∂x and ∂v/∂y at each target. */
  velocityGradient(targets: ArrayLike<number>): Float64Array;
}

/**
 * An effect of your own on one field, while the mesh stands still. It returns the coefficients after `step.dt`.
 * It is called before and after each motion, and again if a step is retaken, so it must depend only on its arguments.
 */
export type FieldOperator = (
  space: Space,
  coefficients: Float64Array,
  step: OperatorStep,
) => ArrayLike<number>;

/** A copy of the option. */
export function readOperators(
  operators: Readonly<Record<string, FieldOperator>>,
  scalars: readonly string[],
): Record<string, FieldOperator> {
  if (typeof operators !== 'object' || operators === null || Array.isArray(operators))
    throw new TypeError(
      `operators must hold functions by their field's name, as { vorticity: (space, coefficients) => … } does, but is ${show(operators)}.`,
    );
  for (const [name, operator] of Object.entries(operators)) {
    checkFieldName('operators', name, scalars);
    checkFunction(`operators.${name}`, operator);
  }
  return { ...operators };
}
