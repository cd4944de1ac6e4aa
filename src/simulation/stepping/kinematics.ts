// The velocity and its gradient at all that moves, and the same as a term sees it.
import type { Sheet } from '../../bodies/sheet/sheet.js';
import { setFlowAlongWalls } from '../../bodies/sheet/transport.js';
import type { Domain } from '../../domain/domain.js';
import { curlOfVelocity, streamForCurl } from '../../domain/mean-vorticity.js';
import { VertexQuadrature } from '../../fem/reconstruction/vertex-quadrature.js';
import { VORTICITY, type Fields, type Gradient, type NodalField } from '../../mesh/nodal-field.js';
import type { FlowAtVertices } from '../../terms/term.js';
import type { State } from '../state.js';

export class Kinematics {
  /** The fluid's speed along the walls, at their nodes. */
  readonly slip?: Float64Array;
  sheet?: Sheet;
  /** At order 4, ∇u is this rate of strain plus a rotation at half the curl. */
  private readonly derivatives?: { strain: Float64Array; curl: Float64Array };

  /** Writes the velocity of the positions into its array. */
  constructor(
    private readonly state: State,
    positions: Float64Array,
    domain: Domain,
    private readonly velocity: Float64Array = new Float64Array(positions.length),
  ) {
    const { mesh, reconstruction, sources } = state;
    const [first, end] = mesh.wallNodes;
    const strain = mesh.carriesGradients ? new Float64Array(positions.length) : undefined;
    const psi = strain && streamForCurl(domain, positions.length / 2);
    domain.velocityInFluid(sources, positions, velocity, strain, (sheet) => (this.sheet = sheet), psi);
    this.slip = end > first ? this.sheet?.boundary.fluidSpeeds(state.time, this.sheet.slip) : undefined;
    reconstruction.addLocalVelocityAtVertices(velocity, domain.green.deformationRadius);
    this.derivatives = strain && {
      strain,
      curl: curlOfVelocity(domain, sources, mesh.points, mesh.vorticity, psi),
    };
  }

  /** Adds −(∇u)ᵀ·∇c, except at the wall nodes, whose transport does that. */
  addStretching([byX, byY]: Gradient, [outX, outY]: Gradient): void {
    if (!this.derivatives) return;
    const { strain, curl } = this.derivatives;
    const [first, end] = this.state.mesh.wallNodes;
    for (let v = 0; v < curl.length; v++) {
      if (v >= first && v < end) continue;
      const spin = curl[v] / 2;
      const stretch = strain[2 * v],
        shear = strain[2 * v + 1];
      outX[v] += -stretch * byX[v] - (shear + spin) * byY[v];
      outY[v] += stretch * byY[v] - (shear - spin) * byX[v];
    }
  }

  flowWith(fields: Fields, spacings: Float64Array): FlowAtVertices {
    const { state, slip, derivatives } = this;
    const { time, mesh, patches } = state;
    const { points } = mesh;
    const velocity = this.velocity.slice(0, points.length);
    if (slip) setFlowAlongWalls(this.sheet as Sheet, mesh, slip, velocity, derivatives?.strain);
    let weights: VertexQuadrature | undefined;
    const quadrature = (): VertexQuadrature => (weights ??= new VertexQuadrature(mesh));
    const flow = {
      time,
      mesh,
      points,
      velocity,
      velocityGradient: this.velocityGradient(),
      fields,
      spacings,
      quadrature,
    };
    if (patches.isEmpty) return flow;
    const own = fields.get(VORTICITY) as NodalField;
    const values = patches.vorticity(points, mesh.periodicity).map((value, v) => value + own.values[v]);
    return { ...flow, fields: new Map(fields).set(VORTICITY, { ...own, values }) };
  }

  private velocityGradient(): Float64Array | undefined {
    if (!this.derivatives) return undefined;
    const { strain, curl } = this.derivatives;
    const gradient = new Float64Array(3 * curl.length);
    for (let v = 0; v < curl.length; v++) {
      gradient[3 * v] = strain[2 * v];
      gradient[3 * v + 1] = strain[2 * v + 1] - curl[v] / 2;
      gradient[3 * v + 2] = strain[2 * v + 1] + curl[v] / 2;
    }
    return gradient;
  }
}
