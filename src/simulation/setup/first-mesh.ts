// The first mesh and the tolerance of remeshing that meet an accuracy.
import { refinedForField } from '../../adapt/first-mesh.js';
import { TIGHTEST_REMESHING } from '../../adapt/options.js';
import { mostVertices, type Order } from '../../fem/reconstruction/reconstruction.js';
import { samplerOf, type Field } from '../../fields/field.js';
import type { Periodicity } from '../../geometry/periodicity.js';
import { bisectedMesh, type AdaptiveMeshOptions } from '../../mesh/generation/adaptive.js';
import { bisectedCell } from '../../mesh/generation/periodic-mesh.js';
import { SizeWeight } from '../../mesh/generation/size-weight.js';
import type { Mesh } from '../../mesh/mesh.js';
import { TooManyPoints } from '../../numerics/checks.js';
import { estimatedScalesOf, slowingOf, type EstimatedScales } from './flow-scales.js';

/** A mesh of a few hundred vertices a vortex. */
const COARSE_MESH = { tolerance: 0.01, maxLevel: 12 };

/** The tolerance of remeshing, over the accuracy. */
const REMESH_FRACTION = 0.45;

/** What the resolution depends on besides the vorticity. */
export interface MeshTarget {
  accuracy: number;
  order: Order;
  /** With a periodicity, the field is `repeated`. */
  periodicity?: Periodicity;
  maxEdge?: number;
  deformationRadius?: number;
}

/** Remeshing weighs an error by its area over `length`², which many vortices overstate. A deformation radius slows the flow more than it does the errors beside a triangle. */
function toleranceFor(accuracy: number, { lengthExcess }: EstimatedScales, slowing: number): number {
  return Math.max(TIGHTEST_REMESHING, (REMESH_FRACTION * accuracy * slowing) / lengthExcess ** 2);
}

/** The tolerance of remeshing that keeps this mesh's flow to the accuracy; nothing if it has no vorticity. */
export function remeshToleranceFor(
  mesh: Mesh,
  { accuracy, deformationRadius }: Pick<MeshTarget, 'accuracy' | 'deformationRadius'>,
  threads?: number,
): number | undefined {
  const estimate = estimatedScalesOf(mesh, threads);
  return estimate && toleranceFor(accuracy, estimate, slowingOf(estimate, deformationRadius));
}

/** A first mesh by remeshing's own estimate, and the tolerance of remeshing that goes with it. */
export function meshFor(
  field: Field,
  { accuracy, order, periodicity, maxEdge, deformationRadius }: MeshTarget,
  threads?: number,
): { mesh: Mesh; tolerance?: number } {
  const bisected = (options: AdaptiveMeshOptions, weight?: SizeWeight): Mesh =>
    periodicity ? bisectedCell(field, periodicity, options, weight) : bisectedMesh(field, options, weight);
  const coarse = bisected(COARSE_MESH);
  const scales = estimatedScalesOf(coarse, threads);
  if (!scales) return { mesh: coarse };
  const tolerance = toleranceFor(accuracy, scales, slowingOf(scales, deformationRadius));
  // The estimate sees only what some vertex has found, so bisection searches first, to about the spacing of order 4.
  const search = Math.min(0.03, 0.7 * Math.sqrt(tolerance));
  try {
    const rough = bisected({ tolerance: search, maxLevel: 60 }, new SizeWeight(scales.length, search, false));
    return {
      tolerance,
      mesh: refinedForField(rough, samplerOf(field), { order, tolerance, scales, threads, maxEdge }),
    };
  } catch (cause) {
    if (!(cause instanceof TooManyPoints)) throw cause;
    throw new RangeError(
      `An accuracy of ${accuracy} would take more than ${mostVertices(order).toLocaleString('en-US')} vertices for this field. Use a larger value, or give sharp regions as patches.`,
      { cause },
    );
  }
}
