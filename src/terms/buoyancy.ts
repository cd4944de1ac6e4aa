// The baroclinic torque: the curl B_y·∂c/∂x − B_x·∂c/∂y of the force B·c. The vertices' gradients give it at each vertex, but miss
// what a front between two of them makes. So each triangle's integral is then corrected to ∮c·B·dl round it (Stokes' theorem).
// That conserves circulation, and changes a smooth field by less than its error.
import { fittedGradients } from '../fem/reconstruction/fitted-gradients.js';
import { FLAT_STAR, hessiansOf } from '../fem/reconstruction/hessian.js';
import type { Order } from '../fem/reconstruction/reconstruction.js';
import { areaFrom, VertexQuadrature } from '../fem/reconstruction/vertex-quadrature.js';
import type { Vector } from '../geometry/placement.js';
import { next } from '../mesh/halfedges.js';
import { bareMesh } from '../mesh/mesh.js';
import { componentsOf, VORTICITY, type Gradient, type NodalField } from '../mesh/nodal-field.js';
import { thinnestLayerOf } from '../mesh/scales.js';
import { Triangulation } from '../mesh/triangulation/triangulation.js';
import { addScaled, largestMagnitude } from '../numerics/arrays.js';
import { buoyantAmong, meanAlong, type BuoyantScalar } from './body-force.js';
import type { FieldsAtVertices, FlowAtVertices, Term } from './term.js';

export class Buoyancy implements Term {
  readonly name = 'buoyancy';
  readonly field = VORTICITY;
  readonly isBodyForce = true;

  /** @param order At order 3 the gradients are fitted. At order 2 the correction is all of the rate. */
  constructor(
    private readonly scalars: readonly BuoyantScalar[],
    private readonly order: Order,
  ) {}

  addRate({ mesh, quadrature, fields }: FlowAtVertices, out: NodalField): void {
    for (const { name, buoyancy } of buoyantAmong(this.scalars)) {
      const { values, gradient: carried } = fields.get(name) as NodalField;
      const gradient =
        this.order === 3 ? fittedGradients({ ...bareMesh(mesh), vorticity: values }, 1) : carried;
      const scalar = { values, gradient };
      const rate = pointwiseRate(mesh.triangles, quadrature().sides, scalar, buoyancy);
      addStokesCorrection(mesh.triangles, quadrature(), scalar, buoyancy, rate);
      const parts = componentsOf(rate);
      componentsOf(out).forEach((sums, k) => addScaled(sums, sums, 1, parts[k]));
    }
  }

  fastestRate({ mesh }: FieldsAtVertices): number {
    return buoyancyFrequencyOf(this.scalars, mesh);
  }
}

/** The torque's gradient on a mesh of order 4, times a time. */
export function torqueGradientOf(
  scalars: readonly BuoyantScalar[],
  mesh: Triangulation,
  time: number,
): Gradient {
  const { sides } = new VertexQuadrature(mesh);
  const sums: Gradient = [new Float64Array(mesh.count), new Float64Array(mesh.count)];
  for (const { name, buoyancy } of buoyantAmong(scalars))
    pointwiseRate(mesh.triangles, sides, mesh.field(name), buoyancy).gradient?.forEach((slopes, k) =>
      addScaled(sums[k], sums[k], time, slopes),
    );
  return sums;
}

/** The largest √(|B|·|∇c|) off the walls' layers: the Brunt–Väisälä frequency of a stable layer, and the growth rate of an unstable one. */
export function buoyancyFrequencyOf(scalars: readonly BuoyantScalar[], mesh: Triangulation): number {
  const squares = buoyantAmong(scalars).map(
    ({ name, buoyancy }) =>
      (Math.hypot(...buoyancy) * largestMagnitude(mesh.field(name).values)) / thinnestLayerOf(mesh, name) ||
      0,
  );
  return Math.sqrt(squares.reduce((sum, square) => sum + square, 0));
}

function pointwiseRate(
  triangles: Uint32Array,
  sides: Float64Array,
  { values, gradient }: NodalField,
  buoyancy: Vector,
): NodalField {
  const alongX = buoyancy[0],
    alongY = buoyancy[1];
  const rates = new Float64Array(values.length);
  if (!gradient) return { values: rates };
  const hessians = hessiansOf(triangles, sides, values, gradient);
  const byX = new Float64Array(values.length),
    byY = new Float64Array(values.length);
  for (let v = 0; v < rates.length; v++) {
    rates[v] = alongY * gradient[0][v] - alongX * gradient[1][v];
    byX[v] = alongY * hessians[3 * v] - alongX * hessians[3 * v + 1];
    byY[v] = alongY * hessians[3 * v + 1] - alongX * hessians[3 * v + 2];
  }
  return { values: rates, gradient: [byX, byY] };
}

/** Shares out to each triangle's corners what the rate's integral over it lacks. */
function addStokesCorrection(
  triangles: Uint32Array,
  { sides, areas }: VertexQuadrature,
  scalar: NodalField,
  buoyancy: Vector,
  rate: NodalField,
): void {
  const lacks = new Float64Array(areas.length),
    squares = new Float64Array(areas.length);
  for (let first = 0; first < triangles.length; first += 3) {
    let round = 0,
      corners = 0,
      edges = 0;
    for (let e = first; e < first + 3; e++) {
      const a = triangles[e],
        b = triangles[next(e)],
        x = sides[2 * e],
        y = sides[2 * e + 1];
      round += (buoyancy[0] * x + buoyancy[1] * y) * meanAlong(scalar, a, b, x, y);
      corners += rate.values[a];
      squares[a] = Math.max(squares[a], x * x + y * y);
      edges += meanAlong(rate, a, b, x, y);
    }
    // A quadratic's mean over a triangle is half the sum of its sides' means, less a sixth of its corners' sum.
    const lack = round - areaFrom(sides, first) * (edges / 2 - corners / 6);
    for (let e = first; e < first + 3; e++) lacks[triangles[e]] += lack / 3;
  }
  for (let v = 0; v < lacks.length; v++)
    if (areas[v] > FLAT_STAR * squares[v]) rate.values[v] += lacks[v] / areas[v];
}
