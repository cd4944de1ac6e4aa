// A quadrature of ω·exp(−i·k·x) over a periodic flow. The flow is cut into horizontal slabs, each with Gauss lines, and
// each line at the edges of triangles and patches, between which ω is a polynomial. So the rule is as fine as the flow is.
import { boundsOf, type Bounds } from '../geometry/bounds.js';
import { loopsOf } from '../geometry/loops.js';
import { gaussRule, type Rule } from '../numerics/legendre.js';
import type { AnyFlow } from './any-flow.js';
import { FourierSums } from './fourier-sums.js';

export interface Slab {
  height: number;
  /** The Gauss rule that places its lines. */
  rule: Rule;
  lines: Line[];
}

export interface Line {
  /** Its height above the bottom of the flow. */
  y: number;
  /** The height that it stands for. */
  weight: number;
  /** The real and imaginary part of ω's Fourier coefficient along x, for each of 0, 1, 2, … waves a period. */
  modes: Float64Array;
  /** The mean of ω² along it. */
  meanSquare: number;
}

/** The phase, in radians, that Gauss rules of 4, 5, 6, … points integrate to about 1e-7. Four are exact for the square of a cubic. */
const [FEWEST_POINTS, PHASES] = [4, [1.6, 3.2, 5, 7, 9.5, 12, 14.5]];
/** Along a patch's side the phase in x changes by at most this much within a slab. */
const SIDE_PHASE = 2;
/** Up to this many corners of patches each get a cut. More lie so close together that few are sharp. */
const MOST_CORNERS = 4000;
/** The vorticity is asked for at about this many points at once, since each call builds a search tree. */
const BATCH = 500_000;

/** A side from its lower end to its upper one, in coordinates from the cell's corner. */
type Side = [x0: number, y0: number, x1: number, y1: number];
type Span = [low: number, high: number];

/** Cuts an interval into equal parts that one rule each can integrate. */
function partsOf(length: number, wavenumber: number): { count: number; rule: Rule } {
  const count = Math.ceil((length * wavenumber) / PHASES[PHASES.length - 1]);
  const phase = (length * wavenumber) / count;
  return { count, rule: gaussRule(FEWEST_POINTS + PHASES.filter((most) => most < phase).length) };
}

/** The sides at which ω is not smooth, and the spans of height that no slab may hold whole, with their images in the cell. */
function outlineOf(
  { mesh, patches = [], period = [1] }: AnyFlow,
  [left, bottom]: Bounds,
  wavenumber: number,
): { sides: Side[]; spans: Span[] } {
  const [sides, spans]: [Side[], Span[]] = [[], []];
  const height = period[1] ?? 0;
  const shiftsOf = (low: number, high: number): number[] => {
    if (height === 0) return [0];
    const [first, last] = [low, high].map((y) => Math.floor(y / height));
    return Array.from({ length: last - first + 1 }, (_, i) => -(first + i) * height);
  };
  const addSpan = (low: number, high: number): void => {
    for (const shift of shiftsOf(low, high)) spans.push([low + shift, high + shift]);
  };
  const addSide = (points: ArrayLike<number>, from: number, to: number): Side => {
    const [a, b] = points[2 * from + 1] < points[2 * to + 1] ? [from, to] : [to, from];
    const [x0, x1] = [points[2 * a] - left, points[2 * b] - left];
    const [y0, y1] = [points[2 * a + 1] - bottom, points[2 * b + 1] - bottom];
    for (const shift of shiftsOf(y0, y1)) sides.push([x0, y0 + shift, x1, y1 + shift]);
    return [x0, y0, x1, y1];
  };

  for (let e = 0; mesh && e < mesh.triangles.length; e += 3) {
    const { points, triangles } = mesh;
    const own = [0, 1, 2].map((k) => addSide(points, triangles[e + k], triangles[e + ((k + 1) % 3)]));
    addSpan(Math.min(...own.map((side) => side[1])), Math.max(...own.map((side) => side[3])));
  }
  const { points, next } = loopsOf(patches.map((patch) => patch.points));
  next.forEach((to, from) => {
    const [x0, y0, x1, y1] = addSide(points, from, to);
    const count = Math.ceil((Math.abs(x1 - x0) * wavenumber) / SIDE_PHASE) || 1;
    for (let i = 0; i < count; i++) addSpan(y0 + (i * (y1 - y0)) / count, y0 + ((i + 1) * (y1 - y0)) / count);
    if (next.length <= MOST_CORNERS) for (const y of [y0, y1]) addSpan(y, y);
  });
  return { sides, spans };
}

