import { Frame, type Placement } from '../geometry/placement.js';
import { checkFinite, checkOptions, checkPositive } from '../numerics/checks.js';
import { Complex } from '../numerics/complex.js';
import { place, type ExactField, type Feature } from './field.js';

/** An ellipse of uniform vorticity. */
export interface EllipseOptions extends Placement {
  /** The semi-axis along x, before rotation. */
  a: number;
  /** The semi-axis along y, before rotation. */
  b: number;
  /** The uniform vorticity inside the ellipse. Default 1. */
  vorticity?: number;
}

/** Bounds the cost of an ellipse that is as good as a line. */
const MAX_FEATURES = 1000;

/** Kirchhoff's ellipse of uniform vorticity ω, which keeps its shape and turns at the rate ωab/(a + b)². */
export function kirchhoff(options: EllipseOptions): ExactField {
  checkOptions('kirchhoff', options, ['a', 'b', 'vorticity', 'center', 'angle']);
  const { center, angle, vorticity = 1 } = options;
  const a = checkPositive('a', options.a);
  const b = checkPositive('b', options.b);
  const isInside = (x: number, y: number): boolean => (x / a) ** 2 + (y / b) ** 2 <= 1;
  const start = new Frame({});
  const frameAt = (time: number): Frame =>
    time ? new Frame({ angle: (time * a * b) / (a + b) ** 2 }) : start;
  const unit: ExactField = {
    bounds: [-a, -b, a, b],
    features: chainOfDiscs(a, b),
    vorticity: (x, y, time = 0) => Number(isInside(...frameAt(time).toShape(x, y))),
    velocity(planeX, planeY, time = 0) {
      const frame = frameAt(time);
      const [x, y] = frame.toShape(planeX, planeY);
      if (isInside(x, y)) return frame.vector((-a * y) / (a + b), (b * x) / (a + b));
      // u − iv = −i·ab/(z + √(z² − a² + b²)), with the root that goes as z
      const z = new Complex(x, y);
      const root = new Complex(b * b - a * a).over(z).over(z).shift(1).sqrt().times(z);
      const conjugate = new Complex(0, -a * b).over(z.plus(root));
      return frame.vector(conjugate.re, -conjugate.im);
    },
  };
  return place(unit, { center, angle, strength: checkFinite('vorticity', vorticity) });
}

/** Discs along the major axis, so that a mesh finds the whole of a thin ellipse. */
function chainOfDiscs(a: number, b: number): Feature[] {
  const major = Math.max(a, b);
  const count = Math.min(Math.ceil(major / (2 * Math.min(a, b))), MAX_FEATURES);
  return Array.from({ length: count }, (_, i) => {
    const along = major * ((2 * i + 1) / count - 1);
    return { center: a >= b ? [along, 0] : [0, along], radius: major / count };
  });
}
