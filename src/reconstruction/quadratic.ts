// Third order from the linear FMM. The bubbles of the edges make ω piecewise quadratic. Their L² projection onto the
// linear elements has the same low moments, so it has the same field except close by. What it leaves out
// there matters most at the vertices, which integrate it over their own triangles.
import { signedArea, type Mesh } from '../mesh/mesh.js';
import { interpolate } from '../mesh/sample.js';
import { addScaled } from '../numerics/arrays.js';
import { projectBubbles, type Bubbles } from './bubbles.js';
import { GradientFit } from './gradient-fit.js';
import type { Reconstruction } from './reconstruction.js';

const GAUSS_NODES = [0.5 - Math.sqrt(0.15), 0.5, 0.5 + Math.sqrt(0.15)];
const GAUSS_WEIGHTS = [5 / 18, 8 / 18, 5 / 18];
/** A triangle of less area may have corners that coincide, where the kernel would divide 0 by 0. */
const FLAT_AREA = 1e-200;
/** Three Gauss points cannot resolve a vertex nearer to the far side than a tenth of its length, so it counts as that far. */
const CLOSEST_SQUARED = 0.01;

export class QuadraticReconstruction implements Reconstruction {
  private cachedFit?: GradientFit;
  private cachedBubbles?: Bubbles;
  private cachedSources?: Mesh;

  constructor(
    private readonly mesh: Mesh,
    private readonly threads?: number,
  ) {}

  get fit(): GradientFit {
    return (this.cachedFit ??= new GradientFit(this.mesh, this.threads));
  }

  get sources(): Mesh {
    if (this.cachedSources) return this.cachedSources;
    const { points, triangles, vorticity: nodal } = this.mesh;
    const vorticity = new Float64Array(nodal.length);
    addScaled(vorticity, nodal, 1, this.bubbles.projection);
    return (this.cachedSources = { points, triangles, vorticity });
  }

  vorticity(targets: ArrayLike<number>): Float64Array {
    return interpolate(this.mesh, targets);
  }

  /**
   * For each vertex, the velocity of bubbles minus projection on its own triangles.
   * Along rays from the vertex the kernel's 1/r cancels, and the integral is the mean of a parabola.
   */
  addLocalVelocityAtVertices(velocity: Float64Array): void {
    const { points, triangles } = this.mesh;
    const { heights: bubbles, projection, areas } = this.bubbles;
    for (let first = 0; first < triangles.length; first += 3) {
      if (!(areas[first / 3] > FLAT_AREA)) continue;
      const factor =
        signedArea(points, triangles[first], triangles[first + 1], triangles[first + 2]) / Math.PI;
      for (let e = first, far = first + 1, back = first + 2; e < first + 3; far = back, back = e++) {
        const a = triangles[e],
          b = triangles[far],
          c = triangles[back];
        const bx = points[2 * b] - points[2 * a],
          by = points[2 * b + 1] - points[2 * a + 1];
        const cx = points[2 * c] - points[2 * a],
          cy = points[2 * c + 1] - points[2 * a + 1];
        const towardB = (2 / 3) * bubbles[e] - (projection[a] + projection[b]) / 2;
        const towardC = (2 / 3) * bubbles[back] - (projection[a] + projection[c]) / 2;
        for (let k = 0; k < 3; k++) {
          const s = GAUSS_NODES[k];
          const x = bx + s * (cx - bx),
            y = by + s * (cy - by);
          const mean = towardB + s * (towardC - towardB) + (4 / 3) * s * (1 - s) * bubbles[far];
          const weight =
            (GAUSS_WEIGHTS[k] * mean * factor) /
            Math.max(x * x + y * y, CLOSEST_SQUARED * ((cx - bx) ** 2 + (cy - by) ** 2));
          velocity[2 * a] += weight * y;
          velocity[2 * a + 1] -= weight * x;
        }
      }
    }
  }

  private get bubbles(): Bubbles {
    return (this.cachedBubbles ??= projectBubbles(this.mesh, this.fit));
  }
}
