// A quantity that a mesh holds at its vertices: the vorticity, or a scalar.
import type { Mesh } from './mesh.js';

/** The derivatives by x and by y at each vertex. */
export type Gradient = readonly [byX: Float64Array, byY: Float64Array];

export interface NodalField {
  readonly values: Float64Array;
  /** The vertices carry it at order 4. */
  readonly gradient?: Gradient;
}

/** Fields by name. The vorticity comes first, and the scalars follow under the user's names. */
export type Fields = ReadonlyMap<string, NodalField>;

export const VORTICITY = 'vorticity';

/** Refuses a key of an option that is neither the vorticity nor one of the scalars. */
export function checkFieldName(option: string, name: string, scalars: readonly string[]): void {
  const names = [VORTICITY, ...scalars];
  if (!names.includes(name))
    throw new RangeError(`${option}.${name} names no field. The flow's fields are ${names.join(', ')}.`);
}

/** One field on its triangles, as the kernels take it. Its values stand where a released `Mesh` has them. */
export interface FieldMesh extends Mesh {
  gradient?: Gradient;
  /** Where the triangles are stretched: the metric in which remeshing is to make them round, as two numbers for each vertex. */
  metrics?: Float64Array;
}

/** The values, then any derivatives. */
export const componentsOf = ({ values, gradient }: NodalField): Float64Array[] =>
  gradient ? [values, ...gradient] : [values];

export const fieldOf = ([values, byX, byY]: readonly Float64Array[]): NodalField =>
  byX ? { values, gradient: [byX, byY] } : { values };

/** The field with a change to each of its components. */
export const mapField = (
  field: NodalField,
  change: (component: Float64Array, index: number) => Float64Array,
): NodalField => fieldOf(componentsOf(field).map(change));

export const copyOfField = (field: NodalField): NodalField =>
  mapField(field, (component) => component.slice());

export const mapFields = (
  fields: Fields,
  change: (field: NodalField, name: string) => NodalField,
): Map<string, NodalField> => new Map([...fields].map(([name, field]) => [name, change(field, name)]));

/** What one vertex holds of each field: the value, then any derivatives. Whatever is left out is 0. */
export type VertexValues = Partial<Record<string, number[]>>;

export function valuesAtVertex(fields: Fields, vertex: number): VertexValues {
  const values: VertexValues = {};
  for (const [name, field] of fields)
    values[name] = componentsOf(field).map((component) => component[vertex]);
  return values;
}
