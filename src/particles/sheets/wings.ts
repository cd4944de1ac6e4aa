// The sheets that wings shed.
import { checkInteger, checkOptions, MAX_POINTS } from '../../numerics/checks.js';
import type { VortexSheet } from './sheet.js';

/** Options of the wings' sheets. */
export interface WingOptions {
  /** The number of points. Default 201. */
  count?: number;
}

/** The wake from x = −1 to 1 behind a wing whose lift is loading(|x|). It descends. */
function wake(name: string, options: WingOptions, loading: (x: number) => number): VortexSheet {
  checkOptions(name, options, ['count']);
  const count = checkInteger('count', options.count ?? 201, 4, MAX_POINTS);
  const places = Array.from({ length: count }, (_, i) => -Math.cos((Math.PI * i) / (count - 1)));
  return {
    points: Float64Array.from(places.flatMap((x) => [x, 0])),
    circulation: Float64Array.from(places, (x) => -loading(Math.abs(x))),
  };
}

/** The wake of an elliptically loaded wing of span 2, Γ = √(1 − x²). */
export function ellipticWing(options: WingOptions = {}): VortexSheet {
  return wake('ellipticWing', options, (x) => Math.sqrt(1 - x * x));
}

/** Krasny's wing with fuselage and flaps: Γ is 1.4 at x = 0, peaks at 2 at |x| = 0.3, and is elliptic beyond 0.7, with cubics between. */
export function fuselageFlap(options: WingOptions = {}): VortexSheet {
  const hermite = (t: number, from: number, to: number, endSlope: number): number =>
    from + (to - from) * t * t * (3 - 2 * t) + endSlope * t * t * (t - 1);
  const outer = Math.sqrt(0.51);
  return wake('fuselageFlap', options, (x) =>
    x < 0.3
      ? hermite(x / 0.3, 1.4, 2, 0)
      : x < 0.7
        ? hermite((x - 0.3) / 0.4, 2, outer, (-0.7 * 0.4) / outer)
        : Math.sqrt(1 - x * x),
  );
}
