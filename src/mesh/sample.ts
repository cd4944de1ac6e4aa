import { boundsOf, type Bounds } from '../geometry/bounds.js';
import { BoxIndex } from '../geometry/box-index.js';
import { side } from '../geometry/predicates.js';
import { checkPoints } from '../numerics/checks.js';
import { checkMesh, type Mesh } from './mesh.js';

/**
 * A mesh's vorticity at any points, by linear interpolation; 0 outside the mesh.
 * For a grid, pass {@link gridPoints}.
 */
export function sampleVorticity(mesh: Mesh, targets: ArrayLike<number>): Float64Array {
  checkMesh(mesh);
  checkPoints('targets', targets);
  return interpolate(mesh, targets);
}

export function interpolate(
  { points, vorticity, triangles }: Mesh,
  targets: ArrayLike<number>,
): Float64Array {
  const index = new BoxIndex(triangles.length / 3, (t): Bounds | undefined => {
    const [a, b, c] = [triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2]];
    if (!vorticity[a] && !vorticity[b] && !vorticity[c]) return undefined;
    return boundsOf([
      points[2 * a],
      points[2 * a + 1],
      points[2 * b],
      points[2 * b + 1],
      points[2 * c],
      points[2 * c + 1],
    ]);
  });
  const values = new Float64Array(targets.length / 2);
  let last = -1;
  const take = (t: number, i: number): boolean => {
    const a = triangles[3 * t],
      b = triangles[3 * t + 1],
      c = triangles[3 * t + 2];
    const x = targets[2 * i],
      y = targets[2 * i + 1];
    const wa = side(points, b, c, x, y),
      wb = side(points, c, a, x, y),
      wc = side(points, a, b, x, y);
    const total = wa + wb + wc;
    if (total === 0 || (Math.min(wa, wb, wc) < 0 && Math.max(wa, wb, wc) > 0)) return false;
    values[i] = (wa / total) * vorticity[a] + (wb / total) * vorticity[b] + (wc / total) * vorticity[c];
    last = t;
    return true;
  };
  for (let i = 0; i < values.length; i++) {
    if (last < 0 || !take(last, i)) index.meeting(targets[2 * i], targets[2 * i + 1]).some((t) => take(t, i));
  }
  return values;
}
