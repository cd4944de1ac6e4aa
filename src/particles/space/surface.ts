// Vortex sheets in space, as closed vortex lines in order across the sheet.
import {
  checkInteger,
  checkOptions,
  checkPointCount,
  checkPoints,
  checkValues,
  show,
} from '../../numerics/checks.js';
import { lagrangeWeights, refined, stencilAt, valuesAt, type Curve } from '../sheets/curve.js';

/** A vortex sheet in space. Its lines should vary smoothly with their index, and so should the points along each line. */
export interface VortexSurface {
  /** Closed vortex lines, each x0, y0, z0, x1, …, that start side by side. */
  lines: readonly ArrayLike<number>[];
  /** The circulation from the first line up to each line. */
  circulation: ArrayLike<number>;
}

export interface Line extends Curve {
  /** Its label across the sheet, and the circulation up to it. */
  across: number;
  circulation: number;
}

export function readSurfaces(given: readonly VortexSurface[]): Line[][] {
  if (!Array.isArray(given) || given.length === 0)
    throw new TypeError(`surfaces must be an array of { lines, circulation }, but is ${show(given)}.`);
  return given.map((surface: VortexSurface, s) => {
    checkOptions(`surfaces[${s}]`, surface, ['lines', 'circulation']);
    checkValues(
      `surfaces[${s}].circulation`,
      surface.circulation,
      checkInteger(`The number of lines of surfaces[${s}]`, surface.lines?.length, 2, 1e6),
      'one a line',
    );
    return surface.lines.map((points, across) => {
      const count = checkInteger(
        `The number of points on surfaces[${s}].lines[${across}]`,
        checkPoints(`surfaces[${s}].lines[${across}]`, points, 3),
        4,
        1e6,
      );
      const labels = new Float64Array(count).map((_, i) => i / count);
      return {
        labels,
        values: new Float64Array(points),
        width: 3,
        dimension: 3,
        closed: true,
        across,
        circulation: surface.circulation[across],
      };
    });
  });
}

/** The vector weights (∂x/∂θ)·Δθ·ΔΓ, by central differences and the trapezoid rule. */
export function strengthsOf(lines: Line[]): Float64Array[] {
  return lines.map(({ values }, i) => {
    const coefficient =
      (lines[Math.min(i + 1, lines.length - 1)].circulation - lines[Math.max(i - 1, 0)].circulation) / 4;
    return values.map(
      (_, k) =>
        coefficient * (values[(k + 3) % values.length] - values[(k + values.length - 3) % values.length]),
    );
  });
}

/** Inserts points on lines, and lines between lines, where they are farther apart than `gap` (Lindsay & Krasny 2001, §2). */
export function refinedSurface(given: Line[], gap: number): Line[] {
  const lines = given.map((line) => refined(line, gap) as Line);
  const finer = lines.flatMap((line, i) => {
    const next = lines[i + 1];
    if (!next) return line;
    const [dense, sparse] = line.labels.length > next.labels.length ? [line, next] : [next, line];
    const isApart = dense.labels.some(
      (label, j) => Math.hypot(...valuesAt(sparse, label).map((x, k) => x - dense.values[3 * j + k])) > gap,
    );
    if (!isApart) return line;
    const stencil = stencilAt(i, lines.length).map((k) => lines[k]);
    const across = (line.across + next.across) / 2;
    const weights = lagrangeWeights(
      stencil.map((each) => each.across),
      across,
    );
    const blend = (values: number[]): number => values.reduce((sum, value, n) => sum + weights[n] * value, 0);
    const values = Array.from(dense.labels).flatMap((label) => {
      const places = stencil.map((each) => valuesAt(each, label));
      return [0, 1, 2].map((k) => blend(places.map((place) => place[k])));
    });
    return [
      line,
      {
        ...dense,
        across,
        values: new Float64Array(values),
        circulation: blend(stencil.map((each) => each.circulation)),
      },
    ];
  });
  checkPointCount(
    'The refined surface',
    finer.reduce((count, { labels }) => count + labels.length, 0),
  );
  return finer;
}
