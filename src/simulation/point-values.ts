// What a state has at any points.
import type { Domain } from '../domain/domain.js';
import { curlOfVelocity, streamForCurl } from '../domain/mean-vorticity.js';
import { withBubbles } from '../mesh/cubics/cubic-mesh.js';
import type { State } from './state.js';

/** ∇u is the rate of strain, which the FMM sums, plus a rotation at half the vorticity. */
export function velocityGradientAt(
  { sources, reconstruction }: State,
  domain: Domain,
  targets: ArrayLike<number>,
): Float64Array {
  const places = domain.region.at(sources.poses).onMesh(targets);
  const strain = new Float64Array(places.length);
  const psi = streamForCurl(domain, places.length / 2);
  domain.velocityInFluid(
    { ...sources, mesh: withBubbles(sources.mesh) },
    places,
    new Float64Array(places.length),
    strain,
    undefined,
    psi,
  );
  const gradient = new Float64Array(2 * places.length);
  curlOfVelocity(domain, sources, places, reconstruction.valuesAt(places), psi).forEach((vorticity, i) => {
    const [stretch, shear] = [strain[2 * i], strain[2 * i + 1]];
    gradient.set([stretch, shear - vorticity / 2, shear + vorticity / 2, -stretch], 4 * i);
  });
  return gradient;
}

export function velocityAt(
  { sources, reconstruction }: State,
  domain: Domain,
  targets: ArrayLike<number>,
): Float64Array {
  const velocity = domain.velocity(sources, targets);
  reconstruction.addLocalVelocity(targets, velocity, domain.green.deformationRadius);
  return velocity;
}
