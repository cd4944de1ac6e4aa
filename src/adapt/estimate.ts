// The host's side of the error estimate, which assembly/estimate.ts states, and of the new vertices' values.
import { loadHermite, type HermiteMesh, type LoadedMesh } from '../fem/reconstruction/hermite.js';
import type { Order } from '../fem/reconstruction/reconstruction.js';
import { LONGEST_SIDE } from '../geometry/periodicity.js';
import type { Gradient } from '../mesh/nodal-field.js';
import type { Scales } from '../mesh/scales.js';
import type { Constant, Exports, Pointer } from '../wasm/module.js';
import { constantsOf } from '../wasm/struct.js';

type TaskName =
  | 'estimateTriangles'
  | 'estimateVertices'
  | 'setMidpoints'
  | 'addCurvatures'
  | 'smoothTensors'
  | 'setMetrics';

/** The exports of assembly/index.ts. */
interface Kernels extends Exports<TaskName> {
  estimateBytes: Constant;
  stretchingBytes: Constant;
  setCurvedField(job: Pointer, estimate: Pointer, gradientX: Pointer, gradientY: Pointer): void;
  setTensors(job: Pointer, tensors: Pointer, output: Pointer): void;
  setEstimate(
    estimate: Pointer,
    mesh: Pointer,
    order: number,
    firstFixed: number,
    endFixed: number,
    length: number,
    tolerance: number,
    keepsJumps: boolean,
    plateauEnd: number,
    longestSide: number,
  ): void;
  setIndicators(
    estimate: Pointer,
    triangleErrors: Pointer,
    sizes: Pointer,
    longest: Pointer,
    removalErrors: Pointer,
    metrics: Pointer,
  ): void;
}

/** The length ℓ, over the vortex's radius. With a tenth, the velocity error after two turns is about the tolerance. */
const UNIT_LENGTH = 0.1;

export interface ResolutionTarget {
  order: Order;
  tolerance: number;
  scales: Scales;
  /** Whether new vertices will take their values from the field. Only then can a vertex within a jump make it sharper. */
  isSampled?: boolean;
  /** How far new vertices in a tail lean from an exponential toward the mesh's own cubic, from 0 to 1. Default 0. */
  cubicShare?: number;
  /** The side length past which a triangle's area counts too. It is for a scalar, whose error counts at each point. */
  plateauEnd?: number;
  /** No vertex is removed that would leave a longer edge, and such an edge is split. */
  maxEdge?: number;
  /** The range of the wall nodes and their layers. */
  fixed: [first: number, end: number];
}

/** What is known of the vertex that would split an edge. */
export interface Midpoint {
  /** The field's value and its two derivatives. */
  components: number[];
  /** The range in which the value would be as good, and the circulation that a unit of that holds. */
  lowest: number;
  highest: number;
  area: number;
}

/** Errors are in tolerances. The arrays are lent, and last only as long as the call that is given them. */
export interface Estimate {
  triangleErrors: Float64Array;
  /** For each triangle, the half-edge that refines it. */
  longest: Uint32Array;
  twins: Int32Array;
  /** The half-edges that leave vertex v are stars[starts[v]] up to stars[starts[v + 1]]. */
  starts: Uint32Array;
  stars: Uint32Array;
  /** What each vertex's removal would leave; infinite if it must stay. */
  removalErrors: Float64Array;
}

/** The kernels' `Estimate` for a target. */
function estimateFor(
  { space, pointer }: LoadedMesh<TaskName, Kernels>,
  { periodicity }: HermiteMesh,
  { order, tolerance, scales, fixed, isSampled, plateauEnd = 0, maxEdge = Infinity }: ResolutionTarget,
): Pointer {
  const estimate = space.allocate(space.kernels.estimateBytes.value);
  space.kernels.setEstimate(
    estimate,
    pointer,
    order,
    ...fixed,
    UNIT_LENGTH * scales.length,
    tolerance * scales.vorticity,
    !isSampled,
    plateauEnd,
    Math.min(maxEdge, LONGEST_SIDE * (periodicity?.shortest ?? Infinity)),
  );
  return estimate;
}

