// The PIV programs whose tables do not name their columns.
import { componentOf, type MeshData, type NamedValues } from './mesh-data.js';
import { validityRuleOf } from './quantities.js';
import { cellsOf, filledWidth } from './table-dialect.js';
import type { TableHead } from './table-head.js';
import { hasAxes } from './table-header.js';

const DAVIS_COLUMNS: Record<number, string> = { 4: 'xyuv', 5: 'xyuvw', 6: 'xyzuvw' };

/** From a first line such as: #DaVis 8.1.6 2D-vector 32 64 64 "position" "mm" "position" "mm" "velocity" "m/s" */
export function davisNames({ lines, separator, errorAt }: TableHead, firstRow: number): string[] | undefined {
  const above = lines.slice(0, firstRow);
  const title = above.find((line) => /^\W*DaVis\b.*\dD-vector/i.test(line));
  if (!title || above.some((line) => line !== title && hasAxes(cellsOf(line, separator)))) return undefined;
  const width = filledWidth(cellsOf(lines[firstRow], separator));
  const columns = DAVIS_COLUMNS[width];
  if (!columns)
    throw errorAt(firstRow, `a row of DaVis's vectors has 4 to 6 cells, but this one has ${width}.`);
  const quoted = Array.from(title.matchAll(/"([^"]*)"/g), ([, text]) => text);
  return Array.from(columns, (name) => `${name} [${quoted.at('xyz'.includes(name) ? 1 : -1) ?? ''}]`);
}

/** Whether a file with these lines above its data is from DaVis, and has nothing but zeros to mark a missing vector. */
export function isFromDavis(header: string[], names: string[]): boolean {
  const isTitledSo = header.some((line) => /^\W*DaVis\b|TITLE\s*=\s*"B\d{4,5}\b/i.test(line));
  return isTitledSo && !names.some(validityRuleOf);
}

/** Older OpenPIV, and PIVlab without its header, write a grid as x, y, u, v and one or two measures of quality. */
export function pivConvention(
  points: Float64Array,
  arrays: NamedValues[],
): ReturnType<Required<MeshData>['convention']> {
  const [columns, rows] = [0, 1].map((axis) => new Set(componentOf(points, 2, axis)).size);
  if (arrays.length < 3 || arrays.length > 4 || columns * rows > points.length) return undefined;
  const [u, v, ...others] = arrays;
  const values = u.read();
  // A third column that is constant may as well be z.
  if (values.every((value) => value === values[0])) return undefined;
  // OpenPIV marks its few bad vectors with 1. PIVlab marks its good ones so, and writes NaN for the rest.
  const masks = others.filter((array) => {
    const marks = array.read();
    const isMask = marks.every((mark, i) => mark === 1 || (mark === 0 && !Number.isNaN(values[i])));
    return isMask && marks.reduce((sum, mark) => sum + mark) < marks.length / 2;
  });
  return {
    arrays: [{ ...u, name: 'u' }, { ...v, name: 'v' }, ...masks.map((mask) => ({ ...mask, name: 'mask' }))],
    warning: `its columns have no names, and were taken for x, y, u and v, as PIV programs write them${masks.map(({ name }) => `, with a mask in column ${name}`).join('')}. To read them otherwise, put names above them.`,
  };
}
