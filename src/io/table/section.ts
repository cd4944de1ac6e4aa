// Aerofoil sections. Selig's format runs from the trailing edge round the nose and back. Lednicer's gives the counts
// of its two surfaces, and then each from the nose to the tail. Both have any words above them, and often notes below.
import { boundsOf } from '../../geometry/bounds.js';
import { quote } from '../files/file-error.js';
import { NumberReader } from '../files/number-reader.js';
import type { MeshData } from '../mesh-data.js';
import { namesKnownColumn, namesAxis } from '../names/axis-names.js';
import { BLANKS, cellsOf, isNumeric } from './dialect.js';
import { headOf, isContent, isWord, type TableHead } from './sample.js';

/** A longer file is no section. */
const MOST_LINES = 20_000;
/** How far from the nose or the tail a surface may begin or end, as a fraction of the chord. */
const NEAR_END = 0.1;

type Point = [x: number, y: number];

/**
 * The outline of a section, from its tail round its nose; nothing if the text is not one. Unless it is known to be an
 * outline, its points are reordered only if Lednicer's counts bear that out.
 */
export function readSection(
  path: string,
  text: Buffer,
  isOutline: boolean,
  decimal?: '.' | ',',
): MeshData | undefined {
  if (text.length > 100 * MOST_LINES) return undefined;
  // Most tables are wider, and their first rows show it.
  const { lines, separator } = headOf(path, text);
  if (!lines.some((line) => pairIn(line, separator))) return undefined;
  const head = headOf(path, text, MOST_LINES);
  const rows = head.lines.map((line) => pairIn(line, head.separator));
  const [first, end] = longestRun(head, rows);
  const above = head.lines.slice(0, first).map((line) => cellsOf(line, head.separator));
  const isXy = ([x, y]: string[]): boolean => namesAxis(x, 0) && namesAxis(y, 1);
  const hasOtherColumns = above.some(
    (cells) => cells.length === 2 && cells.every(namesKnownColumn) && !isXy(cells),
  );
  if (end - first < 3 || rows.length >= MOST_LINES || hasOtherColumns) return undefined;
  const divider = rows.findIndex((row) => row?.every((cell) => /^999\.?0*$/.test(cell)));
  if (isOutline && divider > first + 2)
    throw head.errorAt(
      divider,
      'a second element of the aerofoil starts here. Give each element a file of its own.',
    );

  const reader = new NumberReader(path, text, head.separator, decimal);
  const outlineIn = (from: number, to: number): Point[] | undefined => {
    const points = rows
      .slice(from, to)
      .flatMap((cells, k) =>
        cells
          ? [cells.map((cell) => reader.read(cell, head.offsets[from + k], 'a coordinate')) as Point]
          : [],
      );
    if (points.length < 4) return undefined;
    const hasCounts = isCounts(points[0]) && points[0][0] + points[0][1] === points.length - 1;
    if (!isOutline)
      return (hasCounts && fromSurfaces(points.slice(1), true)) || (isLoop(points) ? points : undefined);
    // Counts may be wrong, and a name may be two numbers. Either lies far from the section.
    const [nose, , tail, top] = boundsOf(points.slice(1).flat());
    const rest =
      isCounts(points[0]) && points[0][0] > tail && points[0][1] > top + (tail - nose)
        ? points.slice(1)
        : points;
    return (
      (hasCounts && fromSurfaces(points.slice(1), true)) ||
      (fromSurfaces(rest, rest !== points) ?? (isLoop(rest) ? rest : undefined))
    );
  };
  // Flawed rows may break a section into runs, of which none is a loop.
  const outline = outlineIn(first, end) ?? outlineIn(0, rows.length);
  if (!outline) return undefined;
  const flaw = flawedLine(head, rows, first, end);
  // Above the points, a table's own rules tell a title from a flawed row.
  if (flaw === first - 1 && !rows.slice(0, first).some(Boolean)) return undefined;
  if (flaw !== undefined) {
    throw head.errorAt(
      flaw,
      `${quote(head.lines[flaw].trim())} stands among the points of a section, but is not two numbers. Correct it, or start it with # if it is a note.`,
    );
  }
  reader.checkMarks();
  return { points: new Float64Array(outline.flat()), arrays: [] };
}

