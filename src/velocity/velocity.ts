import { checkMesh, type Mesh } from '../mesh/mesh.js';
import { checkOptions } from '../numerics/checks.js';
import { readSumOptions, sumOptionNames, type SumOptions } from '../wasm/sum-options.js';
import { directVelocity } from './direct.js';
import { fastVelocity, triangleSources } from '../fmm/evaluate.js';

/**
 * The Biot–Savart velocity of a mesh's vorticity, as u0, v0, u1, v1, … It is evaluated at the vertices
 * unless `targets` are given. The error is at most `tolerance` times the largest speed that the mesh induces.
 */
export function velocity(mesh: Mesh, options: SumOptions = {}): Float64Array {
  checkMesh(mesh);
  checkOptions('velocity', options, sumOptionNames);
  const { targets, method, ...summation } = readSumOptions(options, mesh.points);
  if (method === 'direct') return directVelocity(mesh, targets);
  return fastVelocity(triangleSources(mesh, false), targets, summation);
}
