// The speed, length and vorticity by which a flow is measured.
import { bareMesh, type Mesh } from '../../mesh/mesh.js';
import { scalesOf, type Scales } from '../../mesh/scales.js';
import { unrolled } from '../../mesh/unrolling.js';
import { fastVelocity } from '../../summation/fmm/evaluate.js';
import { triangleSources } from '../../summation/fmm/sources.js';

/** A Gaussian vortex's largest speed, over its peak times its radius. */
const GAUSSIAN_SPEED = 0.319;

/** The limit on `lengthExcess`, which is that of some ten thousand vortices. */
const LARGEST_LENGTH_EXCESS = 100;

export interface EstimatedScales extends Scales {
  /** Many vortices have the `length` of one large one, but not its speed. This is the factor by which it overstates theirs. */
  lengthExcess: number;
  speed: number;
}

/** The speed of a flow, and the length over which it varies. */
export interface FlowScales {
  speed: number;
  length: number;
}

/** ℓ/U, or in a creeping flow the shorter time ℓ²/ν. */
export const convectiveTimeOf = ({ speed, length }: FlowScales, viscosity: number): number =>
  length / Math.max(speed, viscosity / length);

export function estimatedScalesOf(mesh: Mesh, threads?: number): EstimatedScales | undefined {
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
    lengthExcess: Math.min(
      LARGEST_LENGTH_EXCESS,
      Math.max(1, (GAUSSIAN_SPEED * scales.vorticity * scales.length) / speed),
    ),
  };
}

/**
 * The scales of a mesh's own flow, whose speed is half its largest, as a stream's is round a cylinder; nothing if it
 * has no vorticity.
 */
export function vortexScalesOf(mesh: Mesh, threads?: number): FlowScales | undefined {
  const estimate = estimatedScalesOf(mesh, threads);
  return estimate && { speed: estimate.speed / 2, length: estimate.length / estimate.lengthExcess };
}

/** The vortex that has these scales. Beside a no-slip wall the largest |ω| says little of the flow, and remeshing goes by this. */
export function vortexOf({ speed, length }: FlowScales): Scales {
  return { vorticity: speed / (GAUSSIAN_SPEED * length), length };
}

/** The speed of the flow's vortices under a deformation radius, over their speed without. This fits a Gaussian's within a fifth, for any radius. */
export function slowingOf({ length, lengthExcess }: EstimatedScales, deformationRadius = Infinity): number {
  return (
    1 /
    (1 +
      (0.45 * length) / lengthExcess / deformationRadius +
      0.37 * (length / lengthExcess / deformationRadius) ** 2)
  );
}
