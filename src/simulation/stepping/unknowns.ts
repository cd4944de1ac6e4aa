// How a state lies in the one array that a time integrator advances. The positions come first. Each field follows, with
// its values if a term changes them, and any gradient. Any poses are next, and what the step adds to the budget comes last.
import { vertexAreas } from '../../mesh/mesh.js';
import { mapField, mapFields, type Fields, type NodalField } from '../../mesh/nodal-field.js';
import { concatenate } from '../../numerics/arrays.js';
import type { State } from '../state.js';

export class Unknowns {
  /** The unknowns at the start of the step. They may be the mesh's own points, and are never changed. */
  readonly first: Float64Array;

  /** @param forced The names of the fields whose values change along a path. */
  constructor(
    private readonly start: State,
    readonly forced: ReadonlySet<string>,
    private readonly budgetLength: number,
    private readonly ofWalls: readonly number[] = [],
  ) {
    const { mesh, patches, tracers } = start;
    const ofFields = [...mesh.fields].flatMap(([name, { values, gradient }]) => [
      ...(forced.has(name) ? [values] : []),
      ...(gradient ? (start.reconstructionOf(name).gradient ?? []) : []),
    ]);
    const rest = [patches.loops.points, tracers, ...ofFields, ofWalls, new Float64Array(budgetLength)];
    this.first = rest.some(({ length }) => length > 0) ? concatenate([mesh.points, ...rest]) : mesh.points;
  }

  positionsIn(unknowns: Float64Array): Float64Array {
    return unknowns.subarray(0, this.start.positionCount);
  }

  posesIn(unknowns: Float64Array): Float64Array {
    const end = unknowns.length - this.budgetLength;
    return unknowns.subarray(end - this.ofWalls.length, end);
  }

  budgetIn(unknowns: Float64Array): Float64Array {
    return unknowns.subarray(unknowns.length - this.budgetLength);
  }

  /** The L2 norm of each forced field's values in an array of unknowns. */
  normsIn(unknowns: Float64Array): number[] {
    const areas = vertexAreas(this.start.mesh);
    const fields = this.fieldsIn(unknowns);
    return [...this.forced].map((name) =>
      Math.sqrt(
        (fields.get(name) as NodalField).values.reduce(
          (sum, value, v) => sum + Math.abs(areas[v]) * value ** 2,
          0,
        ),
      ),
    );
  }

  /** Views of the fields in an array of unknowns, or of their rates. Values that the motion keeps are the start's. */
  fieldsIn(unknowns: Float64Array): Fields {
    const { mesh, positionCount } = this.start;
    let end = positionCount;
    const next = (): Float64Array => unknowns.subarray(end, (end += mesh.count));
    return mapFields(mesh.fields, ({ values, gradient }, name): NodalField => ({
      values: this.forced.has(name) ? next() : values,
      gradient: gradient && [next(), next()],
    }));
  }

  /** The same as arrays of their own. With `sharesKept`, values that the motion keeps stay the start's. */
  ownFieldsIn(unknowns: Float64Array, { sharesKept }: { sharesKept: boolean }): Fields {
    return mapFields(this.fieldsIn(unknowns), (field, name) =>
      mapField(field, (array, k) =>
        sharesKept && k === 0 && !this.forced.has(name) ? array : array.slice(),
      ),
    );
  }
}
