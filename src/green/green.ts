// A Green's function: the flow that vorticity induces where there are no walls.
import { quarteredIfCoarse, streamIntegral, type Stream } from '../diagnostics/energy.js';
import type { Invariants } from '../diagnostics/invariants.js';
import { fanOf, patchSquares, patchStreamIntegral } from '../diagnostics/patch-integrals.js';
import { gridPoints } from '../geometry/grid.js';
import type { Periodicity } from '../geometry/periodicity.js';
import type { CubicMesh } from '../mesh/cubics/cubic-mesh.js';
import { addMoments, enstrophyOf, meshMoments, weightedIntegral } from '../mesh/cubics/moments.js';
import { addScaled } from '../numerics/arrays.js';

import type { PatchSet } from '../patches/patch-set.js';
import { patchStream, patchVelocity } from '../summation/biot-savart/contours.js';
import { fastStream, fastVelocity } from '../summation/fmm/evaluate.js';
import { triangleSources, type FmmSources } from '../summation/fmm/sources.js';
import type { SumSettings } from '../wasm/sum-options.js';

/** The mean of ψ over so many points of a cell errs by under 3e-5·Γ, even round a point vortex. */
const MEAN_SAMPLES = 4096;

/** The smooth and the sharp part of the vorticity. */
export interface Vorticity {
  mesh: CubicMesh;
  patches: PatchSet;
}

/** What the fast sum needs to know of a Green's function. */
export interface Kernel {
  readonly periodicity?: Periodicity;
  /** The Rossby radius R, with which the vorticity is the potential vorticity −∇²ψ + ψ/R². */
  readonly deformationRadius?: number;
}

export interface Green extends Kernel {
  /** The flow of the vorticity at one instant, which may be asked many times. */
  bind(vorticity: Vorticity): Induced;
  /** The Bernoulli head of that flow where its force u × ω has no potential. */
  farHead(vorticity: Vorticity): number;
}

/** The flow that patches induce. Each Green's function sums it in its own way. */
export interface PatchFlow {
  /** @param strain The patches' rate of strain is added to it, and their ψ to `stream`. */
  velocity(targets: ArrayLike<number>, strain?: Float64Array, stream?: Float64Array): Float64Array;
  streamFunction(targets: ArrayLike<number>): Float64Array;
  /** The energy that the patches add to that of a mesh. */
  energyWith(mesh: CubicMesh, ofMesh: Stream): number;
}

/** The mean of ψ in a doubly periodic cell that has this circulation. It moves nothing. */
export const meanStreamOf = ({ periodicity, deformationRadius = 0 }: Kernel, circulation: number): number =>
  circulation * deformationRadius ** 2 * (periodicity?.overArea ?? 0);

/** The flow that a mesh and any patches induce together. The FMM sums a periodic mesh with all its images. */
export class Induced implements Stream {
  constructor(
    private readonly vorticity: Vorticity,
    private readonly summation: SumSettings,
    private readonly ofPatches?: PatchFlow,
    private readonly kernel: Kernel = {},
  ) {}

  /** @param stream With `strain` and under a deformation radius, takes ψ from the same sum. */
  velocity(
    targets: ArrayLike<number>,
    out: Float64Array = new Float64Array(targets.length),
    strain?: Float64Array,
    stream?: Float64Array,
  ): Float64Array {
    fastVelocity(this.sources, targets, this.summation, out, strain, stream);
    if (this.ofPatches) addScaled(out, out, 1, this.ofPatches.velocity(targets, strain, stream));
    return out;
  }

  streamFunction(targets: ArrayLike<number>): Float64Array {
    const psi = fastStream(this.sources, targets, this.summation);
    if (this.ofPatches) addScaled(psi, psi, 1, this.ofPatches.streamFunction(targets));
    return psi;
  }

  invariants(): Invariants {
    const { mesh, patches } = this.vorticity;
    const smooth = { ...meshMoments(mesh), enstrophy: enstrophyOf(mesh) };
    const ofMesh = new Induced(this.vorticity, this.summation, undefined, this.kernel);
    const energy = streamIntegral(mesh, ofMesh) / 2;
    if (!this.ofPatches) return this.withExactMean({ ...smooth, energy });
    const overlap = weightedIntegral(quarteredIfCoarse(mesh), (targets) =>
      patches.vorticity(targets, this.kernel.periodicity),
    );
    return this.withExactMean({
      ...addMoments(smooth, meshMoments(fanOf(patches))),
      enstrophy: smooth.enstrophy + overlap + patchSquares(patches) / 2,
      energy: energy + this.ofPatches.energyWith(mesh, ofMesh),
    });
  }

  /** Under a radius larger than a periodic cell, the mean of ψ dwarfs the rest, and so would the sum's error in it. That error is taken out of the energy. */
  private withExactMean(invariants: Invariants): Invariants {
    const { periodicity, deformationRadius = 0 } = this.kernel;
    if (!periodicity || periodicity.isStrip || deformationRadius < periodicity.shortest) return invariants;
    const { origin, lengths, overArea } = periodicity;
    const [columns, rows] = lengths.map((length) => Math.ceil(length * Math.sqrt(MEAN_SAMPLES * overArea)));
    const samples = gridPoints({
      bounds: [...origin, origin[0] + lengths[0], origin[1] + lengths[1]],
      columns,
      rows,
    });
    const { circulation, energy } = invariants;
    const exact = meanStreamOf(this.kernel, circulation);
    const error =
      this.streamFunction(samples).reduce((sum, psi) => sum + (psi - exact), 0) / (columns * rows);
    return { ...invariants, energy: energy - (circulation * error) / 2 };
  }

  private get sources(): FmmSources {
    return {
      ...triangleSources(this.vorticity.mesh, true),
      deformationRadius: this.kernel.deformationRadius,
    };
  }
}

/** −log(r)/2π, the Green's function of the whole plane. Patches are summed over their contours. */
export class FreeSpaceGreen implements Green {
  constructor(private readonly summation: SumSettings) {}

  bind(vorticity: Vorticity): Induced {
    const { patches } = vorticity;
    return new Induced(vorticity, this.summation, patches.isEmpty ? undefined : this.flowOf(patches));
  }

  farHead(): number {
    return 0;
  }

  private flowOf(patches: PatchSet): PatchFlow {
    const { summation } = this;
    const flow: PatchFlow = {
      velocity: (targets, strain) => patchVelocity(patches, targets, summation, strain),
      streamFunction: (targets) => patchStream(patches, targets, summation),
      energyWith: (mesh) => streamIntegral(mesh, flow) + patchStreamIntegral(patches, flow) / 2,
    };
    return flow;
  }
}
