import { quarteredIfCoarse, streamIntegral } from '../diagnostics/energy.js';
import type { Invariants } from '../diagnostics/invariants.js';
import { fanOf, patchSquares } from '../diagnostics/patch-integrals.js';
import { fastStream, fastVelocity } from '../fmm/evaluate.js';
import { triangleSources, type Sources as FmmSources } from '../fmm/sources.js';
import type { Periodicity } from '../geometry/periodicity.js';
import type { Vector } from '../geometry/placement.js';
import { withBubbles, type CubicMesh } from '../mesh/cubic-mesh.js';
import { addMoments, meshMoments, weightedIntegral } from '../mesh/moments.js';
import { gatheredInCell } from '../mesh/unrolling.js';
import { addScaled } from '../numerics/arrays.js';
import type { PatchSet } from '../patches/patch-set.js';
import { speedScale } from '../velocity/contours.js';
import { fineTilesOf, tilesOf } from '../velocity/patch-tiles.js';
import type { SumSettings } from '../wasm/sum-options.js';
import type { Sources } from './domain.js';
import { FreePlane, type Induced } from './free-plane.js';

/** The flow that a mesh and patches induce with all their images, at one instant. */
class InducedInCell implements Induced {
  private readonly tiles?: CubicMesh;

  constructor(
    private readonly mesh: CubicMesh,
    private readonly patches: PatchSet,
    private readonly periodicity: Periodicity,
    private readonly summation: SumSettings,
  ) {
    if (!patches.isEmpty)
      this.tiles = gatheredInCell(
        tilesOf(patches, () => periodicity.shortest / 2),
        periodicity,
      );
  }

  velocity(
    targets: ArrayLike<number>,
    out: Float64Array = new Float64Array(targets.length),
    strain?: Float64Array,
  ): Float64Array {
    const { tiles, summation } = this;
    fastVelocity(triangleSources(this.mesh, true), targets, summation, out, strain);
    if (!tiles) return out;
    const own = strain && new Float64Array(strain.length);
    addScaled(
      out,
      out,
      1,
      fastVelocity(this.sourcesOf(strain ? withBubbles(tiles) : tiles), targets, summation, undefined, own),
    );
    if (strain && own) addScaled(strain, strain, 1, own);
    return out;
  }

  streamFunction(targets: ArrayLike<number>): Float64Array {
    const psi = fastStream(triangleSources(this.mesh, true), targets, this.summation);
    if (this.tiles) addScaled(psi, psi, 1, fastStream(this.sourcesOf(this.tiles), targets, this.summation));
    return psi;
  }

  invariants(): Invariants {
    const { mesh, patches, periodicity } = this;
    const smooth = meshMoments(mesh);
    const energy = streamIntegral(mesh, this) / 2;
    if (patches.isEmpty) return { ...smooth, energy };
    const overlap = weightedIntegral(quarteredIfCoarse(mesh), (targets) =>
      patches.vorticity(targets, periodicity),
    );
    return {
      ...addMoments(smooth, meshMoments(fanOf(patches))),
      enstrophy: smooth.enstrophy + overlap + patchSquares(patches) / 2,
      energy: energy + streamIntegral(fineTilesOf(patches, periodicity), this) / 2,
    };
  }

  /** Tiles of both signs overlap, so their own moments overstate the field. */
  private sourcesOf(tiles: CubicMesh): FmmSources {
    return { ...triangleSources(tiles, true), scale: speedScale(this.patches) };
  }
}

/** A strip that repeats along x, or a cell that repeats along x and y. The stream is the mean velocity. */
export class PeriodicPlane extends FreePlane {
  constructor(
    override readonly periodicity: Periodicity,
    freestream: Vector,
    summation: SumSettings,
  ) {
    super(freestream, summation);
  }

  /** In a strip, from the speeds at y = ±∞. In a cell, what gives the pressure a mean of zero. */
  protected override farHead(sources: Sources): number {
    const { circulation, energy } = this.invariants(sources);
    const { isStrip, inverses, overArea } = this.periodicity;
    return super.farHead(sources) + (isStrip ? (circulation * inverses[0]) ** 2 / 8 : energy * overArea);
  }

  protected override induced({ mesh, patches }: Sources): Induced {
    return new InducedInCell(mesh, patches, this.periodicity, this.summation);
  }
}
