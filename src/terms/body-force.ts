// The force on the fluid in the Boussinesq approximation: f = Σ buoyancy·c over the scalars c. The mesh holds each scalar less its
// level, so f has a uniform part, which only a hydrostatic pressure answers, and a part on the mesh.
import type { Vector } from '../geometry/placement.js';
import { componentsOf, mapField, VORTICITY, type Fields, type NodalField } from '../mesh/nodal-field.js';
import { Triangulation } from '../mesh/triangulation/triangulation.js';
import { addScaled } from '../numerics/arrays.js';

export interface BuoyantScalar {
  name: string;
  level: number;
  /** Only a scalar that acts on the flow has it. */
  buoyancy?: Vector;
}

/** The x and y components of a force at the vertices. */
export type NodalForce = readonly [x: NodalField, y: NodalField];

export const buoyantAmong = <Kind extends BuoyantScalar>(
  scalars: readonly Kind[],
): (Kind & { buoyancy: Vector })[] =>
  scalars.filter((scalar): scalar is Kind & { buoyancy: Vector } => scalar.buoyancy !== undefined);

export function uniformForceOf(scalars: readonly BuoyantScalar[]): Vector {
  return buoyantAmong(scalars).reduce(
    ([x, y], { level, buoyancy }): Vector => [x + level * buoyancy[0], y + level * buoyancy[1]],
    [0, 0] as Vector,
  );
}

/** The part on the mesh; nothing if no scalar is buoyant. */
export function nodalForceOf(scalars: readonly BuoyantScalar[], fields: Fields): NodalForce | undefined {
  const buoyant = buoyantAmong(scalars);
  if (buoyant.length === 0) return undefined;
  const componentAlong = (axis: number): NodalField =>
    mapField(fields.get(VORTICITY) as NodalField, ({ length }, k) => {
      const sum = new Float64Array(length);
      for (const { name, buoyancy } of buoyant)
        addScaled(sum, sum, buoyancy[axis], componentsOf(fields.get(name) as NodalField)[k]);
      return sum;
    });
  return [componentAlong(0), componentAlong(1)];
}

/** The mean of a field along the side (x, y) from vertex a to vertex b. */
export function meanAlong(
  { values, gradient }: NodalField,
  a: number,
  b: number,
  x: number,
  y: number,
): number {
  const bend = gradient ? (gradient[0][a] - gradient[0][b]) * x + (gradient[1][a] - gradient[1][b]) * y : 0;
  return (values[a] + values[b]) / 2 + bend / 12;
}

/** The force at the wall nodes, with a uniform one added: x0, y0, x1, y1, … */
export function onWallsOf(
  force: NodalForce,
  { wallNodes: [first, end] }: Triangulation,
  uniform: Vector = [0, 0],
): Float64Array {
  return new Float64Array(2 * (end - first)).map(
    (_, i) => force[i & 1].values[first + (i >> 1)] + uniform[i & 1],
  );
}

/** The uniform force along x that accelerates the fluid through a channel. */
export const drivingForceOf = ({
  scalars,
  pressureGradient = 0,
}: {
  scalars: readonly BuoyantScalar[];
  pressureGradient?: number;
}): number => uniformForceOf(scalars)[0] - pressureGradient;
