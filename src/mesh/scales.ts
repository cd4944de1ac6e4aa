import { largestMagnitude } from '../numerics/arrays.js';
import { signedArea, type Mesh } from './mesh.js';

/** The Gaussian vortex that is as strong and as concentrated as a mesh's vorticity. */
export interface Scales {
  /** Its peak: the largest |ω|. */
  vorticity: number;
  /** Its radius, √(2·∫ω² dA/π) over the peak. */
  length: number;
}

/** Nothing if the mesh has no vorticity. */
export function scalesOf({ points, vorticity, triangles }: Mesh): Scales | undefined {
  const peak = largestMagnitude(vorticity);
  let area = 0;
  for (let e = 0; e < triangles.length; e += 3) {
    const a = triangles[e],
      b = triangles[e + 1],
      c = triangles[e + 2];
    area +=
      (signedArea(points, a, b, c) *
        ((vorticity[a] / peak) ** 2 + (vorticity[b] / peak) ** 2 + (vorticity[c] / peak) ** 2)) /
      3;
  }
  return area > 0 ? { vorticity: peak, length: Math.sqrt((2 * area) / Math.PI) } : undefined;
}
