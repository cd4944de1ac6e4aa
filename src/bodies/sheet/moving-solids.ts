// The flow that walls induce by their own motion. A solid that turns at Ω counts as vorticity 2Ω. In the fluid, that has
// the field of a vortex sheet t·u and a source sheet n·u on the wall, with u the solid's velocity. A body's translation adds
// nothing to that field. A container's counts with the opposite sign, and carries all the fluid along.
import { polygonArea, reversed } from '../../geometry/polygon.js';
import { PatchSet } from '../../patches/patch-set.js';
import type { FmmSources } from '../../summation/fmm/sources.js';
import type { Boundary } from '../geometry/boundary.js';
import { plus, ZERO, type Rigid } from '../motion/rigid.js';
import { imageSegmentsOf, panelSegmentsOf } from './segments.js';

/** The sheets on the chosen walls as sources: the strengths γ, and what the walls' velocities add in the fluid. */
export function layerSourcesOf(
  boundary: Boundary,
  strengths: Float64Array,
  velocities?: readonly Rigid[],
  isChosen: (wall: number) => boolean = () => true,
  segments = panelSegmentsOf(boundary),
): FmmSources {
  const {
    loops: { points, next },
    lengths,
    sides: { ends },
    walls,
    pivots,
  } = boundary;
  const elements = new Uint32Array(2 * next.length);
  const values = new Float64Array(4 * next.length);
  let count = 0;
  for (let wall = 0; wall < walls.length; wall++) {
    if (!isChosen(wall)) continue;
    const own = velocities?.[wall] ?? ZERO;
    const [u, v, spin] = boundary.signOf(wall) > 0 ? [0, 0, own[2]] : plus(ZERO, own, -1);
    const [[first, end], [pivotX, pivotY]] = [boundary.nodesOf(wall), pivots[wall]];
    for (let a = first; a < end; a++) {
      const b = next[a],
        x = (ends[4 * a + 2] - ends[4 * a]) / lengths[a],
        y = (points[2 * b + 1] - points[2 * a + 1]) / lengths[a];
      for (let k = 0; k < 2; k++, count++) {
        const node = k ? b : a;
        elements[count] = segments.elements[2 * a + k];
        const alongX = u - spin * (points[2 * node + 1] - pivotY),
          alongY = v + spin * (points[2 * node] - pivotX);
        // The real part of a density is a vortex sheet, and the imaginary part a source sheet.
        values[2 * count] = strengths[node] + x * alongX + y * alongY;
        values[2 * count + 1] = y * alongX - x * alongY;
      }
    }
  }
  return {
    ...segments,
    corners: 2,
    elements: elements.subarray(0, count),
    values: values.subarray(0, 2 * count),
  };
}

/** The vorticity 2Ω in each turning body, and −2Ω inside a turning container. */
export function spinPatchesOf(boundary: Boundary, velocities: readonly Rigid[]): PatchSet {
  return PatchSet.of(
    boundary.polygons.flatMap((polygon, wall) => {
      const vorticity = 2 * boundary.signOf(wall) * velocities[wall][2];
      if (vorticity === 0) return [];
      const points = vorticity > 0 ? polygon : reversed(polygon);
      const area = polygonArea(points);
      return { points, jump: Math.abs(vorticity), area, radius: Math.sqrt(Math.abs(area) / Math.PI) };
    }),
  );
}

/** The sources of one body's images, without the body itself. */
export const imageSourcesOf = (
  boundary: Boundary,
  strengths: Float64Array,
  velocities: readonly Rigid[] | undefined,
  wall: number,
): FmmSources =>
  layerSourcesOf(boundary, strengths, velocities, (each) => each === wall, imageSegmentsOf(boundary));
