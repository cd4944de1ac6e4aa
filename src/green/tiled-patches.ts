// The flow of patches as a sum over triangles, for the Green's functions whose contour integrals the FMM lacks.
import { streamIntegral } from '../diagnostics/energy.js';
import { withBubbles, type CubicMesh } from '../mesh/cubics/cubic-mesh.js';
import { gatheredInCell } from '../mesh/unrolling.js';
import { addScaled } from '../numerics/arrays.js';
import type { PatchSet } from '../patches/patch-set.js';
import { speedScale } from '../summation/biot-savart/contours.js';
import { fineTilesOf, tilesOf } from '../summation/biot-savart/patch-tiles.js';
import { fastStream, fastVelocity } from '../summation/fmm/evaluate.js';
import { triangleSources, type FmmSources } from '../summation/fmm/sources.js';
import type { SumSettings } from '../wasm/sum-options.js';
import type { Kernel, PatchFlow } from './green.js';

export function tiledFlowOf(
  patches: PatchSet,
  { periodicity, deformationRadius }: Kernel,
  summation: SumSettings,
): PatchFlow {
  const inPlane = tilesOf(patches, () => (periodicity?.shortest ?? Infinity) / 2);
  const tiles = periodicity ? gatheredInCell(inPlane, periodicity) : inPlane;
  // Tiles of both signs overlap, so their own moments overstate the field.
  const sourcesOf = (mesh: CubicMesh): FmmSources => ({
    ...triangleSources(mesh, true),
    deformationRadius,
    scale: speedScale(patches),
  });
  const flow: PatchFlow = {
    velocity(targets, strain, stream) {
      const [ownStrain, ownStream] = [strain, stream].map((total) => total && new Float64Array(total.length));
      const sources = sourcesOf(strain ? withBubbles(tiles) : tiles);
      const velocity = fastVelocity(sources, targets, summation, undefined, ownStrain, ownStream);
      if (strain && ownStrain) addScaled(strain, strain, 1, ownStrain);
      if (stream && ownStream) addScaled(stream, stream, 1, ownStream);
      return velocity;
    },
    streamFunction: (targets) => fastStream(sourcesOf(tiles), targets, summation),
    energyWith(mesh, ofMesh) {
      const fine = fineTilesOf(patches, periodicity, deformationRadius);
      return (streamIntegral(mesh, flow) + streamIntegral(fine, ofMesh) + streamIntegral(fine, flow)) / 2;
    },
  };
  return flow;
}
