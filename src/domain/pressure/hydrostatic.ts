// The pressure that holds a buoyancy which the potential of the mesh's force leaves out: its uniform part, its mean in a
// doubly periodic cell, and what lies beyond the boundaries of a strip.
import { VertexQuadrature } from '../../fem/reconstruction/vertex-quadrature.js';
import { boundsOf } from '../../geometry/bounds.js';
import type { Vector } from '../../geometry/placement.js';
import { mapField, type NodalField } from '../../mesh/nodal-field.js';
import { Triangulation } from '../../mesh/triangulation/triangulation.js';
import { nodalForceOf, uniformForceOf, type BuoyantScalar, type NodalForce } from '../../terms/body-force.js';
import type { Fluid } from '../domain.js';

/** The gradient of the pressure's linear part. */
function hydrostaticGradientOf(
  mesh: Triangulation,
  scalars: readonly BuoyantScalar[],
  force: NodalForce,
): Vector {
  const [uniform, overArea] = [uniformForceOf(scalars), mesh.periodicity?.overArea];
  if (!overArea) return uniform;
  const quadrature = new VertexQuadrature(mesh);
  return uniform.map((part, axis) => part + quadrature.integralOf(force[axis]) * overArea) as Vector;
}

/** ∫f_y dy from the nearer boundary of a strip, beyond which the force goes on with its slope there. */
function beyondStrip(mesh: Triangulation, { values, gradient }: NodalField): (y: number) => number {
  const { points } = mesh;
  const [, minY, , maxY] = boundsOf(points);
  const [bottom, top] = [minY, maxY].map((height) =>
    values.findIndex((_, v) => points[2 * v + 1] === height),
  );
  return (y) => {
    const depth = y - Math.max(minY, Math.min(maxY, y));
    const v = depth < 0 ? bottom : top;
    return depth * (values[v] + (depth * (gradient?.[1][v] ?? 0)) / 2);
  };
}

/** Adds that pressure at the targets. */
export function addHydrostatic(
  pressure: Float64Array,
  mesh: Triangulation,
  { scalars }: Fluid,
  targets: ArrayLike<number>,
): void {
  const force = nodalForceOf(scalars, mesh.fields);
  if (!force) return;
  const [byX, byY] = hydrostaticGradientOf(mesh, scalars, force);
  const beyond = mesh.periodicity?.isStrip ? beyondStrip(mesh, force[1]) : undefined;
  pressure.forEach((value, i) => {
    const [x, y] = [targets[2 * i], targets[2 * i + 1]];
    pressure[i] = value + byX * x + byY * y + (beyond?.(y) ?? 0);
  });
}

/** ∫(x − origin)·f dA of the whole buoyancy, over a mesh that fills a container. */
export function virialOf(mesh: Triangulation, { scalars }: Fluid, origin: Vector): number {
  const force = nodalForceOf(scalars, mesh.fields);
  if (!force) return 0;
  const [quadrature, uniform] = [new VertexQuadrature(mesh), uniformForceOf(scalars)];
  return force.reduce((sum, { values, gradient }, axis) => {
    const whole = { values: values.map((value) => value + uniform[axis]), gradient };
    const arm = mapField(whole, (component, k) =>
      component.map((_, v) => (k === 0 ? mesh.points[2 * v + axis] - origin[axis] : Number(k === axis + 1))),
    );
    return sum + quadrature.productOf(whole, arm);
  }, 0);
}
