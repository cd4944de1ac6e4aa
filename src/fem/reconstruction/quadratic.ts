// Third order from the linear FMM. The bubbles of the edges make ω piecewise quadratic. Their L² projection onto the
// linear elements has the same low moments, so it has the same field except close by. What it leaves out
// there matters most at the vertices, which integrate it over their own triangles.
import { offsetOf } from '../../geometry/periodicity.js';
import { signedArea, type Mesh } from '../../mesh/mesh.js';
import { locate } from '../../mesh/sample.js';
import { unrolled } from '../../mesh/unrolling.js';
import { addScaled } from '../../numerics/arrays.js';
import { projectBubbles, type Bubbles } from './bubbles.js';
import { GradientFit } from './gradient-fit.js';
import type { Reconstruction } from './reconstruction.js';

const GAUSS_NODES = [0.5 - Math.sqrt(0.15), 0.5, 0.5 + Math.sqrt(0.15)];
const GAUSS_WEIGHTS = [5 / 18, 8 / 18, 5 / 18];
/** A triangle of less area may have corners that coincide, where the kernel would divide 0 by 0. */
const FLAT_AREA = 1e-200;
/** Three Gauss points cannot resolve a vertex nearer to the far side than a tenth of its length, so it counts as that far. */
const CLOSEST_SQUARED = 0.01;
/** A vertex's local term reaches this fraction of the way across its triangles: half way to their centroids. */
const LOCAL_REACH = 1 / 3;

export class QuadraticReconstruction implements Reconstruction {
  readonly order = 3;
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
    const nodal = this.mesh.vorticity;
    const vorticity = new Float64Array(nodal.length);
    addScaled(vorticity, nodal, 1, this.bubbles.projection);
    return (this.cachedSources = unrolled({ ...this.mesh, vorticity }));
  }

  valuesAt(targets: ArrayLike<number>): Float64Array {
    const { vorticity, triangles } = this.mesh;
    const { heights } = this.bubbles;
    const values = new Float64Array(targets.length / 2);
    locate(unrolled(this.mesh), targets, (i, e, a, b, c) => {
      const linear =
        a * vorticity[triangles[e]] + b * vorticity[triangles[e + 1]] + c * vorticity[triangles[e + 2]];
      values[i] = linear + 4 * (a * b * heights[e] + b * c * heights[e + 1] + c * a * heights[e + 2]);
    });
    return values;
  }

  /**
   * The local term is O(h³) and changes sign within a triangle, so a vertex's holds only close to it. It is faded
   * out from there, which leaves the velocity a continuous function of the target alone.
   */
  addLocalVelocity(targets: ArrayLike<number>, velocity: Float64Array, deformationRadius?: number): void {
    const { points, triangles } = this.mesh;
    const local = new Float64Array(points.length);
    this.addLocalVelocityAtVertices(local, deformationRadius);
    // Beyond the boundary there is no triangle to fade in.
    const { neighbors } = this.fit;
    for (let v = 0; 2 * v < points.length; v++) if (!neighbors.surround(v)) local.fill(0, 2 * v, 2 * v + 2);
    const add = (target: number, vertex: number, weight: number): void => {
      velocity[2 * target] += weight * local[2 * vertex];
      velocity[2 * target + 1] += weight * local[2 * vertex + 1];
    };

    // Most often the targets are vertices, and a hash finds those much sooner than a search of the triangles.
    const hashOf = (places: ArrayLike<number>, i: number): number =>
      places[2 * i] + Math.PI * places[2 * i + 1];
    const vertices = new Map<number, number>();
    for (let v = 0; 2 * v < points.length; v++)
      if (neighbors.starts[v + 1] > neighbors.starts[v]) vertices.set(hashOf(points, v), v);
    const others: number[] = [];
    const places: number[] = [];
    for (let i = 0; 2 * i < targets.length; i++) {
      const vertex = vertices.get(hashOf(targets, i)) ?? 0;
      if (points[2 * vertex] === targets[2 * i] && points[2 * vertex + 1] === targets[2 * i + 1])
        add(i, vertex, 1);
      else {
        others.push(i);
        places.push(targets[2 * i], targets[2 * i + 1]);
      }
    }
    locate(this.sources, places, (i, e, ...coordinates) => {
      const largest = Math.max(...coordinates);
      const weight = 1 - (1 - largest) / LOCAL_REACH;
      if (weight > 0) add(others[i], triangles[e + coordinates.indexOf(largest)], weight);
    });
  }

  /**
   * For each vertex, the velocity of bubbles minus projection on its own triangles.
   * Along rays from the vertex the kernel's 1/r cancels, and the integral is the mean of a parabola.
   * The kernel of a deformation radius R dies away within a ray of length L ≫ R, so the term fades as 1/(1 + L²/R²).
   */
  addLocalVelocityAtVertices(velocity: Float64Array, deformationRadius = Infinity): void {
    const screening = deformationRadius ** -2;
    const { points, triangles, periodicity } = this.mesh;
    const { heights: bubbles, projection, areas } = this.bubbles;
    for (let first = 0; first < triangles.length; first += 3) {
      if (!(areas[first / 3] > FLAT_AREA)) continue;
      const factor =
        signedArea(points, triangles[first], triangles[first + 1], triangles[first + 2], periodicity) /
        Math.PI;
      for (let e = first, far = first + 1, back = first + 2; e < first + 3; far = back, back = e++) {
        const a = triangles[e],
          b = triangles[far],
          c = triangles[back];
        const bx = offsetOf(points, a, b, 0, periodicity),
          by = offsetOf(points, a, b, 1, periodicity);
        const cx = offsetOf(points, a, c, 0, periodicity),
          cy = offsetOf(points, a, c, 1, periodicity);
        const towardB = (2 / 3) * bubbles[e] - (projection[a] + projection[b]) / 2;
        const towardC = (2 / 3) * bubbles[back] - (projection[a] + projection[c]) / 2;
        for (let k = 0; k < 3; k++) {
          const s = GAUSS_NODES[k];
          const x = bx + s * (cx - bx),
            y = by + s * (cy - by);
          const mean = towardB + s * (towardC - towardB) + (4 / 3) * s * (1 - s) * bubbles[far];
          const weight =
            (GAUSS_WEIGHTS[k] * mean * factor) /
            (Math.max(x * x + y * y, CLOSEST_SQUARED * ((cx - bx) ** 2 + (cy - by) ** 2)) *
              (1 + screening * (x * x + y * y)));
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
