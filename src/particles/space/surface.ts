// Vortex sheets in space, as closed vortex lines in order across the sheet.
import { Frame } from '../../geometry/placement.js';
import {
  checkFinite,
  checkInteger,
  checkOptions,
  checkPointCount,
  checkPoints,
  checkPositive,
  checkValues,
  show,
} from '../../numerics/checks.js';
import { lagrangeWeights, refined, stencilAt, valuesAt, type Curve } from '../sheets/curve.js';

/** A vortex sheet in space. Its lines should be a smooth function of their index, and their points of theirs. */
export interface VortexSurface {
  /** Closed vortex lines, each x0, y0, z0, x1, …, that start side by side. */
  lines: readonly ArrayLike<number>[];
  /** At each line, the circulation from the first line up to there. */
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

/** Where a disc or a ring stands. It travels along its axis, which is z before it is tilted. */
export interface SpacePlacement {
  /** Default `[0, 0, 0]`. */
  center?: ArrayLike<number>;
  /** Turns the axis from z toward x, in radians. Default 0. */
  tilt?: number;
}

/** Returns what tilts a point and, unless it is a vector, moves it. */
export function placerOf({
  center = [0, 0, 0],
  tilt = 0,
}: SpacePlacement): (x: number, y: number, z: number, isVector?: boolean) => number[] {
  checkValues('center', center, 3, 'x, y and z');
  const frame = new Frame({ angle: -checkFinite('tilt', tilt) });
  return (x, y, z, isVector) => {
    const [across, up] = frame.vector(x, z);
    return [across, y, up].map((part, k) => (isVector ? part : part + center[k]));
  };
}

/** Options of {@link discSheet}. */
export interface DiscOptions extends SpacePlacement {
  /** The distance between its points and between its lines, at the most. Default 0.1. */
  spacing?: number;
  /** The number k of waves round it, which lift it by amplitude·r²·cos kθ. Default 0. */
  waves?: number;
  /** Default 0.1. */
  amplitude?: number;
}

/** The sheet of a disc of radius 1 that was set moving, Γ = √(1 − r²). It rolls up into a ring. */
export function discSheet(options: DiscOptions = {}): VortexSurface {
  checkOptions('discSheet', options, ['spacing', 'waves', 'amplitude', 'center', 'tilt']);
  const { spacing = 0.1, waves = 0, amplitude = 0.1 } = options;
  checkPointCount(`A disc of spacing ${spacing}`, 8 / checkPositive('spacing', spacing) ** 2);
  const lift = checkInteger('waves', waves, 0, 1000) && checkFinite('amplitude', amplitude);
  const place = placerOf(options);
  const steps = Math.ceil(Math.PI / 2 / spacing);
  const angles = Array.from({ length: steps + 1 }, (_, i) => (Math.PI * i) / (2 * steps));
  const lines = angles.map(Math.sin).map((r) => {
    const count = 8 * Math.max(3, waves, Math.ceil((2 * Math.PI * r) / (8 * spacing)));
    const thetas = Array.from({ length: count }, (_, j) => (2 * Math.PI * j) / count);
    return Float64Array.from(
      thetas.flatMap((theta) =>
        place(r * Math.cos(theta), r * Math.sin(theta), lift * r * r * Math.cos(waves * theta)),
      ),
    );
  });
  return { lines, circulation: angles.map((angle) => 1 - Math.cos(angle)) };
}
