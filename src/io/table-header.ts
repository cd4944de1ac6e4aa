// Which line above a table names its columns, and which of those are the coordinates.
import { namesVorticity, plainName, stemOf } from './quantities.js';
import { BLANKS, cellsOf, filledWidth, isComment, isNumeric } from './table-dialect.js';
import type { TableHead } from './table-head.js';
import { FileError, quote } from './text-file.js';

const PLACE = 'pos|position|coord|coordinate';
const UNIT = '[cmkuµμ]?m|px';
/** Spellings of x, y and z, the surest first: beside x and y, a column x/D is just another column. */
const AXIS_SPELLINGS: ((name: string, axis: number) => boolean)[] = [
  (name, axis) =>
    new RegExp(`^((${PLACE})?${'xyz'[axis]}(${PLACE}|${UNIT})?|points${axis})$`).test(plainName(name)),
  (name, axis) =>
    new RegExp(
      `^(${PLACE}|[pc]|grid|node|point|center|centre|centroid)?${'xyz'[axis]}(${PLACE}|[cinp01]|star|norm)?(${UNIT})?$`,
    ).test(stemOf(name)),
  (name, axis) => stemOf(name) === `x${axis + 1}`,
];
const OTHER_COORDINATE = /^(x\d|r|rho|ρ|radius|theta|θ|phi|φ|angle|lat|latitude|lon|long|longitude)$/;
const PLACEHOLDER = /^((v|x|var|col|column|field)?\d+|[a-d])$/;
const PROSE = /=|\b(the|of|at|on|for|from|plane|field|data|run|case|test|initial|final|distribution)\b/i;

export function namesAxis(name: string, axis: 0 | 1 | 2): boolean {
  return AXIS_SPELLINGS.some((spells) => spells(name, axis));
}

/** Whether a name is z, spelled no less surely than x is: beside x and y, pz is just another column. */
export function namesZ(name: string, xName: string): boolean {
  const sureness = AXIS_SPELLINGS.findIndex((spells) => spells(xName, 0));
  return AXIS_SPELLINGS.slice(0, Math.max(sureness, 0) + 1).some((spells) => spells(name, 2));
}

export function namesIndex(name: string): boolean {
  return /^(id|index|no|node|row|unnamed0)$/.test(plainName(name));
}

export function hasAxes(names: string[]): boolean {
  return names.some((name) => namesAxis(name, 0)) && names.some((name) => namesAxis(name, 1));
}

export function isTelling(name: string): boolean {
  return (
    namesVorticity(name) || namesAxis(name, 0) || namesAxis(name, 1) || OTHER_COORDINATE.test(stemOf(name))
  );
}

