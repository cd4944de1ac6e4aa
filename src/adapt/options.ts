import { checkBetween, checkInteger, checkOptions } from '../numerics/checks.js';

/** How the mesh follows a flow that stretches it. */
export interface RemeshOptions {
  /**
   * The largest estimated error, as a fraction of the largest |ω|. It may be from 1e-8 to 0.5. At order 4 it is about the cubic's
   * error on a triangle of a tenth of the vortex's radius, and smaller triangles may err more. At orders 2 and 3 it is
   * the error of linear interpolation on an edge.
   */
  tolerance: number;
  /** The most vertices that the mesh may have. Default 500,000, or twice the first mesh's if that is more. */
  maxVertices?: number;
  /**
   * The longest edge that the mesh may have, also where there is no vorticity. The walls' panels keep to it too.
   * Without `accuracy` it may stand alone, and then only splits edges.
   */
  maxEdge?: number;
}

/** What remeshing by an error goes by. */
export type RemeshLimits = Required<Omit<RemeshOptions, 'maxEdge'>>;

export const remeshOptionNames = ['tolerance', 'maxVertices', 'maxEdge'] as const;

export const DEFAULT_MAX_VERTICES = 500_000;
export const TIGHTEST_REMESHING = 1e-8;

export function readRemeshOptions(
  options: Partial<RemeshOptions>,
  vertexCount: number,
  limit: number,
): RemeshLimits {
  checkOptions('remesh', options, remeshOptionNames);
  const { tolerance, maxVertices = Math.min(Math.max(DEFAULT_MAX_VERTICES, 2 * vertexCount), limit) } =
    options;
  if (checkInteger('remesh.maxVertices', maxVertices, 3, limit) < vertexCount) {
    throw new RangeError(
      `remesh.maxVertices is ${maxVertices}, but the mesh already has ${vertexCount} vertices.`,
    );
  }
  return { tolerance: checkBetween('remesh.tolerance', tolerance, TIGHTEST_REMESHING, 0.5), maxVertices };
}
