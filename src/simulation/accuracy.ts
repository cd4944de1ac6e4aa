// What `accuracy` chooses. The factors are calibrated, so that the flows of
// test/validation/accuracy.js have an error of about `accuracy` or less after two turns of their strongest vortex.
import { samplerOf, type Field } from '../fields/field.js';
import { fastVelocity } from '../fmm/evaluate.js';
import { triangleSources } from '../fmm/sources.js';
import type { Periodicity } from '../geometry/periodicity.js';
import { bisectedMesh, type AdaptiveMeshOptions } from '../mesh/adaptive.js';
import { bareMesh, type Mesh } from '../mesh/mesh.js';
import { bisectedCell } from '../mesh/periodic-mesh.js';
import { scalesOf, type Scales } from '../mesh/scales.js';
import { SizeWeight } from '../mesh/size-weight.js';
import { unrolled } from '../mesh/unrolling.js';
import { TooManyPoints } from '../numerics/checks.js';
import type { Scheme } from '../numerics/integrators.js';
import { mostVertices, type Order } from '../reconstruction/reconstruction.js';
import { refinedForField } from '../remeshing/first-mesh.js';
import { TIGHTEST_REMESHING } from '../remeshing/options.js';

/** The time of two turns, times the vorticity of the core. */
export const TWO_TURNS = 8 * Math.PI;
/** A Gaussian vortex's largest speed, over its peak times its radius. */
const GAUSSIAN_SPEED = 0.319;
/** A mesh of a few hundred vertices a vortex. */
const SURVEY_MESH = { tolerance: 0.01, maxLevel: 12 };
/** As of some ten thousand vortices. */
const MOST_CROWDED = 100;
/** The tolerance of remeshing, over the accuracy. */
const REMESH_FRACTION = 0.45;

/**
 * The FMM's error is mostly under a tenth of its tolerance. Contours and wall sheets would turn even that into
 * wiggles, so with them it is kept out of sight.
 */
export function sumToleranceFor(accuracy: number, hasContoursOrWalls: boolean): number {
  return hasContoursOrWalls ? accuracy / 100 : Math.min(1e-3, accuracy / 4);
}

/** A scalar's largest error is then a few times the accuracy, as a fraction of its range. */
export const scalarToleranceFor = (accuracy: number): number => accuracy / 4;

/** A merger magnifies the contours' error about tenfold in two turns, and past 3e-3 surgery cuts filaments that matter. */
export const contourToleranceFor = (accuracy: number): number => Math.min(accuracy / 10, 3e-3);

/**
 * A fixed step, times the fastest rate. A method of order p that turns the fluid by θ a step errs by θᵖ/(p + 1)! for
 * each radian. That may use three tenths of the error, which leaves room for strain.
 */
export function stepFor(accuracy: number, { order }: Scheme): number {
  let factorial = 1;
  for (let k = 2; k <= order + 1; k++) factorial *= k;
  return 2 * ((0.3 * accuracy * factorial) / (TWO_TURNS / 2)) ** (1 / order);
}

/** What the resolution depends on besides the vorticity. */
export interface Demands {
  accuracy: number;
  order: Order;
  /** With it, the field is `repeated`. */
  periodicity?: Periodicity;
}

interface Survey extends Scales {
  /** Many vortices have the `length` of one large one, but not its speed. This is the factor by which it overstates theirs. */
  crowding: number;
  speed: number;
}

/** The speed of a flow, and the length over which it varies. */
export interface FlowScales {
  speed: number;
  length: number;
}

function surveyOf(mesh: Mesh, threads?: number): Survey | undefined {
  const scales = scalesOf(mesh);
  if (!scales) return undefined;
  const velocity = fastVelocity(triangleSources(unrolled(bareMesh(mesh)), false), mesh.points, {
    tolerance: 1e-3,
    threads,
  });
  let speed = 0;
  for (let i = 0; i < velocity.length; i += 2)
    speed = Math.max(speed, Math.hypot(velocity[i], velocity[i + 1]));
  return {
    ...scales,
    speed,
    // A uniform vorticity in a periodic cell has no speed.
    crowding: Math.min(
      MOST_CROWDED,
      Math.max(1, (GAUSSIAN_SPEED * scales.vorticity * scales.length) / speed),
    ),
  };
}

/** Those of a mesh's own flow, whose speed is half its largest, as a stream's is round a cylinder; nothing if it has no vorticity. */
export function vortexScalesOf(mesh: Mesh, threads?: number): FlowScales | undefined {
  const survey = surveyOf(mesh, threads);
  return survey && { speed: survey.speed / 2, length: survey.length / survey.crowding };
}

/** The vortex that has these scales. Beside a no-slip wall the largest |ω| says little of the flow, and remeshing goes by this. */
export function vortexOf({ speed, length }: FlowScales): Scales {
  return { vorticity: speed / (GAUSSIAN_SPEED * length), length };
}

/** Remeshing weighs an error by its area over `length`², which crowding overstates. */
function toleranceFor(accuracy: number, { crowding }: Survey): number {
  return Math.max(TIGHTEST_REMESHING, (REMESH_FRACTION * accuracy) / crowding ** 2);
}

/** The tolerance of remeshing that keeps this mesh's flow to the accuracy; nothing if it has no vorticity. */
export function remeshToleranceFor(mesh: Mesh, accuracy: number, threads?: number): number | undefined {
  const survey = surveyOf(mesh, threads);
  return survey && toleranceFor(accuracy, survey);
}

/** A first mesh by remeshing's own estimate, and the tolerance of remeshing that goes with it. */
export function meshFor(
  field: Field,
  { accuracy, order, periodicity }: Demands,
  threads?: number,
): { mesh: Mesh; tolerance?: number } {
  const bisected = (options: AdaptiveMeshOptions, weight?: SizeWeight): Mesh =>
    periodicity ? bisectedCell(field, periodicity, options, weight) : bisectedMesh(field, options, weight);
  const coarse = bisected(SURVEY_MESH);
  const scales = surveyOf(coarse, threads);
  if (!scales) return { mesh: coarse };
  const tolerance = toleranceFor(accuracy, scales);
  // The estimate sees only what some vertex has found, so bisection searches first, to about the spacing of order 4.
  const search = Math.min(0.03, 0.7 * Math.sqrt(tolerance));
  try {
    const rough = bisected({ tolerance: search, maxLevel: 60 }, new SizeWeight(scales.length, search, false));
    return {
      tolerance,
      mesh: refinedForField(rough, samplerOf(field), { order, tolerance, scales, threads }),
    };
  } catch (cause) {
    if (!(cause instanceof TooManyPoints)) throw cause;
    throw new RangeError(
      `An accuracy of ${accuracy} would take more than ${mostVertices(order).toLocaleString('en-US')} vertices for this field. Use a larger value, or give sharp regions as patches.`,
      { cause },
    );
  }
}
