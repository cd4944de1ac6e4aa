import { checkBetween, checkInteger, checkOptions } from '../numerics/checks.js';

/** How the mesh follows a flow that stretches it. */
export interface RemeshOptions {
  /**
   * The interpolation error at which an edge is split, as a fraction of the largest |ω|. From 1e-8 to 0.5. At order 4
   * it is the cubic's error on an edge of a tenth of the vortex's radius; longer edges may have less.
   */
  tolerance: number;
  /** The most vertices that the mesh may have. Default 500,000, or twice the first mesh's if that is more. */
  maxVertices?: number;
}

export const TIGHTEST_REMESHING = 1e-8;

export function readRemeshOptions(
  options: Partial<RemeshOptions>,
  vertexCount: number,
  limit: number,
): Required<RemeshOptions> {
  checkOptions('remesh', options, ['tolerance', 'maxVertices']);
  const { tolerance, maxVertices = Math.min(Math.max(500_000, 2 * vertexCount), limit) } = options;
  if (checkInteger('remesh.maxVertices', maxVertices, 3, limit) < vertexCount) {
    throw new RangeError(
      `remesh.maxVertices is ${maxVertices}, but the mesh already has ${vertexCount} vertices.`,
    );
  }
  return { tolerance: checkBetween('remesh.tolerance', tolerance, TIGHTEST_REMESHING, 0.5), maxVertices };
}
