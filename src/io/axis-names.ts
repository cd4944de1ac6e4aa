// Which names of columns mean coordinates.
import { quote, FileError } from './file-error.js';
import { namesVorticity, plainName, stemOf } from './quantities.js';

export const PLACE = 'pos|position|coord|coordinate';
export const UNIT = '[cmkuµμ]?m|px';
export const OTHER_COORDINATE = /^(x\d|r|rho|ρ|radius|theta|θ|phi|φ|angle|lat|latitude|lon|long|longitude)$/;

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

const PLACEHOLDER = /^((v|x|var|col|column|field)?\d+|[a-d])$/;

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

export function namesKnownColumn(name: string): boolean {
  return (
    namesVorticity(name) || namesAxis(name, 0) || namesAxis(name, 1) || OTHER_COORDINATE.test(stemOf(name))
  );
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
