// The Bernoulli head H = p + |u|²/2 has ∇H = u × ω + ν∇²u − ∂u/∂t. The last term has no divergence, so H is the
// potential of the force density f = u × ω = (vω, −uω), with any buoyancy, plus what the walls add:
//   Φ(x) = (1/2π)∫ f(ξ)·(x − ξ)/|x − ξ|² dA = v[f_x] − u[f_y],
// where (u[w], v[w]) is the velocity that a vorticity w induces. So the FMM sums it, with no difference in time.
// Where there is no force, Φ has the harmonic conjugate Ψ = u[f_x] + v[f_y]. A complex potential holds Φ0, Ψ0, Φ1, Ψ1, …
import { segmentsOfLoops, type Segments } from '../../bodies/sheet/segments.js';
import { CubicReconstruction } from '../../fem/reconstruction/cubic.js';
import { QuadraticReconstruction } from '../../fem/reconstruction/quadratic.js';
import type { Order } from '../../fem/reconstruction/reconstruction.js';
import { Periodicity } from '../../geometry/periodicity.js';
import { Sides } from '../../geometry/sides.js';
import type { CubicMesh } from '../../mesh/cubics/cubic-mesh.js';
import { bareMesh, NO_MESH, type Mesh } from '../../mesh/mesh.js';
import { componentsOf, type Gradient } from '../../mesh/nodal-field.js';
import { unrolled } from '../../mesh/unrolling.js';
import { addScaled } from '../../numerics/arrays.js';
import { PatchSet } from '../../patches/patch-set.js';
import { fineTilesOf } from '../../summation/biot-savart/patch-tiles.js';
import { fastVelocity } from '../../summation/fmm/evaluate.js';
import { triangleSources } from '../../summation/fmm/sources.js';
import { nodalForceOf, type NodalForce } from '../../terms/body-force.js';
import type { SumSettings } from '../../wasm/sum-options.js';
import type { Domain, Fluid, NodalFlow } from '../domain.js';
import { curlOfVelocity, meanVorticityOf } from '../mean-vorticity.js';

/** The flow at the vertices. */
export interface VertexFlow {
  velocity: Float64Array;
  order: Order;
  /** The part of any buoyancy that is on the mesh. */
  force?: NodalForce;
  /** At order 4: ∇ω, then ∂u/∂x and (∂u/∂y + ∂v/∂x)/2 at each vertex, and the vorticity of mesh and patches together. */
  derivatives?: { gradient: Gradient; strain: Float64Array; totalVorticity: Float64Array };
}

export function vertexFlowOf(
  domain: Domain,
  { sources, mesh, reconstruction: { gradient, order } }: NodalFlow,
  { scalars }: Fluid,
): VertexFlow {
  const force = nodalForceOf(scalars, mesh.fields);
  const { points, vorticity } = mesh;
  const strain = gradient && new Float64Array(points.length);
  const velocity = domain.velocityInFluid(sources, points, new Float64Array(points.length), strain);
  if (!strain) return { velocity, order, force };
  return {
    velocity,
    order,
    force,
    derivatives: {
      gradient,
      strain,
      totalVorticity: curlOfVelocity(domain, sources, points, vorticity),
    },
  };
}

export const realParts = (potential: Float64Array): Float64Array => potential.filter((_, i) => i % 2 === 0);

/** Φ of the mesh's vorticity and the patches', anywhere. */
export function forcePotential(
  domain: Domain,
  { sources, mesh }: NodalFlow,
  flow: VertexFlow,
  targets: ArrayLike<number>,
  summation: SumSettings,
): Float64Array {
  const complex = meshPotential(mesh, flow, targets, summation);
  if (!sources.patches.isEmpty) {
    const tiles = fineTilesOf(sources.patches, domain.periodicity);
    const velocity = domain.velocityInFluid(sources, tiles.points, new Float64Array(tiles.points.length));
    addScaled(
      complex,
      complex,
      1,
      potentialOf(
        [0, 1].map((k) => linearFluxOf(tiles, velocity, k)),
        targets,
        summation,
      ),
    );
  }
  const potential = realParts(complex);
  // The uniform vorticity that makes up a cell's circulation has the force ω̄∇ψ.
  const mean = meanVorticityOf(domain, sources);
  if (mean !== 0) {
    const [psi, ofStream] = [sources, { ...sources, mesh: NO_MESH, patches: PatchSet.of([]) }].map((each) =>
      domain.streamFunction(each, targets),
    );
    psi.forEach((value, i) => (potential[i] += mean * (value - ofStream[i])));
  }
  return potential;
}