/** The two numbers of a line that has nothing else. Sections mix tabs and spaces. */
function pairIn(line: string, separator: string): string[] | undefined {
  if (!isContent(line)) return undefined;
  return [separator, BLANKS]
    .map((mark) => cellsOf(line, mark).filter(Boolean))
    .find((cells) => cells.length === 2 && cells.every(isNumeric));
}

/** The most pairs that have only blank lines and comments among them, as a range of lines. */
function longestRun({ lines }: TableHead, rows: (string[] | undefined)[]): [first: number, end: number] {
  let longest: [number, number] = [0, 0];
  let first = -1;
  rows.forEach((row, i) => {
    if (!row && isContent(lines[i])) first = -1;
    if (row && first < 0) first = i;
    if (row && i + 1 - first > longest[1] - longest[0]) longest = [first, i + 1];
  });
  return longest;
}

function isLoop(points: Point[]): boolean {
  const [nose, , tail] = boundsOf(points.flat());
  const xs = points.map(([x]) => x);
  const turn = xs.indexOf(nose);
  // Thick noses and flaps may double back a little.
  const backtracking = xs.reduce(
    (sum, x, i) => sum + (i === 0 ? 0 : Math.max(0, i <= turn ? x - xs[i - 1] : xs[i - 1] - x)),
    0,
  );
  return Math.max(tail - xs[0], tail - xs[xs.length - 1], backtracking) < NEAR_END * (tail - nose) * 2;
}

const isCounts = (row: Point): boolean => row.every((count) => Number.isInteger(count) && count >= 2);

/** Lednicer's two surfaces, which had counts above them or not. */
function fromSurfaces(points: Point[], hasCounts: boolean): Point[] | undefined {
  const [nose, , end] = boundsOf(points.flat());
  const slack = NEAR_END * (end - nose);
  const jumps = [...points.keys()].filter((i) => i > 0 && points[i][0] < points[i - 1][0] - slack);
  if (jumps.length !== 1) return undefined;
  const [upper, lower] = [points.slice(0, jumps[0]), points.slice(jumps[0])];
  const spans = (surface: Point[]): boolean =>
    surface[0][0] < nose + slack && surface[surface.length - 1][0] > end - slack;
  const sharesNose = upper[0].every((value, k) => value === lower[0][k]);
  // Two rows of a grid have neither counts nor a point in common.
  if (!spans(upper) || !spans(lower) || !(hasCounts || sharesNose)) return undefined;
  return [...upper.reverse(), ...lower.slice(sharesNose ? 1 : 0)];
}

/** Words round a section are its name and notes, unless they look like a flawed row or part it from more points. */
function flawedLine(
  { lines, separator }: TableHead,
  rows: (string[] | undefined)[],
  first: number,
  end: number,
): number | undefined {
  const isFlawedRow = (i: number): boolean => {
    const cells = cellsOf(lines[i] ?? '', separator);
    const isName = i === lines.findIndex(isContent) && /\s/.test(separator) && isWord(cells[0]);
    const isRowLike =
      cells.length === 2
        ? cells.some(isNumeric)
        : cells.length <= 3 && /\./.test(lines[i]) && cells.every(isNumeric);
    return isContent(lines[i] ?? '') && isRowLike && !isName;
  };
  const stray = rows.findIndex(
    (row, i) => row && (i < first || i >= end) && (i > 0 || /[.,]/.test(lines[i])),
  );
  if (stray < 0) return [first - 1, end].find(isFlawedRow);
  return lines.findIndex((line, i) => i > Math.min(stray, first) && !rows[i] && isContent(line));
}
