// A grid over a field's bounds can miss a small vortex and still meet its tail at an edge, which then looks like a jump.

/** Distances shrink by √2 down to a billionth of the length, so some fall within a vortex of any size. */
const PROBES = 60;

/** The largest |f| between 0 and `length`, sampled ever more closely toward 0. */
export function peakNear(f: (distance: number) => number, length: number): number {
  let peak = 0;
  for (let i = 1; i <= PROBES; i++) peak = Math.max(peak, Math.abs(f(length * Math.SQRT1_2 ** i)));
  return peak;
}
