// How much vorticity a wall must release in a time t to cancel a given slip. On a plane wall, a slip that varies slowly
// takes its own circulation. Two kinds take far more, because what is released diffuses away to where it cancels:
//   a wave of number k along the wall takes 1 + 2νt·k² times as much;
//   a flow along a gap of width d, which Poiseuille's pressure gradient must drive, takes 1 + 12νt/d² times.
// This is the preconditioner of the flux's iteration, so it need only be roughly right.
import type { Boundary } from '../../bodies/geometry/boundary.js';
import { DenseSolver } from '../../numerics/dense-solver.js';

/**
 * Waves that die within a step get only this fraction of their gain. The flow round an edge answers up to four times as
 * strongly as a plane wall's, and the iteration would diverge with more.
 */
const STIFF_FRACTION = 0.3;
/**
 * Only a wall with panels under this fraction of its longest, as at edges, noses and gaps, gets that gain. On others such waves
 * are faint, and a gain that lags by a step would cost the drag its second order.
 */
const REFINED = 0.5;
/** Lubrication theory holds roughly between walls whose normals have a product below this. */
const FACING = -0.8;
/** It also needs a gap that is narrower than this fraction of both walls' perimeters. */
const WIDEST_GAP = 0.05;
/** Only differences of ψ between walls count, so each wall's own is tied down by this fraction of its conductance. */
const GROUNDING = 1e-9;

/** A node, and the place that it faces across a gap: a fraction of the way from one node to another. */
interface Crossing {
  node: number;
  from: number;
  to: number;
  fraction: number;
  width: number;
  /** Half the length that the node stands for, since each gap is crossed from both sides, times 12/width². */
  gain: number;
}

function crossingsOf(boundary: Boundary): Crossing[] {
  const { loops, nodeTangents, weights, perimeters, previous } = boundary;
  return [...loops.owner].flatMap((wall, node) => {
    if (!boundary.isNoSlipAt(node) || boundary.isCorner(node)) return [];
    const sign = boundary.signOf(wall);
    const normal = [sign * nodeTangents[2 * node + 1], -sign * nodeTangents[2 * node]];
    const hit = boundary.sides.firstHit(
      [...loops.points.subarray(2 * node, 2 * node + 2)],
      normal,
      node,
      previous[node],
    );
    if (!hit || !boundary.isNoSlipAt(hit.side)) return [];
    const { side, fraction, distance: width } = hit;
    const [x, y] = boundary.normal(side);
    const isNarrow = width < WIDEST_GAP * Math.min(perimeters[wall], perimeters[loops.owner[side]]);
    return isNarrow && x * normal[0] + y * normal[1] < FACING
      ? [{ node, from: side, to: loops.next[side], fraction, width, gain: (6 * weights[node]) / width ** 2 }]
      : [];
  });
}

export class FluxGain {
  private readonly crossings: Crossing[];
  private readonly isRefined: boolean[];
  /** Solves for the ψ of each wall that balances the pressure which a slip would leave unbalanced round it. */
  private readonly streamSolver: DenseSolver;

  constructor(private readonly boundary: Boundary) {
    const { walls, loops, lengths } = boundary;
    this.crossings = crossingsOf(boundary);
    this.isRefined = walls.map((_, wall) => {
      const own = lengths.subarray(...boundary.nodesOf(wall));
      return Math.min(...own) < REFINED * Math.max(...own);
    });
    const rows = walls.map(() => new Float64Array(walls.length));
    for (const { node, from, width, gain } of this.crossings) {
      const [own, other] = [loops.owner[node], loops.owner[from]];
      for (const [i, j] of own === other
        ? []
        : [
            [own, other],
            [other, own],
          ]) {
        rows[i][i] += gain / width;
        rows[i][j] -= gain / width;
      }
    }
    rows.forEach((row, i) => (row[i] = row[i] * (1 + GROUNDING) || 1));
    this.streamSolver = new DenseSolver(rows);
  }

  get nodesInGaps(): number[] {
    return this.crossings.map(({ node }) => node);
  }

  /**
   * The circulation to release for each unit of length, so that the sheet falls by `demand`. The gain is that of a wave
   * which outlasts the step, and at most that of the shortest such on the panels.
   */
  fluxFor(target: Float64Array, nuT: number): Float64Array {
    const exchanges = this.alongWalls(target, (length) => Math.min(2 * nuT, length ** 2));
    return target.map((value, node) => value + exchanges[node] / this.boundary.weights[node]);
  }

  /**
   * What the stiff parts of a demand need beyond that: waves that die within the step, and the flow along gaps. Their slip
   * answers to the flux of the moment and has no memory, so this must be released again in every later step.
   */
  stiffFluxFor(target: Float64Array, nuT: number): Float64Array {
    const alongWalls = this.alongWalls(target, (length, panel) =>
      this.isRefined[this.boundary.loops.owner[panel]]
        ? Math.max(0, STIFF_FRACTION * 2 * nuT - length ** 2)
        : 0,
    );
    return this.acrossGaps(target).map(
      (exchange, node) => (nuT * exchange + alongWalls[node]) / this.boundary.weights[node],
    );
  }

  /** The circulation that each node gives up for −∂/∂s(2νt·∂demand/∂s), with 2νt as each panel's length allows. */
  private alongWalls(
    target: Float64Array,
    twoNuTOf: (length: number, panel: number) => number,
  ): Float64Array {
    const { lengths, loops } = this.boundary;
    const exchanges = new Float64Array(target.length);
    loops.next.forEach((b, a) => {
      const exchange = (twoNuTOf(lengths[a], a) * (target[a] - target[b])) / lengths[a];
      exchanges[a] += exchange;
      exchanges[b] -= exchange;
    });
    return exchanges;
  }

  /**
   * The circulation that each node gives up across a gap, over νt. The flow through a gap is free to change, by the
   * difference of its walls' ψ, and does so until the pressure round each wall is single-valued (Reynolds' equation).
   */
  private acrossGaps(target: Float64Array): Float64Array {
    const { crossings, boundary } = this;
    const { owner } = boundary.loops;
    const slips = crossings.map(
      ({ node, from, to, fraction }) =>
        (target[node] - (1 - fraction) * target[from] - fraction * target[to]) / 2,
    );
    const unbalanced = new Float64Array(boundary.walls.length);
    crossings.forEach(({ node, from, gain }, i) => {
      unbalanced[owner[node]] += gain * slips[i];
      unbalanced[owner[from]] -= gain * slips[i];
    });
    const psi = this.streamSolver.solve(unbalanced);
    const exchanges = new Float64Array(target.length);
    crossings.forEach(({ node, from, to, fraction, width, gain }, i) => {
      const exchange = gain * (slips[i] - (psi[owner[node]] - psi[owner[from]]) / width);
      exchanges[node] += exchange;
      exchanges[from] -= (1 - fraction) * exchange;
      exchanges[to] -= fraction * exchange;
    });
    return exchanges;
  }
}
