// The equations of motion. Points move with the fluid, and at order 4 the vertices' gradients turn and stretch with it:
//   dx/dt = u,   d∇ω/dt = −(∇u)ᵀ·∇ω,   and the same for each scalar.
// Wall nodes stay. Their two unknowns advance by the distance that the fluid slides past them, and by the time.
import type { Domain } from '../domain/domain.js';
import { curlOfVelocity } from '../domain/mean-vorticity.js';
import { keysOf, scalarsOn, VORTICITY_KEYS } from '../mesh/scalar-fields.js';
import type { NodalFields } from '../mesh/triangulation.js';
import { transported, type WallValues } from '../walls/transport.js';
import type { State } from './state.js';
import { restingAmong } from './tracers.js';

/** A state within a step, and the unknowns that it really has, within the fluid. */
interface Stage {
  state: State;
  unknowns: Float64Array;
}

/** The way from one state to others, through the unknowns that a time integrator sees. */
export class Motion {
  readonly unknowns: Float64Array;
  /** The last state reached. It hands its storage on to the next. */
  private stage: State;
  /** Likewise the last one on the first triangles. */
  private carried?: State;
  /** The tracers that are in solids. */
  private readonly resting: number[];

  constructor(
    private readonly start: State,
    private readonly domain: Domain,
  ) {
    this.unknowns = start.unknowns;
    this.stage = start;
    this.resting = restingAmong(start.tracers, domain.region);
  }

  readonly rate = (given: Float64Array, out: Float64Array, stage: number): void => {
    const { state, unknowns } = stage === 0 ? { state: this.start, unknowns: given } : this.stageAt(given);
    const { mesh, reconstruction, positionCount } = state;
    const [first, end] = mesh.wallNodes;
    const velocity = out.subarray(0, positionCount);
    const strain = reconstruction.gradients && new Float64Array(positionCount);
    const slip = end > first ? new Float64Array(end - first) : undefined;
    this.domain.velocityInFluid(state.sources, unknowns.subarray(0, positionCount), velocity, strain, slip);
    reconstruction.addLocalVelocityAtVertices(velocity);
    slip?.forEach((speed, node) => velocity.set([speed, 1], 2 * (first + node)));
    mesh.tieDuplicates(velocity, 2);
    for (const tracer of this.resting)
      velocity.set([0, 0], positionCount - state.tracers.length + 2 * tracer);
    if (!strain) return;
    const vorticity = curlOfVelocity(this.domain, state.sources, mesh.points, mesh.vorticity);
    for (let from = positionCount; from < out.length; from += 2 * mesh.count)
      writeGradientRates(vorticity, strain, mesh.wallNodes, unknowns.subarray(from), out.subarray(from));
  };

  /** The state at the end of the motion. Its mesh is repaired, unless it has layers, whose rezoning does that. */
  stateAt(unknowns: Float64Array): State {
    return this.placedAt(unknowns, this.hasLayers).state;
  }

  private get hasLayers(): boolean {
    return Boolean(this.start.mesh.parts.layerCount);
  }

  /**
   * Cubics interpolate as well on skewed triangles, and folded ones cancel by their sign. So at order 4 the stages keep
   * the step's first triangles, and the rates are smooth in time. Only along a slip wall is the shear too great.
   * In a boundary layer flips would join rows that are far apart, so there all orders keep their triangles.
   */
  private stageAt(unknowns: Float64Array): Stage {
    const { reconstruction, mesh } = this.start;
    const isFree = !this.domain.region.boundary && mesh.parts.regrid === 'always';
    return this.placedAt(unknowns, this.hasLayers || (isFree && Boolean(reconstruction.gradients)));
  }

  private placedAt(given: Float64Array, keepsTriangles: boolean): Stage {
    const { start } = this;
    const { unknowns, values } = this.withWallValues(given);
    this.domain.region.confine(
      this.unknowns.subarray(0, start.positionCount),
      unknowns.subarray(0, start.positionCount),
    );
    const carried = keepsTriangles ? start.carriedTo(unknowns, values, this.carried) : undefined;
    if (carried) this.carried = carried;
    else this.stage = this.stage.movedTo(unknowns, start, values);
    return { state: carried ?? this.stage, unknowns };
  }

  /** Puts the wall nodes back, with the values that have slid to them. */
  private withWallValues(given: Float64Array): { unknowns: Float64Array; values: Partial<NodalFields> } {
    const { mesh, positionCount, reconstruction } = this.start;
    const { boundary } = this.domain.region;
    const [first, end] = mesh.wallNodes;
    if (!boundary || first === end) return { unknowns: given, values: {} };
    const unknowns = given.slice();
    const advance = (index: number): number => given[2 * first + index] - mesh.points[2 * first + index];
    const slides = new Float64Array(end - first).map((_, node) => advance(2 * node));
    const onWalls = (block: number): Float64Array =>
      unknowns.subarray(positionCount + block * mesh.count).subarray(first, end);
    const values: Record<string, Float64Array> = {};
    [VORTICITY_KEYS, ...scalarsOn(mesh).map(keysOf)].forEach(([key], field) => {
      const before: WallValues = {
        vorticity: (values[key] = mesh.parts.fields[key].slice()).subarray(first, end),
        gradients: reconstruction.gradients && [onWalls(2 * field), onWalls(2 * field + 1)],
      };
      const after = transported(
        boundary,
        before,
        slides,
        advance(1),
        field > 0 ? values.vorticity.subarray(first, end) : undefined,
      );
      before.vorticity.set(after.vorticity);
      after.gradients?.forEach((slopes, k) => before.gradients?.[k].set(slopes));
    });
    unknowns.set(mesh.points.subarray(2 * first, 2 * end), 2 * first);
    return { unknowns, values };
  }
}

/** For the field whose derivatives come first in the arrays. ∇u is the strain plus a rotation at half the vorticity. */
function writeGradientRates(
  vorticity: Float64Array,
  strain: Float64Array,
  [first, end]: [number, number],
  gradients: Float64Array,
  out: Float64Array,
): void {
  const count = vorticity.length;
  for (let v = 0; v < count; v++) {
    const spin = vorticity[v] / 2;
    const stretch = strain[2 * v],
      shear = strain[2 * v + 1];
    out[v] = -stretch * gradients[v] - (shear + spin) * gradients[count + v];
    out[count + v] = stretch * gradients[count + v] - (shear - spin) * gradients[v];
  }
  out.fill(0, first, end).fill(0, count + first, count + end);
}
