// Makes the tables that assembly/radial-table.ts reads.

/** A function of r². */
export type Radial = (squared: number) => number;

export interface TableRange {
  /** The table covers r² from 2^low to 2^high. */
  low: number;
  high: number;
  isSmooth: boolean;
  /** The error allowed, relative to the largest value in each octave. */
  tolerance: number;
  /** Values below this need no accuracy. */
  negligible: number;
}

const TERMS = 8;
const HEADER = 4;
/** A function that needs finer pieces than this is not smooth, and a larger table would not help. */
const MOST_BITS = 11;
const NODES = Array.from({ length: TERMS }, (_, i) => 0.5 * Math.cos((Math.PI * (i + 0.5)) / TERMS));
const cache = new WeakMap<Radial, { key: string; table: Float64Array }>();

/** Interpolates f(t) on [−½, ½] by Newton's divided differences, and expands them into powers of t. */
function fitPiece(f: (t: number) => number, c: Float64Array): Float64Array {
  NODES.forEach((t, i) => (c[i] = f(t)));
  for (let k = 1; k < TERMS; k++)
    for (let i = TERMS - 1; i >= k; i--) c[i] = (c[i] - c[i - 1]) / (NODES[i] - NODES[i - k]);
  for (let k = TERMS - 2; k >= 0; k--) for (let i = k; i < TERMS - 1; i++) c[i] -= NODES[k] * c[i + 1];
  return c;
}

/** The table with the fewest pieces that meets the tolerance. The last one made for each function is kept. */
export function radialTable(radial: Radial, range: TableRange): Float64Array {
  const key = JSON.stringify(range);
  const cached = cache.get(radial);
  if (cached?.key === key) return cached.table;
  let table: Float64Array | undefined;
  for (let bits = 2; !table; bits++) table = tabulate(radial, range, bits);
  cache.set(radial, { key, table });
  return table;
}

function tabulate(
  radial: Radial,
  { low, high, isSmooth, tolerance, negligible }: TableRange,
  bits: number,
): Float64Array | undefined {
  const pieces = 2 ** bits;
  const table = new Float64Array(HEADER + (high - low) * pieces * TERMS);
  table.set([2 ** low, bits, Number(isSmooth)]);
  for (let octave = high - 1; octave >= low; octave--) {
    let [largest, worst] = [0, 0];
    for (let piece = 0; piece < pieces; piece++) {
      const start = HEADER + ((octave - low) * pieces + piece) * TERMS;
      const f = (t: number): number => radial(2 ** octave * (1 + (piece + 0.5 + t) / pieces));
      const c = fitPiece(f, table.subarray(start, start + TERMS));
      const exact = f(-0.5);
      largest = Math.max(largest, Math.abs(exact), Math.abs(c[0]));
      worst = Math.max(worst, Math.abs(c.reduceRight((sum, term) => term - 0.5 * sum) - exact));
    }
    if (bits < MOST_BITS && worst > Math.max(tolerance, 2e-14) * largest + negligible) return undefined;
  }
  return table;
}

/** The exponent of a power of two above r², rounded up so that a flow that spreads seldom needs new tables. */
export function octaveAbove(squared: number): number {
  return 2 * Math.ceil(Math.log2(squared) / 2 + 0.01);
}
