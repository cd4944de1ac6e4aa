// One round of remeshing: each triangle whose error is past the tolerance has its longest side split, and vertices go
// where the error would stay well below it.
import type { Cubics, HermiteMesh } from '../fem/reconstruction/hermite.js';
import { withAnyGradient, withCubicsOf, type Reconstruction } from '../fem/reconstruction/reconstruction.js';
import { offsetOf } from '../geometry/periodicity.js';
import type { Vector } from '../geometry/placement.js';
import { next } from '../mesh/halfedges.js';
import { VORTICITY, type Gradient, type VertexValues } from '../mesh/nodal-field.js';
import { scalarScalesOf } from '../mesh/scalar-scales.js';
import { isCap } from '../mesh/triangulation/caps.js';
import type { NewVertex, Triangulation } from '../mesh/triangulation/triangulation.js';
import { largestMagnitude } from '../numerics/arrays.js';
import {
  estimated,
  midpointsAt,
  stretchingFor,
  type Estimate,
  type Midpoint,
  type ResolutionTarget,
} from './estimate.js';
import { choose, REMOVAL_FRACTION, type Marking, type MarkingLimits } from './marking.js';
import { limited, type SizeLimit } from './size-limit.js';

export interface Round extends Omit<Marking, 'edges'> {
  added: NewVertex[];
  /** What is known of each of them. */
  midpoints: Midpoint[];
}

export type Importance = (x: number, y: number) => number;

/** How finely a scalar is to be resolved. With an infinite tolerance it is only interpolated. */
export interface ScalarTarget extends Pick<ResolutionTarget, 'tolerance' | 'scales' | 'isSampled'> {
  name: string;
  /** Without a kind, the field is resolved as vorticity is. */
  kind?: 'carried' | 'diffusing';
  /** Whether a term changes its range and its size. */
  isForced?: boolean;
  /** The factor by which its error counts at a place. At 0 it asks for no vertex. Default 1. */
  importanceAt?: Importance;
  sizeLimit?: SizeLimit;
}

/** The error of a triangle larger than this fraction of a diffusing scalar's size would spread, so there its area counts. */
const LARGE_SIDE = 0.3;
/** A scalar that has faded to this fraction of its first range counts as mixed, and loses its vertices. */
const MIXED = 1e-3;

/** A scalar that diffuses or is forced is resolved by what there is of it now. Nothing if it needs no vertices. */
function presentTarget(
  mesh: Triangulation,
  target: ScalarTarget,
): Omit<ResolutionTarget, 'order' | 'fixed'> | undefined {
  const { name, kind, isForced, tolerance, scales: first } = target;
  if (tolerance === Infinity) return undefined;
  if (kind !== 'diffusing' && !isForced)
    return { ...target, plateauEnd: kind === 'carried' ? Infinity : undefined };
  const { range, size } = scalarScalesOf(mesh, name);
  // A uniform value that has grown by a term varies only by rounding.
  const least =
    MIXED *
    (isForced ? Math.max(first.vorticity, largestMagnitude(mesh.field(name).values)) : first.vorticity);
  if (range + least === 0) return undefined;
  return {
    ...target,
    scales: {
      vorticity: Math.max(range, least),
      length: isForced ? Math.min(first.length, size || Infinity) : first.length,
    },
    plateauEnd: (kind === 'diffusing' && LARGE_SIDE * size) || Infinity,
  };
}

export interface RoundOptions extends Omit<ResolutionTarget, 'fixed' | 'plateauEnd'>, MarkingLimits {
  /** One for each scalar on the mesh. */
  scalars?: readonly ScalarTarget[];
  threads?: number;
  /** The vorticity's importance, like a scalar's. */
  importanceAt?: Importance;
}

export type ScalarOptions = Pick<RoundOptions, 'order' | 'scalars' | 'threads'>;

type ErrorIndicators = Pick<Estimate, 'triangleErrors' | 'longest' | 'removalErrors'>;

/** @param known The vorticity's reconstruction, if others need it too. */
export function planRound(mesh: Triangulation, options: RoundOptions, known?: Reconstruction): Round {
  const { threads, scalars = [] } = options;
  const fixed = mesh.fixedNodes;
  const cubics = scalars.map(({ name }) => withAnyGradient(mesh.meshOf(name), threads));
  const others = indicatorsOfScalars(mesh, cubics, options);
  const own = withAnyGradient(mesh.meshOf(VORTICITY), threads);
  const { edges, ...round } = estimated(
    known?.cubics?.errors ? withCubicsOf(known, own) : own,
    { ...options, fixed },
    threads,
    (estimate) =>
      choose(mesh, others.reduce(worstOf, weighted(mesh, estimate, options.importanceAt)), options),
  );
  const ofScalars = cubics.map((cubic) => midpointsAt(cubic, edges, threads));
  const added = edges.map((edge, i): NewVertex => {
    const values: VertexValues = { [VORTICITY]: round.midpoints[i].components };
    scalars.forEach(({ name }, k) => (values[name] = ofScalars[k][i].components));
    const [x, y] = middleOf(mesh, edge);
    return { x, y, values, near: mesh.triangles[edge] };
  });
  return { ...round, added };
}

