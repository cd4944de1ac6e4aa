// Passive scalars are nodal fields beside the vorticity. Each can be seen as the vorticity of a mesh of its own, so
// whatever reconstructs, diffuses or resolves vorticity does the same for it.
import { Triangulation, type NodalFields } from './triangulation.js';

/** The names of a value and its two derivatives. They are part of the checkpoint format. */
export type FieldKeys = readonly [value: string, byX: string, byY: string];

export const VORTICITY_KEYS: FieldKeys = ['vorticity', 'gradientX', 'gradientY'];

const VALUE = 'value:';

export const keysOf = (scalar: string): FieldKeys => [
  VALUE + scalar,
  `gradientX:${scalar}`,
  `gradientY:${scalar}`,
];

export function scalarsOn({ parts }: Triangulation): string[] {
  return Object.keys(parts.fields).flatMap((key) => (key.startsWith(VALUE) ? key.slice(VALUE.length) : []));
}

/** Those entries that there are, under other names. */
export function renamed<Value>(
  entries: Partial<Record<string, Value>>,
  from: FieldKeys,
  to: FieldKeys,
): Record<string, Value> {
  return Object.fromEntries(
    from.flatMap((key, k) => (entries[key] === undefined ? [] : [[to[k], entries[key]]])),
  );
}

/** The mesh with a scalar in the place of its vorticity. */
export function viewOf({ parts, triangles }: Triangulation, scalar: string): Triangulation {
  return new Triangulation(
    { ...parts, fields: renamed(parts.fields, keysOf(scalar), VORTICITY_KEYS) as NodalFields },
    triangles,
  );
}

/** The mesh with a scalar set from the fields of such a view. */
export function withScalar(mesh: Triangulation, scalar: string, fields: Partial<NodalFields>): Triangulation {
  return mesh.withFields(renamed(fields, VORTICITY_KEYS, keysOf(scalar)));
}