/** The metric at each vertex in which triangles suit these fields best. */
export function stretchingFor(
  mesh: HermiteMesh,
  fields: readonly { gradient: Gradient; target: ResolutionTarget }[],
  threads?: number,
): Float64Array {
  const loaded = loadHermite<TaskName, Kernels>(mesh, threads);
  const { space } = loaded;
  const count = mesh.vorticity.length;
  const [job, tensors, smoothed] = [space.kernels.stretchingBytes.value, 32 * count, 32 * count].map(
    (bytes) => space.allocate(bytes),
  );
  space.reals(tensors, 4 * count).fill(0);
  space.kernels.setTensors(job, tensors, smoothed);
  for (const {
    gradient: [byX, byY],
    target,
  } of fields) {
    space.kernels.setCurvedField(
      job,
      estimateFor(loaded, mesh, target),
      space.copyReals(byX),
      space.copyReals(byY),
    );
    space.runOver('addCurvatures', count, job);
  }
  space.runOver('smoothTensors', count, job);
  space.kernels.setTensors(job, smoothed, tensors);
  space.runOver('setMetrics', count, job);
  return space.reals(tensors, 2 * count).slice();
}

/** Estimates the errors, lets `choose` pick the half-edges to split, and adds their midpoints to its choice. */
export function estimated<Choice extends { edges: number[] }>(
  mesh: HermiteMesh,
  target: ResolutionTarget,
  threads: number | undefined,
  choose: (estimate: Estimate) => Choice,
): Choice & { midpoints: Midpoint[] } {
  const loaded = loadHermite<TaskName, Kernels>(mesh, threads);
  const { space } = loaded;
  const [count, triangles] = [mesh.vorticity.length, mesh.triangles.length / 3];
  const estimate = estimateFor(loaded, mesh, target);
  const [triangleErrors, sizes, removalErrors] = [triangles, triangles, count].map((length) =>
    space.allocate(8 * length),
  );
  const longest = space.allocate(4 * triangles);
  space.kernels.setIndicators(
    estimate,
    triangleErrors,
    sizes,
    longest,
    removalErrors,
    mesh.metrics ? space.copyReals(mesh.metrics) : 0,
  );
  space.runOver('estimateTriangles', triangles, estimate);
  space.runOver('estimateVertices', count, estimate);
  const choice = choose({
    triangleErrors: space.reals(triangleErrors, triangles),
    longest: space.indices(longest, triangles),
    twins: space.integers(loaded.twins, 3 * triangles),
    starts: space.indices(loaded.starts, count + 1),
    stars: space.indices(loaded.stars, 3 * triangles),
    removalErrors: space.reals(removalErrors, count),
  });
  return { ...choice, midpoints: midpointsOf(loaded, choice.edges, target.cubicShare) };
}

/** The midpoints of another field on the same triangles. */
export function midpointsAt(mesh: HermiteMesh, edges: number[], threads?: number): Midpoint[] {
  return edges.length > 0 ? midpointsOf(loadHermite<TaskName, Kernels>(mesh, threads), edges) : [];
}

function midpointsOf(
  { space, pointer }: LoadedMesh<TaskName, Kernels>,
  edges: number[],
  cubicShare = 0,
): Midpoint[] {
  const layout = constantsOf(space.kernels, 'Midpoint');
  const midpoints = space.allocate(layout.bytes * edges.length);
  space.reals(midpoints, (layout.bytes * edges.length) / 8).fill(cubicShare);
  space.run('setMidpoints', edges.length, pointer, space.copyIndices(edges), midpoints);
  const reals = space.reals(midpoints, (layout.bytes * edges.length) / 8);
  return edges.map((_, i) => {
    const read = (offset: number): number => reals[(i * layout.bytes + offset) / 8];
    return {
      components: [layout.value, layout.gradientX, layout.gradientY].map(read),
      lowest: read(layout.lowest),
      highest: read(layout.highest),
      area: read(layout.area),
    };
  });
}
