import { checkChoice, checkOptions, checkPositive } from '../../numerics/checks.js';

/**
 * A blob's velocity is that of a point vortex times f(r/δ). Kernels are plain data, as the functions
 * such as {@link bealeMajda} return them.
 */
export interface BlobKernel {
  /** The family. */
  readonly type: 'point' | 'krasny' | 'gaussian' | 'two-scale' | 'tanh' | 'nordmark' | 'bessel';
  /** The order in δ; for the Bessel family, the order of its Bessel functions. */
  readonly order: number;
  /** The smoothing length δ. */
  readonly delta: number;
}

/** The forms of Beale & Majda's kernels. */
export type BealeMajdaForm = 'gaussian' | 'two-scale' | 'tanh';

const ORDERS: Record<BlobKernel['type'], number[]> = {
  point: [0],
  krasny: [2],
  gaussian: [2, 4, 6, 8],
  'two-scale': [4, 6],
  tanh: [2, 4],
  nordmark: [8],
  bessel: [2, 3, 4],
};

export function checkBlobKernel(kernel: BlobKernel): BlobKernel {
  checkOptions('kernel, which a function such as bealeMajda(4, delta) makes,', kernel, [
    'type',
    'order',
    'delta',
  ]);
  const type = checkChoice('The form', kernel.type, Object.keys(ORDERS) as BlobKernel['type'][]);
  return {
    type,
    order: checkChoice(`The order of a ${type} kernel`, kernel.order, ORDERS[type]),
    delta: type === 'point' ? 0 : checkPositive('delta', kernel.delta),
  };
}

/** The singular kernel, f = 1. Coincident vortices do not act on each other. */
export function pointVortex(): BlobKernel {
  return { type: 'point', order: 0, delta: 0 };
}

/**
 * Beale & Majda's kernels, with s = r/δ:
 * - `'gaussian'`, orders 2, 4, 6, 8: f = 1 − Q(s²)·exp(−s²), with a Laguerre polynomial Q;
 * - `'two-scale'`, orders 4, 6: sums of Gaussians whose widths differ by √2;
 * - `'tanh'`, orders 2, 4: f = tanh s², plus s²·sech² s² at order 4.
 */
export function bealeMajda(
  order: 2 | 4 | 6 | 8,
  delta: number,
  form: BealeMajdaForm = 'gaussian',
): BlobKernel {
  return checkBlobKernel({
    type: checkChoice('form', form, ['gaussian', 'two-scale', 'tanh'] as const),
    order,
    delta,
  });
}

/** Nordmark's kernel of order 8, which is a point vortex's beyond δ. */
export function nordmark(delta: number): BlobKernel {
  return checkBlobKernel({ type: 'nordmark', order: 8, delta });
}

/** Nordmark's three kernels of infinite order, made of Bessel functions J₂, J₃ or J₄. The later ones approach the point vortex faster. */
export function besselKernel(index: 2 | 3 | 4, delta: number): BlobKernel {
  return checkBlobKernel({ type: 'bessel', order: index, delta });
}

/** Hald's kernel of infinite order, the first of {@link besselKernel}'s. */
export function hald(delta: number): BlobKernel {
  return besselKernel(2, delta);
}

/** Krasny's kernel, f = r²/(r² + δ²). */
export function krasny(delta: number): BlobKernel {
  return checkBlobKernel({ type: 'krasny', order: 2, delta });
}
