import { quarteredIfCoarse, streamIntegral, type Stream } from '../diagnostics/energy.js';
import type { Invariants } from '../diagnostics/invariants.js';
import { fanOf, patchSquares, patchStreamIntegral } from '../diagnostics/patch-integrals.js';
import { fastStream, fastVelocity } from '../fmm/evaluate.js';
import { triangleSources } from '../fmm/sources.js';
import type { CubicMesh } from '../mesh/cubic-mesh.js';
import { addMoments, meshMoments, weightedIntegral } from '../mesh/moments.js';
import { addScaled } from '../numerics/arrays.js';
import type { PatchSet } from '../patches/patch-set.js';
import { patchStream, patchVelocity } from '../velocity/contours.js';
import type { SumSettings } from '../wasm/sum-options.js';

/** The flow that a mesh and patches induce in the free plane, at one instant. */
export class InducedField implements Stream {
  constructor(
    readonly mesh: CubicMesh,
    readonly patches: PatchSet,
    private readonly summation: SumSettings,
  ) {}

  velocity(
    targets: ArrayLike<number>,
    out: Float64Array = new Float64Array(targets.length),
    strain?: Float64Array,
  ): Float64Array {
    fastVelocity(triangleSources(this.mesh, true), targets, this.summation, out, strain);
    if (!this.patches.isEmpty)
      addScaled(out, out, 1, patchVelocity(this.patches, targets, this.summation, strain));
    return out;
  }

  streamFunction(targets: ArrayLike<number>): Float64Array {
    const psi = fastStream(triangleSources(this.mesh, true), targets, this.summation);
    if (!this.patches.isEmpty) addScaled(psi, psi, 1, patchStream(this.patches, targets, this.summation));
    return psi;
  }

  invariants(): Invariants {
    const { mesh, patches, summation } = this;
    const smooth = meshMoments(mesh);
    const sources = triangleSources(mesh, true);
    const own = streamIntegral(mesh, {
      streamFunction: (targets) => fastStream(sources, targets, summation),
      velocity: (targets) => fastVelocity(sources, targets, summation),
    });
    if (patches.isEmpty) return { ...smooth, energy: own / 2 };

    const sharp = meshMoments(fanOf(patches));
    const ofPatches: Stream = {
      streamFunction: (targets) => patchStream(patches, targets, summation),
      velocity: (targets) => patchVelocity(patches, targets, summation),
    };
    const overlap = weightedIntegral(quarteredIfCoarse(mesh), (targets) => patches.vorticity(targets));
    return {
      ...addMoments(smooth, sharp),
      enstrophy: smooth.enstrophy + overlap + patchSquares(patches) / 2,
      energy: own / 2 + streamIntegral(mesh, ofPatches) + patchStreamIntegral(patches, ofPatches) / 2,
    };
  }
}
