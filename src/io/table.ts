// Tables of x, y and further columns, as people save them.
import { checkPointCount } from '../numerics/checks.js';
import { namesVorticity, plainName, type MeshData } from './mesh-data.js';
import { cellsOf, findSeparator, isComment, isNumeric, NumberReader } from './table-dialect.js';
import { FileError, quote } from './text-file.js';

const isAxis = (name: string, axis: 0 | 1): boolean =>
  new RegExp(
    `^((pos|position|coord|coordinate)?${'xy'[axis]}(pos|position|coord|coordinate|c?m|mm)?|points${axis})$`,
  ).test(plainName(name));

export function readTable(path: string, text: string, decimal?: '.' | ','): MeshData {
  const all = text.split('\n');
  const separator = findSeparator(all);
  const rows = dataRows(path, all, separator);
  checkPointCount(path, rows.length);
  const width = filledWidth(cellsOf(all[rows[0]], separator));
  const header = findHeader(all.slice(Math.max(0, rows[0] - 100), rows[0]), separator, width);
  const names =
    header ??
    cellsOf(all[rows[0]], separator)
      .slice(0, width)
      .map((cell, k) => (cell ? String(k + 1) : ''));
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
  const others = [...names.keys()].filter(
    (k) => k !== x && k !== y && names[k] && !/^(id|index|no|node|row)$/.test(plainName(names[k])),
  );
  return {
    points: readColumns(x, y),
    arrays: others.map((k) => ({ name: names[k], read: () => readColumns(k) })),
    lines: rows.map((row) => row + 1),
    finish: () => reader.checkMarks(),
  };
}

function filledWidth(cells: string[]): number {
  return cells.findLastIndex((cell) => cell !== '') + 1;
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
  // A title may hold numbers too, but starts with a word and is not as wide as the row below it.
  const isTitle = (i: number): boolean => {
    const cells = cellsOf(all[i], separator);
    return (
      !isNumeric(cells[0]) &&
      cells.length !== cellsOf(all.slice(i + 1, i + 100).find(isContent) ?? '', separator).length
    );
  };
  let first = all.findIndex((line, i) => isContent(line) && isRow(line) && !isTitle(i));
  if (first < 0)
    throw new FileError(
      path,
      undefined,
      'no row of numbers was found. A table needs columns of x, y and vorticity.',
    );
  // A line above that holds a number and is as wide is a flawed row, not a title.
  const width = cellsOf(all[first], separator).length;
  for (
    let above;
    first > 0 &&
    (above = cellsOf(all[first - 1], separator)).length === width &&
    above.some(isNumeric) &&
    isContent(all[first - 1]);
  )
    first--;
  const rows: number[] = [];
  for (let i = first; i < all.length; i++) if (isContent(all[i])) rows.push(i);
  return rows;
}

/** The nearest line above the data that names x and y, or else one that is as wide and names the vorticity. */
function findHeader(above: string[], separator: string, width: number): string[] | undefined {
  const candidates = above.reverse().flatMap((line) => {
    const bare = line.replace(/^\s*variables\s*=/i, '');
    const cells = [
      cellsOf(bare, separator),
      cellsOf(bare.replace(/\s*[[(][^\])]*[\])]/g, '').replace(/[,;]/g, ' '), ' '),
    ];
    return cells.map((names) => names.slice(0, filledWidth(names)));
  });
  const withAxes = candidates.filter(
    (names) => names.some((name) => isAxis(name, 0)) && names.some((name) => isAxis(name, 1)),
  );
  const fitting = withAxes.find((names) => names.length === width);
  // R writes no name for its column of row names.
  if (
    !fitting &&
    separator !== ',' &&
    withAxes[0]?.length === width - 1 &&
    above.some((line) => line.startsWith('"'))
  )
    return ['', ...withAxes[0]];
  // Between blanks any three words of a title would pass for names, so there only x and y count.
  if (fitting || separator === ' ') return fitting;
  const parted = candidates.filter((_, i) => i % 2 === 0);
  const wide = parted.filter((names) => names.length === width);
  return (
    wide.find((names) => names.some(namesVorticity)) ??
    parted.find((names) => withAxes.includes(names)) ??
    wide[0]
  );
}

function findAxes(path: string, names: string[], named: boolean): [x: number, y: number] {
  const found = ([0, 1] as const).map((axis) => [...names.keys()].filter((k) => isAxis(names[k], axis)));
  if (found.some((columns) => columns.length > 1))
    throw new FileError(
      path,
      undefined,
      `x or y is named twice among the columns ${names.map(quote).join(', ')}.`,
    );
  if (found.every((columns) => columns.length === 1)) return [found[0][0], found[1][0]];
  const rest = [...names.keys()].filter((k) => names[k] && !namesVorticity(names[k]));
  if (named && (names.filter(Boolean).length > 3 || rest.length < 2 || found.flat().length > 0)) {
    throw new FileError(
      path,
      undefined,
      `the columns ${names.map(quote).join(', ')} do not say which are x and y. Name them x and y.`,
    );
  }
  return [rest[0], rest[1]];
}
