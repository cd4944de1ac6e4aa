// Integrals over patches, turned by Green's theorem into integrals along their contours.
import { boundsOf, centerOf, extentOf } from '../geometry/bounds.js';
import { crossings } from '../geometry/loops.js';
import { distance, pointAlong } from '../geometry/polygon.js';
import type { Mesh } from '../mesh/mesh.js';
import type { PatchSet } from '../patches/patch-set.js';
import type { Stream } from './energy.js';

/** The patches as a mesh of signed triangles that fan out from each contour's first node. */
export function fanOf({ loops: { points, next, owner }, contours }: PatchSet): Mesh {
  const triangles = new Uint32Array(3 * next.length);
  for (let a = 0, first = 0; a < next.length; a++) {
    if (owner[a] !== owner[first]) first = a;
    triangles.set([first, a, next[a]], 3 * a);
  }
  return { points, vorticity: Float64Array.from(owner, (index) => contours[index].jump), triangles };
}

/** ∫ ω² dA = ∮ jump·(ω_left + ω_right)·x dy, with the sides cut where contours cross. */
export function patchSquares(patches: PatchSet): number {
  const { points, next } = patches.loops;
  const bounds = boundsOf(points);
  const [centerX] = centerOf(bounds);
  const gap = 1e-10 * extentOf(bounds) + 1e-14 * Math.max(...bounds.map(Math.abs));
  const cuts = Array.from(next, () => [0, 1]);
  for (const [side, , fraction] of crossings(patches.loops)) cuts[side].push(fraction);

  const probes: number[] = [];
  const weights: number[] = [];
  cuts.forEach((fractions, a) => {
    const rise = points[2 * next[a] + 1] - points[2 * a + 1];
    fractions
      .sort((p, q) => p - q)
      .slice(1)
      .forEach((fraction, k) => {
        const [x, y] = pointAlong(points, a, next[a], (fractions[k] + fraction) / 2);
        // Both probes are in one row, and far enough apart to clear a side that is nearly level.
        const offset = rise && (gap * distance(points, a, next[a])) / Math.abs(rise);
        probes.push(x - offset, y, x + offset, y);
        weights.push(patches.jumpAt(a) * (x - centerX) * rise * (fraction - fractions[k]));
      });
  });
  const values = patches.vorticity(probes);
  return weights.reduce((sum, weight, i) => sum + weight * (values[2 * i] + values[2 * i + 1]), 0);
}

/** ∫ ω·ψ dA = ½·∮ ω·ψ·(z·n) ds + Γ²/8π for the patches' own ψ, since ∫ ω·z·∇ψ dA = −Γ²/4π. */
export function patchStreamIntegral(patches: PatchSet, stream: Stream): number {
  const { points, next } = patches.loops;
  const [centerX, centerY] = centerOf(boundsOf(points));
  const psi = stream.streamFunction(points);
  const velocity = stream.velocity(points);
  let integral = 0;
  let circulation = 0;
  for (let a = 0; a < next.length; a++) {
    const b = next[a];
    const dx = points[2 * b] - points[2 * a],
      dy = points[2 * b + 1] - points[2 * a + 1];
    const swept =
      (patches.jumpAt(a) * ((points[2 * a] - centerX) * dy - (points[2 * a + 1] - centerY) * dx)) / 2;
    // The trapezoid rule with its end correction.
    const bend = (velocity[2 * a] - velocity[2 * b]) * dy - (velocity[2 * a + 1] - velocity[2 * b + 1]) * dx;
    integral += swept * ((psi[a] + psi[b]) / 2 + bend / 12);
    circulation += swept;
  }
  return integral + circulation ** 2 / (8 * Math.PI);
}
