// What moving walls add to the head. Wall j carries its own field u_j along at its rigid velocity V_j, which adds V_j·u_j, less
// the limit Ω_jΓ_j/2π of that far away. On wall i the unknown is the head of its own frame, H − V_i·u. Its own field then drops
// out, and all that is left is smooth there:
//   Σ (V_j − V_i)·u_j − V_i·(the velocity of the vorticity and the stream) − Σ Ω_jΓ_j/2π.
// V_j·u_j − Ω_jΓ_j/2π is also the field of the layer whose complex density is V_j times the wall's own. In that form it can be summed over images.
import { velocityOfPoint, type Poses, type Rigid } from '../../bodies/motion/rigid.js';
import { displacedBy } from '../../bodies/motion/wall-integrals.js';
import { imageSourcesOf, layerSourcesOf } from '../../bodies/sheet/moving-solids.js';
import type { Sheet } from '../../bodies/sheet/sheet.js';
import type { Vector } from '../../geometry/placement.js';
import { pointsAt } from '../../mesh/mesh.js';
import { fastVelocity } from '../../summation/fmm/evaluate.js';

/**
 * That sum as a complex potential.
 * @param frameOf The wall in whose frame a target is; nothing for that of the plane.
 */
export function carriedPotential(
  sheet: Sheet,
  targets: ArrayLike<number>,
  ambient: Float64Array,
  frameOf: (target: number) => number | undefined,
): Float64Array {
  const { boundary, strengths, velocities = [] } = sheet;
  const potential = new Float64Array(targets.length);
  const velocityAt = (wall: number | undefined, i: number): Vector =>
    wall === undefined
      ? [0, 0]
      : velocityOfPoint(velocities[wall], boundary.pivots[wall], targets[i], targets[i + 1]);
  const add = (field: Float64Array, carrier?: number): void => {
    for (let i = 0; i < targets.length; i += 2) {
      const frame = frameOf(i >> 1);
      if (frame === carrier) continue;
      const [own, ofFrame] = [velocityAt(carrier, i), velocityAt(frame, i)];
      const [x, y] = [own[0] - ofFrame[0], own[1] - ofFrame[1]];
      potential[i] += x * field[i] + y * field[i + 1];
      potential[i + 1] += y * field[i] - x * field[i + 1];
    }
  };
  add(ambient);
  const farAway = boundary.integrals(strengths).map((ofSheet, wall) => {
    const spin = velocities[wall][2];
    return (spin * (ofSheet + 2 * spin * displacedBy(boundary, wall).mass)) / (2 * Math.PI);
  });
  const frames = Array.from({ length: targets.length / 2 }, (_, target) => frameOf(target));
  if (boundary.period) {
    for (const wall of velocities.keys())
      addWithImages(potential, sheet, wall, { targets, frames, velocityAt }, farAway[wall]);
    return potential;
  }
  for (const wall of velocities.keys())
    if (frames.some((frame) => frame !== wall))
      add(
        sheet.velocityOf((each) => each === wall, targets),
        wall,
      );
  const constant = farAway.reduce((sum, part) => sum + part, 0);
  return potential.map((value, i) => (i & 1 ? value : value - constant));
}

/** Targets, the wall in whose frame each is, and a wall's velocity at the target with this first coordinate. */
interface Framed {
  targets: ArrayLike<number>;
  frames: readonly (number | undefined)[];
  velocityAt(wall: number | undefined, i: number): Vector;
}

/** Adds the part of one wall and its images. In the wall's own frame only the images are left, and its `farAway`. */
function addWithImages(
  potential: Float64Array,
  sheet: Sheet,
  wall: number,
  { targets, frames, velocityAt }: Framed,
  farAway: number,
): void {
  const { boundary, strengths, velocities = [], solver } = sheet;
  const [first, end] = boundary.nodesOf(wall);
  for (const isOwn of boundary.walls[wall].mobility ? [false, true] : [false]) {
    const chosen = [...frames.keys()].filter((target) => (frames[target] === wall) === isOwn);
    const layer = isOwn
      ? imageSourcesOf(boundary, strengths, velocities, wall)
      : layerSourcesOf(boundary, strengths, velocities, (each) => each === wall);
    const carried = Float64Array.from(layer.values, (_, i) => {
      const panel = first + (i >> 2);
      const [u, v] = boundary.solidVelocityAt(
        i & 2 ? (panel + 1 < end ? panel + 1 : first) : panel,
        velocities,
      );
      const [real, imaginary] = [layer.values[i & ~1], layer.values[i | 1]];
      return i & 1 ? real * v + imaginary * u : real * u - imaginary * v;
    });
    const [field, product] = [layer, { ...layer, values: carried }].map((each) =>
      fastVelocity(each, pointsAt(targets, chosen), solver.summation),
    );
    chosen.forEach((target, k) => {
      const [x, y] = velocityAt(frames[target], 2 * target);
      potential[2 * target] +=
        product[2 * k] - x * field[2 * k] - y * field[2 * k + 1] - (isOwn ? farAway : 0);
      potential[2 * target + 1] += x * field[2 * k + 1] - y * field[2 * k] - product[2 * k + 1];
    });
  }
}

/** The rates of the walls' velocities in their own frames. A drag on the fluid acts as a further acceleration. */
export function inOwnFrames(accelerations: readonly Rigid[], poses: Poses, drag: number): Rigid[] {
  return accelerations.map(([x, y, angle], wall) => {
    const [u, v, spin] = poses[wall].velocity;
    return [x + spin * v + drag * u, y - spin * u + drag * v, angle + drag * spin];
  });
}