/** The ways to part a line into names. Between blanks, a name may be several words. */
function readingsOf(line: string, separator: string): { cells: string[]; words: string[]; all: string[][] } {
  const filled = (text: string, mark: string): string[] => {
    const names = cellsOf(text, mark);
    return names.slice(0, filledWidth(names));
  };
  const bare = line.slice(0, 10_000).replace(/^[\s#%!/]*(variables|columns?|fields|format)\s*[=:]/i, '');
  const text = bare.replace(/\s+/g, ' ').replace(/^[ #%!/]*[[(]([^[\]()]*)[\])] ?$/, '$1');
  const words = filled(
    text
      .replace(/ ?[[(][^\])]*[\])]/g, '')
      .replace(new RegExp(` in (${UNIT}|1/s)\\b`, 'g'), '')
      .replace(/(?<=\w) ?([/*]) ?(?=\w)/g, (whole, sign) => (whole === '* ' ? whole : sign))
      .replace(/[,;]/g, ' '),
    BLANKS,
  );
  const phrases: string[] = [];
  for (const word of words) {
    const last = phrases.at(-1) ?? '';
    const continues =
      (/^z$/i.test(word) && namesVorticity(last)) ||
      (/^z$/i.test(last) && namesVorticity(word)) ||
      (/^[xyz]$/i.test(last) && new RegExp(`^(${PLACE})$`, 'i').test(word));
    phrases.push(continues ? `${phrases.pop()} ${word}` : word);
  }
  const aligned = filled(bare.trim().replace(/\s{2,}/g, '\t'), '\t').filter(Boolean);
  const withUnits = filled(text.trim().replace(/([\])]) (?![[(])/g, '$1\t'), '\t');
  if (separator === BLANKS) return { cells: words, words, all: [withUnits, words, phrases, aligned] };
  const cells = filled(bare, separator);
  return { cells, words, all: [cells, words, phrases, aligned] };
}

/** The names in the nearest line above the data that has x and y, or else in one that looks like a header. */
export function findHeader(
  { lines: all, separator, errorAt }: TableHead,
  firstRow: number,
): string[] | undefined {
  const width = filledWidth(cellsOf(all[firstRow], separator));
  const above = all
    .slice(Math.max(0, firstRow - 100), firstRow)
    .reverse()
    .map((text, k) => ({ text, index: firstRow - k - 1, ...readingsOf(text, separator) }));
  const isWide = (names: string[]): boolean => names.length === width;
  const isSentence = ({ text, words }: (typeof above)[number]): boolean =>
    PROSE.test(text.replace(/variables\s*=/i, '')) || words.some(isNumeric);

  const withAxes = above.flatMap((line) => line.all).filter(hasAxes);
  const fitting = withAxes.find(isWide);
  if (fitting) return fitting;
  // R writes no name for its column of row names.
  if (
    separator !== ',' &&
    withAxes[0]?.length === width - 1 &&
    above.some(({ text }) => text.startsWith('"'))
  )
    return ['', ...withAxes[0]];

  const misfit = above.find((line) => {
    const others = line.words.filter((word) => OTHER_COORDINATE.test(stemOf(word)));
    if (others.length >= 2 && !isSentence(line) && !line.all.some(isWide)) return true;
    const [x, y] = ([0, 1] as const).map((axis) => line.words.findIndex((word) => namesAxis(word, axis)));
    return x >= 0 && y >= 0 && (!isSentence(line) || (y < x && !line.text.includes('=')));
  });
  // The rows are then reported, with what may have split their cells.
  if (misfit && separator !== BLANKS && hasAxes(misfit.cells)) return misfit.cells;
  if (misfit) {
    throw errorAt(
      misfit.index,
      `${quote(misfit.text.trim())} names coordinates, but cannot be matched to the ${width} columns below it. Give each column a name of one word.`,
    );
  }

  const plain = above.filter((line) => !isSentence(line) || line.words.slice(0, 2).every(isTelling));
  const telling = plain.flatMap((line) => line.all).find((names) => isWide(names) && names.some(isTelling));
  // Between blanks, or in a comment, any three words of a title would pass for names.
  if (telling || separator === BLANKS) return telling;
  return above.find(({ text, cells }) => isWide(cells) && !isComment(text) && !cells.some(isNumeric))?.cells;
}

/** The columns of x and y: by name, or the first two where the names are only placeholders. */
export function findAxes(path: string, names: string[], named: boolean): [x: number, y: number] {
  const listed = names.map(quote).join(', ');
  const columns = [...names.keys()].filter((k) => names[k]);
  // Beside x0, x1 is the second coordinate.
  const countsFromZero = names.some((name) => stemOf(name) === 'x0');
  for (const spells of countsFromZero ? AXIS_SPELLINGS.slice(0, -1) : AXIS_SPELLINGS) {
    const [xs, ys] = [0, 1].map((axis) => columns.filter((k) => spells(names[k], axis)));
    if (xs.length === 0 || ys.length === 0) continue;
    if (xs.length > 1 || ys.length > 1)
      throw new FileError(
        path,
        undefined,
        `x or y is named twice among the columns ${listed}. Rename all but one pair.`,
      );
    return [xs[0], ys[0]];
  }
  const rest = columns.filter((k) => !namesVorticity(names[k]) && !namesIndex(names[k]));
  const inOrder =
    rest.length >= 2 &&
    rest.slice(0, 2).every((k) => PLACEHOLDER.test(plainName(names[k]))) &&
    plainName(names[rest[0]]) < plainName(names[rest[1]]);
  if (named && (columns.length > 3 || !inOrder)) {
    throw new FileError(
      path,
      undefined,
      `the columns ${listed} do not say which are x and y. Name them x and y, or if those words are a title, put the names below it. Other coordinates, such as polar ones, must be converted first.`,
    );
  }
  return [rest[0], rest[1]];
}

/** The names of the columns if the first row is the 0, 1, 2, … that pandas writes for want of names. */
export function numberedHeader(
  { lines: all, separator, errorAt }: TableHead,
  rows: number[],
): string[] | undefined {
  if (rows.length < 2) return undefined;
  const [first, second] = rows.slice(0, 2).map((row) => cellsOf(all[row], separator));
  const numbers = first.slice(namesIndex(first[0]) ? 1 : 0).filter(Boolean);
  if (numbers.length < 2 || numbers.some((cell, k) => cell !== String(k))) return undefined;
  const names = first.slice(0, filledWidth(first));
  if (namesIndex(first[0]) ? first[0] !== second[0] : first[0] === '' && second[0] !== '') return names;
  if (separator === BLANKS && second.length === first.length + 1) return ['', ...names];

  // pandas writes no float as a bare integer. Many digits are less of a sign, too little for the likely point 0, 1.
  const below = rows.slice(1, 1000).flatMap((row) => cellsOf(all[row], separator).filter(Boolean));
  const isPrintedFloat = (cell: string): boolean =>
    /[.,]0+$/.test(cell) || (numbers.length > 2 && /[.,]\d{6}/.test(cell));
  if (below.some(isPrintedFloat) && !below.some((cell) => /^[+-]?\d+$/.test(cell))) return names;
  throw errorAt(
    rows[0],
    `${quote(all[rows[0]].trim())} is ambiguous: it may be a point, or the column numbers that pandas writes. Put names such as x, y, vorticity above it if it is a point, or in its place if not.`,
  );
}
