// The vorticity that turns the fluid. In a doubly periodic cell that is the flow's less its mean, and under a deformation radius it is less ψ/R².
import { fanOf } from '../diagnostics/patch-integrals.js';
import { circulationOf } from '../mesh/cubics/moments.js';
import type { Domain, Sources } from './domain.js';

export function meanVorticityOf({ periodicity }: Domain, { mesh, patches }: Sources): number {
  return periodicity?.overArea
    ? (circulationOf(mesh) + circulationOf(fanOf(patches))) * periodicity.overArea
    : 0;
}

/** Room for ψ at so many targets, if the curl needs it. */
export const streamForCurl = ({ green }: Domain, count: number): Float64Array | undefined =>
  green.deformationRadius ? new Float64Array(count) : undefined;

/**
 * @param ofMesh The mesh's vorticity at the targets. It may be returned.
 * @param psi The array of `streamForCurl`, as the sum of the velocity has filled it.
 */
export function curlOfVelocity(
  domain: Domain,
  sources: Sources,
  targets: ArrayLike<number>,
  ofMesh: Float64Array,
  psi?: Float64Array,
): Float64Array {
  const { deformationRadius } = domain.green;
  if (psi && deformationRadius)
    return sources.patches
      .vorticity(targets, domain.periodicity)
      .map((value, i) => ofMesh[i] + value - psi[i] / deformationRadius ** 2);
  const mean = meanVorticityOf(domain, sources);
  if (sources.patches.isEmpty && mean === 0) return ofMesh;
  return sources.patches.vorticity(targets, domain.periodicity).map((value, i) => ofMesh[i] + value - mean);
}
