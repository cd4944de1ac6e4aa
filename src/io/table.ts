// Tables of x, y and further columns, as people save them.
import { boundsOf, extentOf } from '../geometry/bounds.js';
import { checkPointCount } from '../numerics/checks.js';
import type { MeshData } from './mesh-data.js';
import { cellsOf, filledWidth, findSeparator, isComment, isNumeric, NumberReader } from './table-dialect.js';
import { findAxes, findHeader, hasAxes, namesAxis, namesIndex, numberedHeader } from './table-header.js';
import { FileError, parseNumber, quote } from './text-file.js';

const TITLE_WORD =
  /=|^\p{L}+:$|^(t|dt|time|(time)?steps?|iter(ation)?s?|cycle|frame|snapshot|run|case|zone|re|grid|size|n|nodes|points)$/iu;
const MISSING_VALUE = /^[+-]?(nan|inf|infinity|na|n\/a|null|none|missing)$/i;

const isWord = (cell = ''): boolean => /^\p{L}/u.test(cell) && !MISSING_VALUE.test(cell);

export function readTable(path: string, text: string, decimal?: '.' | ','): MeshData {
  const all = text.split('\n');
  const separator = findSeparator(all);
  const rows = dataRows(path, all, separator);
  const header = findHeader(path, all, rows[0], separator);
  const numbered = header ? undefined : numberedHeader(path, all, rows, separator);
  if (numbered) rows.shift();
  checkPointCount(path, rows.length);
  const first = cellsOf(all[rows[0]], separator);
  if (!header && isWord(first[0]) && isNumeric(cellsOf(all[rows[rows.length - 1]], separator)[0])) {
    throw new FileError(
      path,
      rows[0] + 1,
      `${quote(all[rows[0]].trim())} may be a title or a flawed row. Start it with # if it is a title, or else correct it.`,
    );
  }
  const names =
    header ?? numbered ?? first.slice(0, filledWidth(first)).map((cell, k) => (cell ? String(k + 1) : ''));
  const [x, y] = findAxes(path, names, header !== undefined);

  const reader = new NumberReader(path, separator, decimal);
  const readColumns = (...columns: number[]): Float64Array => {
    const values = new Float64Array(columns.length * rows.length);
    const labels = columns.map((column) => `column ${quote(names[column])}`);
    rows.forEach((row, i) => {
      const cells = cellsOf(all[row], separator);
      // Between blanks, a missing cell would shift the later ones into the wrong columns.
      if (filledWidth(cells) > names.length || cells.length < names.length) {
        const hint =
          separator === ',' && cells.length > names.length
            ? ' If its decimals have commas, part the columns with semicolons.'
            : '';
        throw new FileError(
          path,
          row + 1,
          `this row has ${filledWidth(cells)} cells, but the table has ${names.length} columns.${hint}`,
        );
      }
      columns.forEach(
        (column, k) => (values[columns.length * i + k] = reader.read(cells[column], row + 1, labels[k])),
      );
    });
    return values;
  };
  const points = readColumns(x, y);
  const isLevel = (column: number): boolean => {
    const slack = 1e-6 * extentOf(boundsOf(points));
    const valueAt = (row: number): number =>
      parseNumber(cellsOf(all[row], separator)[column].replace(',', '.'));
    const level = valueAt(rows[0]);
    return rows.every((row) => Math.abs(valueAt(row) - level) <= slack);
  };
  const others = [...names.keys()].filter((k) => k !== x && k !== y && names[k] && !namesIndex(names[k]));
  return {
    points,
    arrays: others.map((k) => ({
      name: names[k],
      // A constant z is a component of the position, so it is the vorticity only if asked for by name.
      isVector: namesAxis(names[k], 2) && isLevel(k),
      read: () => readColumns(k),
    })),
    lines: rows.map((row) => row + 1),
    finish: () => reader.checkMarks(),
  };
}

/** The indices of the lines from the first row of numbers on, without blanks and comments. */
function dataRows(path: string, all: string[], separator: string): number[] {
  const isContent = (line: string): boolean => /[^\s,;|"]/.test(line) && !isComment(line);
  const isRow = (line: string): boolean => {
    const cells = cellsOf(line, separator).filter(Boolean);
    return (
      cells.length >= 2 &&
      cells.filter((cell) => isNumeric(cell) || /^[+-]?(nan|inf|infinity)$/i.test(cell)).length >=
        Math.max(2, cells.length / 2)
    );
  };
  const lastRow = cellsOf(all.findLast((line) => isContent(line) && isRow(line)) ?? '', separator);
  // One stray word may be a flaw. It takes a word that titles use, or two in a line that is under no header.
  const isWordedAsTitle = (i: number): boolean => {
    const cells = cellsOf(all[i], separator);
    const hasNumbersBelow = (k: number): boolean => isNumeric(lastRow[k] ?? '');
    if (cells.some((cell, k) => TITLE_WORD.test(cell) && hasNumbersBelow(k)))
      return isWord(cells[0]) || cells.filter((cell) => isWord(cell)).length >= 2;
    return (
      isWord(cells[0]) &&
      cells.filter((cell, k) => isWord(cell) && hasNumbersBelow(k)).length >= 2 &&
      !hasAxes(cellsOf(all[i - 1] ?? '', separator))
    );
  };
  // A title may hold numbers too, but starts with a word and is not as wide as the row below it.
  const isShapedAsTitle = (i: number): boolean => {
    const cells = cellsOf(all[i], separator);
    return (
      !isNumeric(cells[0]) &&
      cells.length !== cellsOf(all.slice(i + 1, i + 100).find(isContent) ?? '', separator).length
    );
  };
  let first = all.findIndex(
    (line, i) => isContent(line) && isRow(line) && !isShapedAsTitle(i) && !isWordedAsTitle(i),
  );
  if (first < 0)
    throw new FileError(
      path,
      undefined,
      'no row of numbers was found. A table needs columns of x, y and vorticity.',
    );
  // A line above that holds a number and is as wide is a flawed row, unless its words say otherwise.
  const width = cellsOf(all[first], separator).length;
  for (
    let above;
    first > 0 &&
    (above = cellsOf(all[first - 1], separator)).length === width &&
    above.some(isNumeric) &&
    isContent(all[first - 1]) &&
    !isWordedAsTitle(first - 1);
  )
    first--;
  const rows: number[] = [];
  for (let i = first; i < all.length; i++) if (isContent(all[i])) rows.push(i);
  return rows;
}
