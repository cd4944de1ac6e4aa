import { boundsOf, centerOf, extentOf, padded, unionOf, type Bounds } from '../geometry/bounds.js';
import { checkMesh, type Mesh } from '../mesh/mesh.js';
import { interpolate } from '../mesh/sample.js';
import { largestMagnitude } from '../numerics/arrays.js';
import { checkPoints, show } from '../numerics/checks.js';

/** What a picture shows. Any flow is a scene. */
export interface Scene {
  /** Written above the picture. */
  readonly time?: number;
  /** Smooth vorticity. */
  readonly mesh?: Mesh;
  /** Drawn as dots. */
  readonly tracers?: ArrayLike<number>;
}

/** A scene's parts, read once. */
export interface Contents extends Scene {
  vorticity(targets: Float64Array): Float64Array;
}

/** The default view holds the vertices above this share of the largest |ω|. */
const VISIBLE = 0.01;

export function contentsOf(source: Scene | Mesh): Contents {
  if (typeof source !== 'object' || source === null)
    throw new TypeError(`A picture needs a flow or a mesh, but got ${show(source)}.`);
  const { time, mesh, tracers = [] }: Scene = 'triangles' in source ? { mesh: source } : source;
  checkMesh(mesh as Mesh);
  checkPoints('tracers', tracers);
  return { time, mesh, tracers, vorticity: (targets) => interpolate(mesh as Mesh, targets) };
}

export function largestVorticity({ mesh }: Contents): number {
  return largestMagnitude(mesh?.vorticity ?? []);
}

/** A view of the vorticity with a margin, at most twice as wide as high or high as wide. */
export function defaultView({ mesh, tracers = [] }: Contents): Bounds {
  const parts = [boundsOf(tracers)];
  if (mesh) {
    const threshold = VISIBLE * largestMagnitude(mesh.vorticity);
    const visible = mesh.points.filter((_, i) => Math.abs(mesh.vorticity[i >> 1]) >= threshold);
    parts.push(boundsOf(visible.length > 4 ? visible : mesh.points));
  }
  const tight = unionOf(parts);
  if (!(extentOf(tight) >= 0)) return [-1, -1, 1, 1];
  const extent = extentOf(tight) || 1;
  const [x, y] = centerOf(tight);
  return unionOf([padded(tight, 0.15 * extent), padded([x, y, x, y], 0.325 * extent)]);
}
