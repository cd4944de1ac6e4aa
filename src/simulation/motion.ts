// The equations of motion. Points move with the fluid, and at order 4 the vertices' gradients turn and stretch with it:
//   dx/dt = u,   d∇ω/dt = −(∇u)ᵀ·∇ω.
import type { Domain, Sources } from '../domain/domain.js';
import type { State } from './state.js';

/** The way from one state to others, through the unknowns that a time integrator sees. */
export class Motion {
  readonly unknowns: Float64Array;
  /** The last state reached. It hands its storage on to the next. */
  private stage: State;
  /** Likewise the last one on the first triangles. */
  private carried?: State;

  constructor(
    private readonly start: State,
    private readonly domain: Domain,
  ) {
    this.unknowns = start.unknowns;
    this.stage = start;
  }

  readonly rate = (unknowns: Float64Array, out: Float64Array, stage: number): void => {
    const state = stage === 0 ? this.start : this.stageAt(unknowns);
    const { mesh, reconstruction, positionCount } = state;
    const velocity = out.subarray(0, positionCount);
    const strain = reconstruction.gradients && new Float64Array(positionCount);
    this.domain.velocityInFluid(state.sources, unknowns.subarray(0, positionCount), velocity, strain);
    reconstruction.addLocalVelocityAtVertices(velocity);
    // Wall nodes stay, and coincident vertices keep together.
    const [first, end] = mesh.wallNodes;
    mesh.tieDuplicates(velocity.fill(0, 2 * first, 2 * end), 2);
    if (strain)
      writeGradientRates(state, unknowns.subarray(positionCount), strain, out.subarray(positionCount));
  };

  /** The state at these unknowns, which are kept within the fluid, with its mesh repaired. */
  stateAt(unknowns: Float64Array): State {
    const { start } = this;
    this.domain.region.confine(
      this.unknowns.subarray(0, start.positionCount),
      unknowns.subarray(0, start.positionCount),
    );
    return (this.stage = this.stage.movedTo(unknowns, start));
  }

  /** The sources a very short time later or earlier, on the same triangles. */
  sourcesAround(): (time: number) => Sources {
    const { start, unknowns } = this;
    const rates = new Float64Array(unknowns.length);
    this.rate(unknowns, rates, 0);
    return (time) => {
      const moved = unknowns.map((value, i) => value + time * rates[i]);
      if (start.reconstruction.gradients) return start.carriedTo(moved).sources;
      const [points, nodes] = start.split(moved);
      return { ...start.sources, mesh: { ...start.sources.mesh, points }, patches: start.patches.at(nodes) };
    };
  }

  /**
   * Cubics interpolate as well on skewed triangles, and folded ones cancel by their sign. So at order 4 the stages keep
   * the step's first triangles, and the rates are smooth in time. Only past fixed wall nodes is the shear too great.
   */
  private stageAt(unknowns: Float64Array): State {
    const { reconstruction, mesh } = this.start;
    const keepsTriangles =
      reconstruction.gradients && mesh.parts.wallLoops.length === 0 && mesh.parts.regrid === 'always';
    return keepsTriangles
      ? (this.carried = this.start.carriedTo(unknowns, this.carried))
      : this.stateAt(unknowns);
  }
}

/** ∇u is the strain plus a rotation at half the vorticity, of the mesh and of any patches together. */
function writeGradientRates(
  { mesh, patches }: State,
  gradients: Float64Array,
  strain: Float64Array,
  out: Float64Array,
): void {
  const { count, vorticity } = mesh;
  const [gradientX, gradientY] = [gradients.subarray(0, count), gradients.subarray(count)];
  const ofPatches = patches.isEmpty ? undefined : patches.vorticity(mesh.points);
  for (let v = 0; v < count; v++) {
    const spin = (vorticity[v] + (ofPatches?.[v] ?? 0)) / 2;
    const stretch = strain[2 * v],
      shear = strain[2 * v + 1];
    out[v] = -stretch * gradientX[v] - (shear + spin) * gradientY[v];
    out[count + v] = stretch * gradientY[v] - (shear - spin) * gradientX[v];
  }
  const [first, end] = mesh.wallNodes;
  out.fill(0, first, end).fill(0, count + first, count + end);
}
