import type { Periodicity } from '../../geometry/periodicity.js';
import type { CubicMesh } from '../../mesh/cubics/cubic-mesh.js';

/** What induces the field. */
export interface FmmSources {
  points: ArrayLike<number>;
  /** The points of one element: 3 for triangles, 2 for segments, 1 for vortices. */
  corners: 1 | 2 | 3;
  /** Point indices, `corners` an element; none for vortices. */
  elements: ArrayLike<number>;
  /** For triangles, ω at each point. For vortices, Γ. For segments, the complex density at both ends of each. */
  values: ArrayLike<number>;
  /** The bubbles of triangles on which ω is cubic, as in a `CubicMesh`. They always count with their sign. */
  bubbles?: Float64Array;
  /** For blobs: the distance within which they differ from point vortices, and their radial table there. */
  core?: number;
  table?: Float64Array;
  /** The scale of 2π × speed to which the tolerance applies, if not that of these sources' own field. */
  scale?: number;
  /** Whether a clockwise triangle counts negatively, as one that a flow has folded over must. */
  signed?: boolean;
  /**
   * The periodicity of sources that lie in or about a periodic cell, and act with all their images. Segments take only
   * a strip.
   */
  periodicity?: Periodicity;
  /** Leaves the sources themselves out of a periodic velocity. The targets are then taken where they are. */
  isImagesAlone?: boolean;
  /** The Rossby radius R, for triangles. With it the Green's function is K₀(r/R)/2π. */
  deformationRadius?: number;
}

export function triangleSources(
  { points, vorticity, triangles, bubbles, periodicity }: CubicMesh,
  signed: boolean,
): FmmSources {
  return { points, corners: 3, values: vorticity, elements: triangles, bubbles, signed, periodicity };
}
