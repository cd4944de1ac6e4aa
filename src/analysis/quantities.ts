import type { FlowState } from '../diagnostics/errors.js';
import { extentOf } from '../geometry/bounds.js';
import { checkChoice, checkPoints } from '../numerics/checks.js';
import { checkFlow, type AnyFlow } from './any-flow.js';

export const QUANTITIES = [
  'vorticity',
  'u',
  'v',
  'speed',
  'streamFunction',
  'pressure',
  'strain',
  'okuboWeiss',
] as const;

/**
 * The name of a quantity that has one number at each point. The strain is s = √((∂u/∂x − ∂v/∂y)² + (∂u/∂y + ∂v/∂x)²),
 * and the Okubo–Weiss parameter s² − ω², which is negative in a vortex. Any other name is that of a scalar.
 */
export type Quantity =
  'vorticity' | 'u' | 'v' | 'speed' | 'streamFunction' | 'pressure' | 'strain' | 'okuboWeiss' | (string & {});

/**
 * The step of the differences, relative to the flow's size. It is short beside the vortices, and long enough to drown
 * the error of the sum.
 */
const DIFFERENCE_STEP = 1e-3;

/** The particle methods have no sum for it, and get central differences. */
function gradientOf(flow: AnyFlow, targets: ArrayLike<number>): Float64Array {
  if (flow.velocityGradient) return flow.velocityGradient(targets);
  const step = DIFFERENCE_STEP * (extentOf(flow.bounds) || 1);
  const changes = [0, 1].map((axis) => {
    const [after, before] = [step, -step].map((shift) =>
      flow.velocity(Float64Array.from(targets, (value, i) => value + ((i & 1) === axis ? shift : 0))),
    );
    return after.map((value, i) => (value - before[i]) / (2 * step));
  });
  return new Float64Array(2 * targets.length).map((_, i) => changes[i & 1][i >> 1]);
}

export function checkQuantity(flow: AnyFlow, quantity: Quantity): void {
  const has = (name: string): boolean => (name !== 'pressure' && name !== 'streamFunction') || name in flow;
  checkChoice('quantity', quantity, [...QUANTITIES.filter(has), ...(flow.scalarNames ?? [])]);
}

/**
 * A quantity of any plane flow at any points. Only a `Simulation` has a pressure and scalars. For a grid, pass {@link gridPoints}.
 *
 * @example
 * ```ts
 * import { gaussian, sampleFlow, Simulation } from 'trivortex';
 *
 * const flow = new Simulation({ field: gaussian() });
 * console.log(sampleFlow(flow, 'speed', [1, 0])[0], 'is near', (1 - Math.exp(-1)) / 2);
 * ```
 */
export function sampleFlow(flow: FlowState, quantity: Quantity, targets: ArrayLike<number>): Float64Array {
  checkFlow(flow);
  checkQuantity(flow, quantity);
  const full = flow as Required<AnyFlow>;
  const blank = new Float64Array(checkPoints('targets', targets));
  if (quantity === 'vorticity') return flow.vorticity(targets);
  if (quantity === 'pressure') return full.pressure(targets);
  if (quantity === 'streamFunction') return full.streamFunction(targets);
  if (quantity === 'u' || quantity === 'v' || quantity === 'speed') {
    const velocity = flow.velocity(targets);
    return blank.map((_, i) =>
      quantity === 'speed'
        ? Math.hypot(velocity[2 * i], velocity[2 * i + 1])
        : velocity[2 * i + Number(quantity === 'v')],
    );
  }
  if (quantity !== 'strain' && quantity !== 'okuboWeiss') return full.scalar(quantity, targets);
  const gradient = gradientOf(flow, targets);
  return blank.map((_, i) => {
    const [ux, uy, vx, vy] = gradient.subarray(4 * i, 4 * i + 4);
    const strain = Math.hypot(ux - vy, uy + vx);
    return quantity === 'strain' ? strain : strain ** 2 - (vx - uy) ** 2;
  });
}
