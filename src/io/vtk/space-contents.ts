// The functions of a space as the cells and arrays of a VTU file.
import { LagrangeCells } from '../../fem/space/lagrange.js';
import { vectorIn } from '../../fem/space/ownership.js';
import { sampled, type PlaneFunction } from '../../fem/space/sampling.js';
import { checkSpace, type Space } from '../../fem/space/space.js';
import { checkOptions } from '../../numerics/checks.js';

/** Coefficients in the space, or a function of the plane. One that is given as `{ at }` may have a vector at each point. */
export type VtuField = ArrayLike<number> | PlaneFunction;

/** Functions of a space, for a VTU file. Those of a Hermite space are written exactly, as cubic Lagrange cells. */
export interface VtuSpaceContents {
  /** The space of the functions, such as `flow.space()`. */
  space: Space;
  /** The vorticity, such as `flow.coefficients()`. */
  vorticity?: VtuField;
  /** The velocity, such as `{ at: (points) => flow.velocity(points) }`. */
  velocity?: VtuField;
  /** Further fields, by name. */
  arrays?: Record<string, VtuField>;
}

/** The nodes of the cells, and each field's values there. */
export function atNodes(contents: VtuSpaceContents): {
  cells: LagrangeCells;
  arrays: Record<string, ArrayLike<number>>;
} {
  checkOptions('writeVtu', contents, ['space', 'vorticity', 'velocity', 'arrays']);
  const { space, vorticity, velocity, arrays } = contents;
  checkSpace('space', space);
  const cells = new LagrangeCells(space.basis);
  const valuesOf = (name: string, field: VtuField): ArrayLike<number> => {
    if (typeof field !== 'object') return sampled(space.basis, name, field, cells.points);
    if (field === null || 'length' in field || typeof field.at !== 'function')
      return cells.valuesOf(vectorIn(space.basis, name, field as ArrayLike<number>));
    return field.at(cells.points.slice());
  };
  const entries = Object.entries({ vorticity, velocity, ...arrays }).flatMap(([name, field]) =>
    field === undefined ? [] : [[name, valuesOf(name, field)]],
  );
  return { cells, arrays: Object.fromEntries(entries) };
}
