// Diffusion on a mesh that stands still, by Alexander's two-stage implicit method. It is second order like
// Crank–Nicolson, but damps the modes of small triangles where that would let them ring.
import { boundsOf } from '../geometry/bounds.js';
import type { Mesh } from '../mesh/mesh.js';
import { addScaled, largestMagnitude } from '../numerics/arrays.js';
import { SparseSolver } from '../numerics/sparse-solver.js';
import { Laplacian } from './laplacian.js';

const GAMMA = 1 - Math.SQRT1_2;
/** Of the change in ω, which is itself a small share of ω. The second stage's is smaller again. */
const SOLVER_TOLERANCE = 3e-4;
/** Data is too rough for second order when the two stages' changes differ by this share of the peak. */
const ROUGH = 0.01;
/** Then backward Euler, which cannot overshoot, takes over in this many steps. */
const SMOOTHING_STEPS = 8;

export interface Diffused {
  vorticity: Float64Array;
  /** The circulation that has left through each held vertex. */
  absorbed: Float64Array;
}

/**
 * @param spread ν times the time.
 * @param held The range of vertices that stand on walls and stay at zero.
 */
export function diffuse(
  { points, vorticity, triangles }: Mesh,
  spread: number,
  held: [first: number, end: number],
): Diffused {
  // The preconditioner's sweeps carry information across the mesh only if they go through it in order.
  const ranks = ranksAlongX(points);
  const sorted = {
    points: new Float64Array(points.length),
    vorticity: new Float64Array(ranks.length),
    triangles: new Uint32Array(triangles.length),
  };
  for (let v = 0; v < ranks.length; v++) {
    sorted.points[2 * ranks[v]] = points[2 * v];
    sorted.points[2 * ranks[v] + 1] = points[2 * v + 1];
    sorted.vorticity[ranks[v]] = vorticity[v];
  }
  for (let e = 0; e < triangles.length; e++) sorted.triangles[e] = ranks[triangles[e]];
  const result = diffuseSorted(sorted, spread, ranks.subarray(...held));
  for (let v = 0; v < ranks.length; v++) sorted.vorticity[v] = result.vorticity[ranks[v]];
  return { vorticity: sorted.vorticity, absorbed: result.absorbed };
}

/** Each point's place in the order of x, roughly: a counting sort into as many bins as there are points. */
function ranksAlongX(points: Float64Array): Int32Array {
  const [minX, , maxX] = boundsOf(points);
  const ranks = new Int32Array(points.length / 2);
  const starts = new Int32Array(ranks.length + 2);
  for (let v = 0; v < ranks.length; v++) {
    ranks[v] = Math.floor((ranks.length * (points[2 * v] - minX)) / (maxX - minX));
    starts[ranks[v] + 1]++;
  }
  for (let bin = 1; bin < starts.length; bin++) starts[bin] += starts[bin - 1];
  for (let v = 0; v < ranks.length; v++) ranks[v] = starts[ranks[v]]++;
  return ranks;
}

function diffuseSorted(mesh: Mesh, spread: number, held: Int32Array): Diffused {
  const laplacian = new Laplacian(mesh);
  const start = mesh.vorticity;
  const vorticity = start.slice();
  const absorbed = new Float64Array(held.length);
  const isHeld = new Uint8Array(start.length);
  for (const vertex of held) isHeld[vertex] = 1;

  /** Returns what solves (M + share·spread·K)·change = load, with no change at the held vertices. */
  const implicit = (share: number): ((load: Float64Array, tolerance: number) => Float64Array) => {
    const { masses, starts, columns, pulls } = laplacian;
    const diagonal = masses.slice();
    const values = new Float64Array(starts[masses.length]);
    for (let i = 0; i < masses.length; i++) {
      if (!(masses[i] > 0)) diagonal[i] += 1;
      for (let n = starts[i]; n < starts[i + 1]; n++) {
        const pull = share * spread * pulls[n];
        diagonal[i] += pull;
        diagonal[columns[n]] += pull;
        values[n] = isHeld[i] | isHeld[columns[n]] ? 0 : -pull;
      }
    }
    const solver = new SparseSolver({ diagonal, starts, columns, values });
    return (load, tolerance) => {
      for (const vertex of held) load[vertex] = 0;
      return solver.solve(load, tolerance);
    };
  };
  const inflowOver = (values: Float64Array, share: number): Float64Array =>
    laplacian.inflow(values, share * spread);
  const absorb = (values: Float64Array, share: number): void => {
    if (held.length === 0) return;
    const inflow = inflowOver(values, share);
    held.forEach((vertex, i) => (absorbed[i] += inflow[vertex]));
  };

  // With δ₁ the first stage's change, the step's is δ₁/γ + δ₂, where (M + γ·s·K)·δ₂ = −(1 − γ)·s·K·δ₁.
  const solve = implicit(GAMMA);
  const first = solve(inflowOver(start, GAMMA), SOLVER_TOLERANCE);
  const second = solve(inflowOver(first, 1 - GAMMA), 30 * SOLVER_TOLERANCE);
  if (largestMagnitude(second) <= ROUGH * largestMagnitude(start)) {
    addScaled(vorticity, start, 1, first);
    absorb(vorticity, 1 - GAMMA);
    addScaled(vorticity, vorticity, 1 / GAMMA - 1, first);
    addScaled(vorticity, vorticity, 1, second);
    absorb(vorticity, GAMMA);
    return { vorticity, absorbed };
  }
  const smooth = implicit(1 / SMOOTHING_STEPS);
  for (let step = 0; step < SMOOTHING_STEPS; step++) {
    addScaled(
      vorticity,
      vorticity,
      1,
      smooth(inflowOver(vorticity, 1 / SMOOTHING_STEPS), SOLVER_TOLERANCE ** 2),
    );
    absorb(vorticity, 1 / SMOOTHING_STEPS);
  }
  return { vorticity, absorbed };
}
