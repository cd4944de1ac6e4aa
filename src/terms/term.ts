// A term adds to the rate of one field along the fluid's paths. It acts inside the stages of the time integrator, and so at its order.
import { VertexQuadrature } from '../fem/reconstruction/vertex-quadrature.js';
import type { Bounds } from '../geometry/bounds.js';
import type { Fields, NodalField } from '../mesh/nodal-field.js';
import { Triangulation } from '../mesh/triangulation/triangulation.js';

/** The fields at one time. The arrays are lent. */
export interface FieldsAtVertices {
  time: number;
  /** x0, y0, x1, y1, … With a period they are in the cell. */
  points: Float64Array;
  /** The vorticity, and each scalar less its level. */
  fields: Fields;
  /** It has the triangles. Those of a stage may be folded. */
  mesh: Triangulation;
}

/** The flow at the vertices in one stage. Its vorticity includes that of any patches. */
export interface FlowAtVertices extends FieldsAtVertices {
  /** u0, v0, u1, v1, … */
  velocity: Float64Array;
  /** At order 4: ∂u/∂x, ∂u/∂y and ∂v/∂x of each vertex in turn. ∂v/∂y is −∂u/∂x. */
  velocityGradient?: Float64Array;
  /** The distance from each vertex to its nearest neighbour at the start of the step. It is empty if all terms are body forces. */
  spacings: Float64Array;
  /** The weights of the vertices, which are worked out once. */
  quadrature(): VertexQuadrature;
}

/** The rate that a term has where the fluid is undisturbed. The mesh may have no vertices there, and must be given them. */
export interface SourceTerm {
  /** The name of its term. */
  name: string;
  /** Outside them the source is zero. Without them it is searched for. */
  bounds?: Bounds;
  /** The source at one time, as a function of x and y. */
  at(time: number): (x: number, y: number) => number;
}

export interface Term {
  /** The option's name, for messages. */
  readonly name: string;
  /** `'vorticity'`, or the name of a scalar. */
  readonly field: string;
  readonly source?: SourceTerm;
  /** Whether it is the curl of the force in `body-force.ts`, which the pressure and the walls' circulations take from there. */
  readonly isBodyForce?: boolean;
  /** Whether it only carries waves. The balances then book it by its exact laws, which keeps its errors in sight. */
  readonly isConservative?: boolean;
  /** Adds its rate at each vertex to `out.values`, and at order 4 that rate's derivatives to `out.gradient`. */
  addRate(flow: FlowAtVertices, out: NodalField): void;
  /** The rate at which it makes the field grow or decay. No step is longer than its inverse. No velocity is summed for it. */
  fastestRate(state: FieldsAtVertices): number;
  /** The rate at which it makes its field grow where that is faint and has no source. It is negative for a decay. */
  faintGrowthRate?(state: FieldsAtVertices): number;
  /** The rate of a body's circulation, if the term acts on that too. */
  circulationRate?(circulation: number): number;
}