/**
 * The metric in which a mesh's triangles should be round, for all the fields that ask for vertices. They may be folded.
 * @param known The cubics from before they moved.
 */
export function metricsFor(
  mesh: Triangulation,
  options: Omit<RoundOptions, 'mayRemove'>,
  known?: Cubics,
): Float64Array {
  const { order, threads, scalars = [] } = options;
  const targets = [
    [VORTICITY, options] as const,
    ...scalars.map((scalar) => [scalar.name, presentTarget(mesh, scalar)] as const),
  ];
  const fields = targets.flatMap(([name, target]) =>
    target
      ? {
          gradient: mesh.field(name).gradient as Gradient,
          target: { ...target, order, fixed: mesh.fixedNodes },
        }
      : [],
  );
  const own = withAnyGradient(mesh.meshOf(VORTICITY));
  return stretchingFor({ ...own, known: known && { cubics: known, field: 'close' } }, fields, threads);
}

function indicatorsOfScalars(
  mesh: Triangulation,
  cubics: HermiteMesh[],
  { order, threads, scalars = [] }: ScalarOptions,
): ErrorIndicators[] {
  return scalars.flatMap((scalar, i): ErrorIndicators[] => {
    const target = presentTarget(mesh, scalar);
    if (!target) return [];
    return [
      estimated(cubics[i], { ...target, order, fixed: mesh.fixedNodes }, threads, (estimate) =>
        indicatorsOf(mesh, estimate, scalar),
      ),
    ];
  });
}

/** Tells whether a scalar needs a vertex, for a remeshing that goes by the vorticity alone. */
export function neededByScalars(mesh: Triangulation, options: ScalarOptions): (vertex: number) => boolean {
  const cubics = (options.scalars ?? []).map(({ name }) =>
    withAnyGradient(mesh.meshOf(name), options.threads),
  );
  const all = indicatorsOfScalars(mesh, cubics, options);
  return (vertex) =>
    all.some(
      ({ removalErrors }) => removalErrors[vertex] > REMOVAL_FRACTION && removalErrors[vertex] < Infinity,
    );
}

function middleOf({ points, triangles, periodicity }: Triangulation, edge: number): Vector {
  const [a, b] = [triangles[edge], triangles[next(edge)]];
  return [
    points[2 * a] + 0.5 * offsetOf(points, a, b, 0, periodicity),
    points[2 * a + 1] + 0.5 * offsetOf(points, a, b, 1, periodicity),
  ];
}

/** A copy of a scalar's estimate, as its target weighs it. */
function indicatorsOf(
  mesh: Triangulation,
  estimate: Estimate,
  { name, sizeLimit, importanceAt }: ScalarTarget,
): ErrorIndicators & { edges: [] } {
  const { triangleErrors, longest, removalErrors } = weighted(
    mesh,
    limited(mesh, name, estimate, sizeLimit),
    importanceAt,
  );
  return {
    triangleErrors: triangleErrors.slice(),
    longest: longest.slice(),
    removalErrors: removalErrors.slice(),
    edges: [],
  };
}

/** Each triangle and vertex goes by the field that needs it most. */
function worstOf(estimate: Estimate, other: ErrorIndicators): Estimate {
  const { triangleErrors, longest, removalErrors } = estimate;
  for (let t = 0; t < triangleErrors.length; t++) {
    if (!(other.triangleErrors[t] > triangleErrors[t])) continue;
    triangleErrors[t] = other.triangleErrors[t];
    longest[t] = other.longest[t];
  }
  for (let v = 0; v < removalErrors.length; v++)
    removalErrors[v] = Math.max(removalErrors[v], other.removalErrors[v]);
  return estimate;
}

/**
 * The estimate with each error weighed by its place. A cap has none: the middle of its long side may lie on its apex,
 * and a vertex there would have only needles, which leave its gradient undetermined.
 */
function weighted(mesh: Triangulation, estimate: Estimate, importanceAt?: Importance): Estimate {
  const { points } = mesh;
  const { triangleErrors, removalErrors, longest } = estimate;
  triangleErrors.forEach((error, t) => {
    if (error <= 1) return;
    if (isCap(mesh, t)) triangleErrors[t] = 0;
    else if (importanceAt) triangleErrors[t] *= importanceAt(...middleOf(mesh, longest[t]));
  });
  if (!importanceAt) return estimate;
  removalErrors.forEach((error, v) => {
    if (error > REMOVAL_FRACTION && error < Infinity)
      removalErrors[v] *= importanceAt(points[2 * v], points[2 * v + 1]);
  });
  return estimate;
}
