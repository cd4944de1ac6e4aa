import { unionOf, type Bounds } from '../geometry/bounds.js';
import { checkField, featuresOf, isSmooth, samplerOf, smoothIf, type Field } from './field.js';
import { radialForms, type RadialForm } from './radial.js';

/** Cells along a side of the grid, for each field along it. Finer cells would hardly shorten their lists. */
const CELLS_PER_FIELD = 4;

/**
 * The sum of fields.
 *
 * @example
 * ```ts
 * import { gaussian, Simulation, superpose } from 'trivortex';
 *
 * const dipole = superpose(gaussian({ center: [0, 2] }), gaussian({ center: [0, -2], peak: -1 }));
 * console.log(new Simulation({ field: dipole }).velocity([0, 0])); // About (0.49, 0).
 * ```
 */
export function superpose(...fields: Field[]): Field {
  if (fields.length === 0) throw new RangeError('superpose needs at least one field.');
  fields.forEach((field, i) => checkField(`Field ${i} of superpose`, field));
  const bounds = unionOf(fields.map((field) => field.bounds));
  const termsAt = indexOf(fields, bounds);
  const vorticity = (x: number, y: number): number => {
    const terms = termsAt(x, y);
    let sum = 0;
    for (let i = 0; i < terms.length; i++) sum += terms[i].at(x, y);
    return sum;
  };
  return smoothIf(fields.every(isSmooth), { vorticity, bounds, features: fields.flatMap(featuresOf) });
}

interface Term {
  at(x: number, y: number): number;
}

function termOf(field: Field): Term {
  const form = radialForms.get(field.vorticity);
  return form ? new RadialTerm(form, field.bounds) : { at: samplerOf(field) };
}

class RadialTerm implements Term {
  private readonly bounds: Float64Array;

  constructor(
    private readonly form: RadialForm,
    bounds: Bounds,
  ) {
    this.bounds = Float64Array.from(bounds);
  }

  at(x: number, y: number): number {
    const { bounds, form } = this;
    if (x < bounds[0] || y < bounds[1] || x > bounds[2] || y > bounds[3]) return 0;
    const dx = (x - form.centerX) / form.radius,
      dy = (y - form.centerY) / form.radius;
    return form.peak * form.profile(dx * dx + dy * dy);
  }
}

/** Finds the fields whose bounds may hold a point. Each cell of a grid lists them, in order, when it is first asked. */
function indexOf(fields: Field[], [minX, minY, maxX, maxY]: Bounds): (x: number, y: number) => Term[] {
  const side = Math.ceil(CELLS_PER_FIELD * Math.sqrt(fields.length));
  const cellOf = (fraction: number): number => Math.max(0, Math.min(side - 1, Math.floor(side * fraction)));
  const columnOf = (x: number): number => cellOf((x - minX) / (maxX - minX));
  const rowOf = (y: number): number => cellOf((y - minY) / (maxY - minY));
  const terms = fields.map(termOf);
  const ranges = fields.map(({ bounds: [left, bottom, right, top] }) => [
    columnOf(left),
    rowOf(bottom),
    columnOf(right),
    rowOf(top),
  ]);
  const listOf = (column: number, row: number): Term[] =>
    terms.filter(
      (_, i) =>
        ranges[i][0] <= column && ranges[i][1] <= row && column <= ranges[i][2] && row <= ranges[i][3],
    );
  const cells = new Array<Term[] | undefined>(side * side);
  return (x, y) => {
    const column = columnOf(x),
      row = rowOf(y);
    return (cells[row * side + column] ??= listOf(column, row));
  };
}
