// Third order from the linear evaluator. The bubbles of the edges make ω piecewise quadratic. Their L² projection
// onto the linear elements has the same low moments, so it has the same field except close by. What it misses
// there matters most at the vertices, which integrate it over their own triangles.
import { signedArea, type Mesh } from '../mesh/mesh.js';
import { Slopes } from './gradient-fit.js';
import { withLength, withRoom } from '../numerics/arrays.js';

/** The mass matrix over its row sums has its spectrum in [1/4, 1]. These are the Chebyshev steps for that. */
const STEPS = [1, ...[-1, 0, 1].map((k) => 1 / (0.625 + 0.375 * Math.sin((k * Math.PI) / 3)))];
const GAUSS_NODES = [0.5 - Math.sqrt(0.15), 0.5, 0.5 + Math.sqrt(0.15)];
const GAUSS_WEIGHTS = [5 / 18, 8 / 18, 5 / 18];

export class ThirdOrder {
  private readonly slopes: Slopes;
  /** For each half-edge. */
  private bubbles: Float64Array = new Float64Array(0);
  /** For each vertex: the integrals of its hat function alone and with the bubbles, and the projection. */
  private masses: Float64Array = new Float64Array(0);
  private loads: Float64Array = new Float64Array(0);
  private projection: Float64Array = new Float64Array(0);
  private values: Float64Array = new Float64Array(0);
  private areas: Float64Array = new Float64Array(0);

  constructor(threads?: number) {
    this.slopes = new Slopes(threads);
  }

  /** The mesh with the projected bubbles added to its values, valid until the next call. */
  corrected(mesh: Mesh): Mesh {
    const { triangles, vorticity } = mesh;
    this.assemble(mesh);
    const { masses, loads, areas } = this;
    const projection = (this.projection = withLength(this.projection, vorticity.length).fill(0));
    const residual = (this.values = withLength(this.values, vorticity.length));
    STEPS.forEach((step, round) => {
      residual.set(loads);
      for (let e = 0; round > 0 && e < triangles.length; e += 3) {
        const a = triangles[e],
          b = triangles[e + 1],
          c = triangles[e + 2];
        const sum = projection[a] + projection[b] + projection[c];
        const twelfth = areas[e / 3] / 12;
        residual[a] -= twelfth * (sum + projection[a]);
        residual[b] -= twelfth * (sum + projection[b]);
        residual[c] -= twelfth * (sum + projection[c]);
      }
      for (let v = 0; v < masses.length; v++)
        if (masses[v] > 0) projection[v] += (step * residual[v]) / masses[v];
    });
    for (let v = 0; v < vorticity.length; v++) this.values[v] = vorticity[v] + projection[v];
    return { ...mesh, vorticity: this.values };
  }

  /**
   * Adds to each vertex's velocity that of bubbles minus projection on its own triangles, for the last corrected mesh.
   * Along rays from the vertex the kernel's 1/r cancels, and the integral is the mean of a parabola.
   */
  addLocalVelocity({ points, triangles }: Mesh, velocity: Float64Array): void {
    const { bubbles, projection, areas } = this;
    for (let first = 0; first < triangles.length; first += 3) {
      if (!(areas[first / 3] > 1e-200)) continue;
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
          // The floor keeps the rule bounded when the vertex nearly touches the far side.
          const weight =
            (GAUSS_WEIGHTS[k] * mean * factor) /
            Math.max(x * x + y * y, 0.01 * ((cx - bx) ** 2 + (cy - by) ** 2));
          velocity[2 * a] += weight * y;
          velocity[2 * a + 1] -= weight * x;
        }
      }
    }
  }

  private assemble(mesh: Mesh): void {
    const { points, triangles, vorticity } = mesh;
    const slopes = this.slopes.fit(mesh);
    const bubbles = (this.bubbles = withRoom(this.bubbles, triangles.length));
    const areas = (this.areas = withRoom(this.areas, triangles.length / 3));
    const masses = (this.masses = withLength(this.masses, vorticity.length).fill(0));
    const loads = (this.loads = withLength(this.loads, vorticity.length).fill(0));
    for (let e = 0; e < triangles.length; e += 3) {
      const a = triangles[e],
        b = triangles[e + 1],
        c = triangles[e + 2];
      const area = (areas[e / 3] = Math.abs(signedArea(points, a, b, c)));
      const ab = (bubbles[e] = slopes.bubble(a, b));
      const bc = (bubbles[e + 1] = slopes.bubble(b, c));
      const ca = (bubbles[e + 2] = slopes.bubble(c, a));
      // ∫ 4·λ_a·λ_b·λ_v dA is 2/15 of the area for v = a or b, and 1/15 for the third corner.
      const twice = 2 * (ab + bc + ca);
      loads[a] += (area * (twice - bc)) / 15;
      loads[b] += (area * (twice - ca)) / 15;
      loads[c] += (area * (twice - ab)) / 15;
      masses[a] += area / 3;
      masses[b] += area / 3;
      masses[c] += area / 3;
    }
  }
}
