// The vortex sheet on the walls. Its strength γ is linear on each panel, and makes the tangential velocity
// vanish on the solid side:
//   ∓γ/2 + t·(the sheet's principal value) = −t·(the rest of the flow),   − for a body, + for a container.
// The solid is then at rest, so the normal velocity is zero too. The equation is of the second kind, and is
// tested against the hat functions. Thin solids add a term, which thin-solids.ts explains. With a period, the nearest image of
// each panel is integrated exactly, and the smooth field of all others by Gauss's rule.
import { velocityOfImages } from '../../geometry/vortex-row.js';
import { DenseSolver } from '../../numerics/dense-solver.js';
import { GAUSS_PARAMETERS } from '../../numerics/legendre.js';
import type { Boundary } from '../geometry/boundary.js';
import { hasCirculation } from '../geometry/checked-wall.js';
import { addedThicknesses, streamOfHats } from '../geometry/thin-solids.js';

/** Two Gauss points suffice for a piece of a panel once a source panel is this many of its lengths away. */
const NEAR = 2;
/** Neighbouring panels touch, so halving must stop. The last piece is 1/4096 of the panel. */
const DEEPEST = 12;

export class SheetEquation {
  /** For each panel, the factor by which the flux through it enters its two nodes' equations. */
  private readonly leakWeights: Float64Array;
  private readonly solver: DenseSolver;

  constructor(private readonly boundary: Boundary) {
    const { count, lengths, weights, loops } = boundary;
    const { next, owner } = loops;
    const rows = Array.from({ length: count }, () => new Float64Array(count));
    const tangents = Array.from(next, (_, panel) => boundary.tangent(panel));
    for (let target = 0; target < count; target++) {
      for (let source = 0; source < count; source++) {
        if (source !== target) this.addInfluence(rows, tangents, target, source, 0, 1, 0);
        if (boundary.period) this.addImages(rows, tangents[target], target, source);
      }
      const jump = (-boundary.signOf(owner[target]) * lengths[target]) / 12;
      for (const [i, j] of [
        [target, next[target]],
        [next[target], target],
      ]) {
        rows[i][i] += 2 * jump;
        rows[i][j] += jump;
      }
    }
    this.leakWeights = addedThicknesses(boundary).map(
      (added, a) => (boundary.signAt(a) * added) / lengths[a],
    );
    this.addLeaks(rows);
    // The equation of a body, or of a channel, leaves a circulation free, so each of its rows also asks for that.
    rows.forEach((row, i) => {
      const isBody = hasCirculation(boundary.walls, owner[i]);
      for (let j = 0; j < count; j++)
        row[j] =
          row[j] / weights[i] -
          (isBody && owner[j] === owner[i] ? weights[j] / boundary.perimeters[owner[i]] : 0);
    });
    this.solver = new DenseSolver(rows);
  }

  /** γ at the nodes, from −∮ hat·(t·velocity) ds for each node's hat function, the rise of ψ along each panel, and each wall's ∮γ ds. */
  solve(slips: Float64Array, fluxes: Float64Array, circulations: readonly number[]): Float64Array {
    const { boundary } = this;
    const {
      weights,
      loops: { next, owner },
    } = boundary;
    const load = slips.slice();
    next.forEach((b, a) => {
      load[a] -= this.leakWeights[a] * fluxes[a];
      load[b] += this.leakWeights[a] * fluxes[a];
    });
    const scaled = load.map(
      (value, i) =>
        value / weights[i] -
        (hasCirculation(boundary.walls, owner[i])
          ? circulations[owner[i]] / boundary.perimeters[owner[i]]
          : 0),
    );
    return this.solver.solve(scaled);
  }

  /** Adds the flux of each hat function through the panels of thin solids. */
  private addLeaks(rows: Float64Array[]): void {
    const streams: Float64Array[] = [];
    this.boundary.loops.next.forEach((b, a) => {
      if (this.leakWeights[a] === 0) return;
      const [atA, atB] = [a, b].map((node) => (streams[node] ??= streamOfHats(this.boundary, node)));
      atA.forEach((psi, hat) => {
        const leak = this.leakWeights[a] * (atB[hat] - psi);
        rows[a][hat] += leak;
        rows[b][hat] -= leak;
      });
    });
  }

  /** Adds the tangential velocity on a target panel of the other images of a source panel's two hats. */
  private addImages(rows: Float64Array[], [alongX, alongY]: number[], target: number, source: number): void {
    const {
      lengths,
      sides,
      period,
      loops: { next },
    } = this.boundary;
    const shift = sides.imageOf(source, sides.ends[4 * target]) - sides.ends[4 * target];
    for (const s of GAUSS_PARAMETERS) {
      const [x, y] = sides.pointAt(target, s);
      for (const t of GAUSS_PARAMETERS) {
        const from = sides.pointAt(source, t);
        const part =
          (velocityOfImages(x + shift - from[0], y - from[1], period, alongX, alongY) *
            lengths[target] *
            lengths[source]) /
          4;
        rows[target][source] += (1 - s) * (1 - t) * part;
        rows[target][next[source]] += (1 - s) * t * part;
        rows[next[target]][source] += s * (1 - t) * part;
        rows[next[target]][next[source]] += s * t * part;
      }
    }
  }

  /** Adds the tangential velocity of a source panel's two hats, over the part from `from` to `to` of a target panel. */
  private addInfluence(
    rows: Float64Array[],
    tangents: number[][],
    target: number,
    source: number,
    from: number,
    to: number,
    depth: number,
  ): void {
    const { lengths, loops, sides } = this.boundary;
    const { points, next } = loops;
    const piece = (to - from) * lengths[target];
    const shift = sides.imageOf(source, points[2 * target]) - points[2 * target];
    const [middleX, middleY] = sides.pointAt(target, (from + to) / 2);
    const [nearX, nearY] = sides.pointNear(source, sides.nearestFraction(source, middleX, middleY), middleX);
    if (depth < DEEPEST && (middleX - nearX) ** 2 + (middleY - nearY) ** 2 < (NEAR * piece) ** 2) {
      this.addInfluence(rows, tangents, target, source, from, (from + to) / 2, depth + 1);
      this.addInfluence(rows, tangents, target, source, (from + to) / 2, to, depth + 1);
      return;
    }
    const [ex, ey] = tangents[source];
    const [tx, ty] = tangents[target];
    const length = lengths[source];
    for (const gauss of GAUSS_PARAMETERS) {
      const fraction = from + gauss * (to - from);
      const [x, y] = sides.pointAt(target, fraction);
      // In the source's frame the point is (s, n), and the panel runs from 0 to `length`.
      const dx = x + shift - points[2 * source],
        dy = y - points[2 * source + 1];
      const s = dx * ex + dy * ey,
        n = dy * ex - dx * ey;
      const angle = Math.atan2(n * length, s * (s - length) + n * n);
      const log = 0.5 * Math.log((s * s + n * n) / ((s - length) ** 2 + n * n));
      const along = tx * ex + ty * ey,
        across = ty * ex - tx * ey;
      const uniform = (across * log - along * angle) / (2 * Math.PI);
      const rising =
        (across * (s * log + n * angle - length) - along * (s * angle - n * log)) / (2 * Math.PI * length);
      for (let end = 0; end < 2; end++) {
        const row = rows[end ? next[target] : target];
        const weight = ((end ? fraction : 1 - fraction) * piece) / 2;
        row[source] += weight * (uniform - rising);
        row[next[source]] += weight * rising;
      }
    }
  }
}
