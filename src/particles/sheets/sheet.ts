// Vortex sheets that are curves: in the plane, or on the sphere.
import { concatenate } from '../../numerics/arrays.js';
import {
  checkChoice,
  checkInteger,
  checkOptions,
  checkPoints,
  checkValues,
  MAX_POINTS,
  show,
} from '../../numerics/checks.js';
import { refined, type Curve } from './curve.js';

/** A curve that carries circulation. Its points should be a smooth function of their index. */
export interface VortexSheet {
  /** The points as interleaved coordinates, in order along the curve. */
  points: ArrayLike<number>;
  /** The circulation from the start up to each point. A closed sheet has one more value, for the whole round. */
  circulation: ArrayLike<number>;
  /** Whether the last point joins the first. Default false. */
  closed?: boolean;
}

/** A sheet without its coordinates. */
export interface SheetData {
  labels: Float64Array;
  circulation: Float64Array;
  closed: boolean;
}

export interface Sheets {
  points: Float64Array;
  sheets: SheetData[];
}

export function readSheets(given: readonly VortexSheet[], dimension: 2 | 3): Sheets {
  if (!Array.isArray(given) || given.length === 0)
    throw new TypeError(`sheets must be an array of { points, circulation }, but is ${show(given)}.`);
  const sheets = given.map((sheet: VortexSheet, i) => {
    checkOptions(`sheets[${i}]`, sheet, ['points', 'circulation', 'closed']);
    const closed = checkChoice(`sheets[${i}].closed`, sheet.closed ?? false, [true, false]);
    const count = checkInteger(
      `The number of points of sheets[${i}]`,
      checkPoints(`sheets[${i}].points`, sheet.points, dimension),
      4,
      MAX_POINTS,
    );
    checkValues(
      `sheets[${i}].circulation`,
      sheet.circulation,
      count + Number(closed),
      'one a point, and one more if it is closed',
    );
    return {
      labels: new Float64Array(count).map((_, k) => k / count),
      circulation: new Float64Array(sheet.circulation),
      closed,
    };
  });
  return { points: concatenate(given.map((sheet) => sheet.points)), sheets };
}

/** Each point's circulation, by the trapezoid rule. */
export function circulationsOf(sheets: SheetData[]): Float64Array {
  return concatenate(
    sheets.map(({ labels, circulation, closed }) => {
      const last = circulation.length - 1;
      const beforeFirst = closed
        ? circulation[last - 1] - circulation[last] + circulation[0]
        : circulation[0];
      return labels.map(
        (_, i) => (circulation[Math.min(i + 1, last)] - (i ? circulation[i - 1] : beforeFirst)) / 2,
      );
    }),
  );
}

/** Copies of the sheets, as the user would give them. */
export function splitSheets(
  { points, sheets }: Sheets,
  dimension: number,
): (Required<VortexSheet> & { points: Float64Array })[] {
  let end = 0;
  return sheets.map(({ labels, circulation, closed }) => ({
    points: points.slice(end, (end += dimension * labels.length)),
    circulation: circulation.slice(),
    closed,
  }));
}

/** The sheets with points inserted where the gaps are too wide, or nothing if none is. */
export function refinedSheets(all: Sheets, dimension: number, gap: number): Sheets | undefined {
  const width = dimension + 1;
  const curves = splitSheets(all, dimension).map(({ points }, i): Curve => {
    const { labels, circulation, closed } = all.sheets[i];
    const values = new Float64Array(width * labels.length).map((_, k) =>
      k % width < dimension ? points[k - Math.floor(k / width)] : circulation[Math.floor(k / width)],
    );
    const gains = [
      ...new Array<number>(dimension).fill(0),
      circulation[circulation.length - 1] - circulation[0],
    ];
    return refined({ labels, values, width, dimension, closed, gains }, gap);
  });
  if (curves.every(({ labels }, i) => labels === all.sheets[i].labels)) return undefined;
  return {
    points: concatenate(curves.map(({ values }) => values.filter((_, k) => k % width < dimension))),
    sheets: curves.map(({ labels, values, closed }, i) => ({
      labels,
      closed,
      circulation: concatenate([
        values.filter((_, k) => k % width === dimension),
        closed ? all.sheets[i].circulation.slice(-1) : [],
      ]),
    })),
  };
}
