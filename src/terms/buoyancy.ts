// The baroclinic torque: the curl B_y·∂c/∂x − B_x·∂c/∂y of the force B·c. The vertices' gradients give it at each vertex, but miss
// what a front between two of them makes. So each triangle's integral is then corrected to ∮c·B·dl round it (Stokes' theorem).
// That conserves circulation, and changes a smooth field by less than its error.
import { fittedGradients } from '../fem/reconstruction/fitted-gradients.js';
import { FLAT_STAR, hessiansOf } from '../fem/reconstruction/hessian.js';
import type { Order } from '../fem/reconstruction/reconstruction.js';
import { areaFrom, VertexQuadrature } from '../fem/reconstruction/vertex-quadrature.js';
import type { Vector } from '../geometry/placement.js';
import { bareMesh } from '../mesh/mesh.js';
import { componentsOf, VORTICITY, type NodalField } from '../mesh/nodal-field.js';
import { thinnestLayerOf } from '../mesh/scales.js';
import { Triangulation } from '../mesh/triangulation/triangulation.js';
import { addScaled, largestMagnitude } from '../numerics/arrays.js';
import { buoyantAmong, type BuoyantScalar } from './body-force.js';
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

/** Several parts of a step ask for it. */
const thinnestLayers = new WeakMap<Triangulation, Map<string, number>>();

function layerOf(mesh: Triangulation, name: string): number {
  const known = thinnestLayers.get(mesh) ?? new Map<string, number>();
  thinnestLayers.set(mesh, known.set(name, known.get(name) ?? thinnestLayerOf(mesh, name)));
  return known.get(name) as number;
}

/** The largest √(|B|·|∇c|) off the walls' layers: the Brunt–Väisälä frequency of a stable layer, and the growth rate of an unstable one. */
export function buoyancyFrequencyOf(scalars: readonly BuoyantScalar[], mesh: Triangulation): number {
  const squares = buoyantAmong(scalars).map(
    ({ name, buoyancy }) =>
      (Math.hypot(...buoyancy) * largestMagnitude(mesh.field(name).values)) / layerOf(mesh, name) || 0,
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
  const values = scalar.values,
    rates = rate.values,
    none = new Float64Array(scalar.gradient ? 0 : areas.length);
  const byX = scalar.gradient?.[0] ?? none,
    byY = scalar.gradient?.[1] ?? none,
    rateByX = rate.gradient?.[0] ?? none,
    rateByY = rate.gradient?.[1] ?? none;
  const alongX = buoyancy[0],
    alongY = buoyancy[1];
  for (let first = 0; first < triangles.length; first += 3) {
    let round = 0,
      mean = 0;
    for (let e = first + 2, after = first; after < first + 3; e = after++) {
      const a = triangles[e],
        b = triangles[after],
        x = sides[2 * e],
        y = sides[2 * e + 1];
      round +=
        (alongX * x + alongY * y) *
        (6 * (values[a] + values[b]) + (byX[a] - byX[b]) * x + (byY[a] - byY[b]) * y);
      // This is the rule of `VertexQuadrature`.
      mean += 8 * rates[a] + (rateByX[a] - rateByX[b]) * x + (rateByY[a] - rateByY[b]) * y;
      squares[a] += x * x + y * y;
    }
    const share = (2 * round - areaFrom(sides, first) * mean) / 72;
    for (let e = first; e < first + 3; e++) lacks[triangles[e]] += share;
  }
  for (let v = 0; v < lacks.length; v++)
    if (6 * areas[v] > FLAT_STAR * squares[v]) rates[v] += lacks[v] / areas[v];
}
