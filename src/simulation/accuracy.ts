// What `accuracy` chooses. The exponents are the method's orders. The factors are calibrated, so that the flows of
// test/validation/accuracy.js have an error of about `accuracy` or less after two turns of their strongest vortex.
import type { Field } from '../fields/field.js';
import { fastVelocity, triangleSources } from '../fmm/evaluate.js';
import { distance } from '../geometry/polygon.js';
import { bisectedMesh } from '../mesh/adaptive.js';
import { next } from '../mesh/halfedges.js';
import type { Mesh } from '../mesh/mesh.js';
import { scalesOf, SizeWeight, type Scales } from '../mesh/scales.js';
import { MAX_POINTS, TooManyPoints } from '../numerics/checks.js';
import type { Scheme } from '../numerics/integrators.js';
import type { Order } from '../reconstruction/reconstruction.js';

/** The time of two turns, times the vorticity of the core. */
const TWO_TURNS = 8 * Math.PI;
/** A Gaussian vortex's largest speed, over its peak times its radius. */
const GAUSSIAN_SPEED = 0.319;
/** No smooth vortex is steeper than this many times its peak over its radius. A Gaussian has 0.86. */
const STEEPEST = 3;
/** A mesh of a few hundred vertices a vortex, which finds jumps to a hundredth of its radius. */
const SURVEY_MESH = { tolerance: 0.01, maxLevel: 12 };
/** Any coarser, and the gradient fit finds no smooth neighbourhoods. */
const LOOSEST = 0.04;

/** The FMM's error differs with the list of targets, so it is kept out of sight. A looser one would save little. */
export const sumToleranceFor = (accuracy: number): number => accuracy / 100;

/** A merger magnifies the contours' error about tenfold in two turns, and past 3e-3 surgery cuts filaments that matter. */
export const contourToleranceFor = (accuracy: number): number => Math.min(accuracy / 10, 3e-3);

/**
 * The step, times the fastest rate. A method of order p that turns the fluid by θ a step errs by θᵖ/(p + 1)! for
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
  viscosity: number;
}

interface Survey extends Scales {
  /** Many vortices have the `length` of one large one, but not its speed. This is the factor by which it overstates theirs. */
  crowding: number;
  /** The largest jump, or rise of an edge that is nearly one, as a fraction of the peak. */
  jump: number;
}

function surveyOf(mesh: Mesh, threads?: number): Survey | undefined {
  const scales = scalesOf(mesh);
  if (!scales) return undefined;
  const { points, vorticity, triangles } = mesh;
  const velocity = fastVelocity(triangleSources(mesh, false), points, { tolerance: 1e-3, threads });
  let [speed, jump] = [0, 0];
  for (let i = 0; i < velocity.length; i += 2)
    speed = Math.max(speed, Math.hypot(velocity[i], velocity[i + 1]));
  const crowding = Math.max(1, (GAUSSIAN_SPEED * scales.vorticity * scales.length) / speed);
  triangles.forEach((a, e) => {
    const b = triangles[next(e)];
    const change = Math.abs(vorticity[a] - vorticity[b]) / scales.vorticity;
    jump = Math.max(jump, change - (STEEPEST * crowding * distance(points, a, b)) / scales.length);
  });
  return { ...scales, crowding, jump };
}

function toleranceFor(
  { accuracy, order, viscosity }: Demands,
  { vorticity, length, crowding, jump }: Survey,
): number {
  const areaGrowth = (4 * viscosity * TWO_TURNS) / vorticity / (length / crowding) ** 2;
  // The tolerance goes as h². Smooth flow at order 3 would allow the power 2/3, and a kink or a filament only 1.
  const ofMotion = order === 3 ? 0.45 * accuracy ** 0.8 : 0.5 * accuracy;
  // Across a jump the error goes as tolerance·√jump. The fourth root leaves room for the steepening of a soft edge.
  const ofJump = (0.5 * accuracy) / jump ** 0.25;
  // Diffusion is of second order, and its error grows with the spreading until the core's area has grown by a third.
  const ofDiffusion = 0.7 * accuracy * (1 + 1 / (3 * areaGrowth));
  return Math.min(LOOSEST, ofMotion, ofJump, ofDiffusion) / crowding;
}

/** The tolerance of remeshing that keeps this mesh's flow to the accuracy; nothing if it has no vorticity. */
export function remeshToleranceFor(mesh: Mesh, demands: Demands, threads?: number): number | undefined {
  const survey = surveyOf(mesh, threads);
  return survey && toleranceFor(demands, survey);
}

/** A first mesh by remeshing's own measure of error, and the tolerance of remeshing that goes with it. */
export function meshFor(
  field: Field,
  demands: Demands,
  threads?: number,
): { mesh: Mesh; tolerance?: number } {
  const coarse = bisectedMesh(field, SURVEY_MESH);
  const survey = surveyOf(coarse, threads);
  if (!survey) return { mesh: coarse };
  const tolerance = toleranceFor(demands, survey);
  const weight = new SizeWeight(survey.length, tolerance, demands.viscosity > 0);
  try {
    // Values from the field are exact and later ones are not, so the first mesh is twice as fine. The weight ends it at a jump.
    return { tolerance, mesh: bisectedMesh(field, { tolerance: tolerance / 2, maxLevel: 60 }, weight) };
  } catch (cause) {
    if (!(cause instanceof TooManyPoints)) throw cause;
    throw new RangeError(
      `An accuracy of ${demands.accuracy} would take more than ${MAX_POINTS.toLocaleString('en-US')} vertices for this field. Ask for less, or give sharp regions as patches.`,
      { cause },
    );
  }
}
