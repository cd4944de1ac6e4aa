import type { Triangulation } from '../mesh/triangulation.js';
import { fittedGradients } from './fitted-gradients.js';
import { sampledGradients } from './sampled-gradients.js';

/** Gives a mesh its gradients, from the field if there is one, or else from a fit. Wall nodes hold ω = 0, and start level. */
export function withGradients(
  mesh: Triangulation,
  { field, threads }: { field?: (x: number, y: number) => number; threads?: number },
): Triangulation {
  const gradients = field ? sampledGradients(mesh, field) : fittedGradients(mesh, threads);
  for (const values of Object.values(gradients)) values.fill(0, ...mesh.wallNodes);
  return mesh.withFields(gradients);
}