/** The heights of few cuts from 0 to `top`, such that each span has one within it or one at each end. */
function levelsOf(spans: Span[], top: number): number[] {
  const levels = [0];
  for (const [low, high] of spans.sort((a, b) => a[1] - b[1]))
    if (low >= levels[levels.length - 1]) levels.push(Math.min(low, top), Math.min(high, top));
  return [...new Set([...levels, top])];
}

/** Visits each part between two cuts, with its Gauss rule. */
function forEachPart(
  cuts: ArrayLike<number>,
  wavenumber: number,
  visit: (start: number, length: number, rule: Rule) => void,
): void {
  for (let i = 1; i < cuts.length; i++) {
    const length = cuts[i] - cuts[i - 1];
    if (length === 0) continue;
    const { count, rule } = partsOf(length, wavenumber);
    for (let part = 0; part < count; part++)
      visit(cuts[i - 1] + (part * length) / count, length / count, rule);
  }
}

/** A function that gives the places, from 0 to `width`, at which a line crosses the sides. It is asked for rising heights. */
function sweepOf(sides: Side[], width: number): (y: number) => Float64Array {
  const waiting = sides.sort((a, b) => b[1] - a[1]);
  let active: Side[] = [];
  return (y) => {
    while (waiting.length > 0 && waiting[waiting.length - 1][1] <= y) active.push(waiting.pop() as Side);
    active = active.filter((side) => side[3] > y);
    const cuts = new Float64Array(active.length + 2).fill(width, -1);
    active.forEach(([x0, y0, x1, y1], i) => {
      const x = x0 + ((x1 - x0) * (y - y0)) / (y1 - y0);
      cuts[i] = Math.max(0, Math.min(width, x - width * Math.floor(x / width)));
    });
    return cuts.sort();
  };
}

/** The slabs of a periodic flow from the bottom up, fine enough for waves up to a wavenumber in any direction. */
export function* slabsOf(flow: AnyFlow, wavenumber: number): Generator<Slab> {
  const [width, height] = flow.period as readonly number[];
  const { bounds: cell } = flow;
  const [, bottom, , top] = height ? cell : boundsOf(flow.nodes().points);
  if (!(bottom < top)) return;
  const { sides, spans } = outlineOf(flow, [cell[0], bottom, cell[2], top], wavenumber);
  const slabs: [start: number, height: number, rule: Rule][] = [];
  forEachPart(levelsOf(spans, height ?? top - bottom), wavenumber, (...slab) => slabs.push(slab));
  const cutsAt = sweepOf(sides, width);
  const sums = new FourierSums(Math.round((wavenumber * width) / (2 * Math.PI)));

  for (let next = 0; next < slabs.length;) {
    const [targets, places, weights]: number[][] = [[], [], []];
    const batch = [];
    while (next < slabs.length && weights.length < BATCH) {
      const [start, height, rule] = slabs[next++];
      const lines = rule.nodes.map((node, j) => {
        const [y, first] = [start + (height * (node + 1)) / 2, weights.length];
        forEachPart(cutsAt(y), wavenumber, (from, length, along) => {
          for (let i = 0; i < along.nodes.length; i++) {
            const x = from + (length * (along.nodes[i] + 1)) / 2;
            targets.push(cell[0] + x, bottom + y);
            places.push(x / width);
            weights.push((length * along.weights[i]) / (2 * width));
          }
        });
        return { y, weight: (height * rule.weights[j]) / 2, first, end: weights.length };
      });
      batch.push({ height, rule, lines });
    }
    const values = flow.vorticity(targets);
    for (const slab of batch) {
      const lines = slab.lines.map(({ y, weight, first, end }): Line => {
        let meanSquare = 0;
        for (let i = first; i < end; i++) {
          if (values[i] !== 0) sums.add(places[i], weights[i] * values[i]);
          meanSquare += weights[i] * values[i] ** 2;
        }
        return { y, weight, modes: sums.take(), meanSquare };
      });
      yield { ...slab, lines };
    }
  }
}
