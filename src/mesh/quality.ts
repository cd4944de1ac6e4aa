import { orientation } from '../geometry/predicates.js';
import { checkMesh, signedArea, type Mesh } from './mesh.js';

/**
 * The shape of a mesh. Angles, in radians, and edges are those of the triangles that carry vorticity,
 * or of all triangles if none does.
 */
export interface MeshQuality {
  /** The number of vertices. */
  vertices: number;
  /** The number of triangles. */
  triangles: number;
  /** The number of triangles that are flat or run clockwise. */
  inverted: number;
  /** The smallest angle. */
  minAngle: number;
  /** The largest angle. */
  maxAngle: number;
  /** The mean over the triangles of their smallest angle. */
  meanMinAngle: number;
  /** The shortest edge. */
  minEdge: number;
  /** The longest edge. */
  maxEdge: number;
}

/** Measures the shape of a mesh's triangles. */
export function meshQuality(mesh: Mesh): MeshQuality {
  checkMesh(mesh);
  if (mesh.triangles.length === 0) throw new RangeError('The mesh has no triangles to measure.');
  return measureQuality(mesh);
}

export function measureQuality({ points, vorticity, triangles }: Mesh): MeshQuality {
  const quality = {
    vertices: vorticity.length,
    triangles: triangles.length / 3,
    inverted: 0,
    minAngle: Math.PI,
    maxAngle: 0,
    meanMinAngle: 0,
    minEdge: Infinity,
    maxEdge: 0,
  };
  const isStill = triangles.every((vertex) => vorticity[vertex] === 0);
  const squared = (a: number, b: number): number =>
    (points[2 * a] - points[2 * b]) ** 2 + (points[2 * a + 1] - points[2 * b + 1]) ** 2;
  let measured = 0;
  for (let e = 0; e < triangles.length; e += 3) {
    const a = triangles[e],
      b = triangles[e + 1],
      c = triangles[e + 2];
    if (orientation(points, a, b, c) <= 0) quality.inverted++;
    if (!isStill && !vorticity[a] && !vorticity[b] && !vorticity[c]) continue;
    const ab = squared(a, b),
      bc = squared(b, c),
      ca = squared(c, a);
    const shortest = Math.min(ab, bc, ca);
    const longest = Math.max(ab, bc, ca);
    // tan(angle) = 4·area/(sum of the squared sides − twice that of the opposite one)
    const fourAreas = 4 * Math.abs(signedArea(points, a, b, c));
    const smallest = Math.atan2(fourAreas, ab + bc + ca - 2 * shortest);
    quality.minAngle = Math.min(quality.minAngle, smallest);
    quality.maxAngle = Math.max(quality.maxAngle, Math.atan2(fourAreas, ab + bc + ca - 2 * longest));
    quality.meanMinAngle += (smallest - quality.meanMinAngle) / ++measured;
    quality.minEdge = Math.min(quality.minEdge, Math.sqrt(shortest));
    quality.maxEdge = Math.max(quality.maxEdge, Math.sqrt(longest));
  }
  return quality;
}