/** The pressure, from the head less a constant. It takes that array's place. */
export function lessKineticEnergy(
  head: Float64Array,
  constant: number,
  velocity: Float64Array,
): Float64Array {
  head.forEach(
    (value, i) => (head[i] = value + constant - (velocity[2 * i] ** 2 + velocity[2 * i + 1] ** 2) / 2),
  );
  return head;
}

/** The complex potential of the mesh's vorticity. */
export function meshPotential(
  mesh: Mesh,
  flow: VertexFlow,
  targets: ArrayLike<number>,
  summation: SumSettings,
): Float64Array {
  return potentialOf(
    [0, 1].map((k) => fluxOf(bareMesh(mesh), flow, k, summation)),
    targets,
    summation,
  );
}

function potentialOf(fluxes: CubicMesh[], targets: ArrayLike<number>, summation: SumSettings): Float64Array {
  const [ofU, ofV] = fluxes.map((flux) => fastVelocity(triangleSources(flux, true), targets, summation));
  return ofU.map((_, i) => (i & 1 ? ofV[i - 1] - ofU[i] : ofV[i + 1] + ofU[i]));
}

function linearFluxOf(mesh: Mesh, velocity: Float64Array, component: number): Mesh {
  return { ...mesh, vorticity: mesh.vorticity.map((value, v) => value * velocity[2 * v + component]) };
}

/** −f_y or f_x, which without buoyancy are uω and vω, to the order of the mesh. */
function fluxOf(
  mesh: Mesh,
  { velocity, order, derivatives, force }: VertexFlow,
  component: number,
  { threads }: SumSettings,
): CubicMesh {
  const { vorticity } = mesh;
  const linear = linearFluxOf(mesh, velocity, component);
  const addForce = (parts: Float64Array[], first: number): void => {
    const own = force ? componentsOf(force[1 - component]) : [];
    parts.forEach((part, k) => force && addScaled(part, part, component ? 1 : -1, own[first + k]));
  };
  addForce([linear.vorticity], 0);
  if (!derivatives)
    return order === 3 ? new QuadraticReconstruction(linear, threads).sources : unrolled(linear);
  const { strain, totalVorticity } = derivatives;
  const [byX, byY] = derivatives.gradient.map((slopes, axis) =>
    slopes.map((slope, v) => {
      const sign = component ? 1 : -1;
      const ofVelocity =
        axis === component ? -sign * strain[2 * v] : strain[2 * v + 1] + (sign * totalVorticity[v]) / 2;
      return slope * velocity[2 * v + component] + vorticity[v] * ofVelocity;
    }),
  );
  addForce([byX, byY], 1);
  return new CubicReconstruction({ ...linear, gradient: [byX, byY] }, threads).sources;
}

/**
 * The complex potential of a force on the sides of loops, which on each is a vector times a density that is linear along it.
 * @param directionOf That vector, from the side's unit tangent.
 */
export function linePotential(
  { loops: { next }, ends }: Sides,
  segments: Segments,
  densities: ArrayLike<number>,
  directionOf: (tangentX: number, tangentY: number) => [x: number, y: number],
  targets: ArrayLike<number>,
  summation: SumSettings,
): Float64Array {
  const values = new Float64Array(4 * next.length);
  next.forEach((b, a) => {
    const [dx, dy] = [ends[4 * a + 2] - ends[4 * a], ends[4 * a + 3] - ends[4 * a + 1]];
    const length = Math.hypot(dx, dy) || 1;
    const [x, y] = directionOf(dx / length, dy / length);

    values.set([x * densities[a], y * densities[a], x * densities[b], y * densities[b]], 4 * a);
  });
  const velocity = fastVelocity({ ...segments, corners: 2, values }, targets, summation);
  return velocity.map((_, i) => velocity[i ^ 1]);
}

/** Adds the patches' complex potential, outside them. In a patch, f = −ω∇ψ, which has the potential of ωψ along the contour's inward normal. */
export function addPatchPotential(
  potential: Float64Array,
  { loops, contours }: PatchSet,
  periodicity: Periodicity | undefined,
  psi: Float64Array,
  targets: ArrayLike<number>,
  summation: SumSettings,
): void {
  const { owner } = loops;
  // A constant adds nothing outside, and would only add to the sum's error.
  const levels: number[] = [];
  const densities = psi.map(
    (value, node) => contours[owner[node]].jump * (value - (levels[owner[node]] ??= value)),
  );
  addScaled(
    potential,
    potential,
    1,
    linePotential(
      new Sides(loops),
      { ...segmentsOfLoops(loops), periodicity },
      densities,
      (x, y) => [-y, x],
      targets,
      summation,
    ),
  );
}
