// How the tables of PIV programs are recognised, and named where they have no names.
import { validityRuleOf } from '../measured/validity-rules.js';
import { componentOf, type MeshData, type NamedValues } from '../mesh-data.js';
import { hasAxes } from '../names/axis-names.js';
import { cellsOf, filledWidth } from './dialect.js';
import type { TableHead } from './sample.js';

const DAVIS_COLUMNS: Record<number, string> = { 4: 'xyuv', 5: 'xyuvw', 6: 'xyzuvw' };

/**
 * The columns' names, from a first line such as: #DaVis 8.1.6 2D-vector 32 64 64 "position" "mm" "position" "mm" "velocity" "m/s"
 */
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
  return (isTitledSo || names.some((name) => /^Velocity u \[/.test(name))) && !names.some(validityRuleOf);
}

/** Whether a file is from Dantec's DynamicStudio, by the lines above its data or by names such as "x (mm)[mm]". */
export function isFromDantec(header: string[], names: string[]): boolean {
  return (
    header.some((line) => /DSExport|DynamicStudio/i.test(line)) ||
    names.some((name) => /^(x \(\w+\)\[\w+\]|Length\[m\/s\])$/i.test(name))
  );
}

/** Older OpenPIV, and PIVlab without its header, write a grid as x, y, u, v and one or two measures of quality. */
export function pivConvention(
  points: Float64Array,
  arrays: NamedValues[],
): ReturnType<Required<MeshData>['convention']> {
  if (arrays.length < 3 || arrays.length > 4) return undefined;
  const [columns, rows] = [0, 1].map((axis) => new Set(componentOf(points, 2, axis)).size);
  if (columns * rows > points.length) return undefined;
  const [u, v, ...others] = arrays;
  const values = u.read();
  // A third column that is constant may as well be z.
  if (values.every((value) => value === values[0])) return undefined;
  const otherValues = v.read();
  const masks = others.flatMap((array) => {
    const marks = array.read();
    if (!marks.every((mark) => mark === 0 || mark === 1 || mark === 2)) return [];
    // OpenPIV marks its bad vectors with 1, and PIVlab with 0. They are the ones without data, or else the fewer.
    const [zeros, ones] = [0, 1].map(
      (kind) => marks.filter((mark, i) => mark === kind && (values[i] || otherValues[i])).length,
    );
    return [{ ...array, name: zeros > ones ? 'flags' : 'valid', column: array.name }];
  });
  // OpenPIV's flags come before its mask.
  if (masks[1]?.name === 'flags') masks[1].name = 'mask';
  return {
    arrays: [{ ...u, name: 'u' }, { ...v, name: 'v' }, ...masks],
    warning: `its columns have no names, and were taken for x, y, u and v, as PIV programs write them${masks.map(({ column }) => `, with a mask in column ${column}`).join('')}. To read them otherwise, put names above them.`,
  };
}
