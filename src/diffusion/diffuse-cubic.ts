// Diffusion of values and gradients, by the two implicit stages of diffuse.ts on cubic Hermite elements.
import { BUBBLES } from '../mesh/cubic-mesh.js';
import { largestMagnitude } from '../numerics/arrays.js';
import { loadHermite, type Gradients, type HermiteMesh } from '../reconstruction/hermite.js';
import type { SumSettings } from '../wasm/sum-options.js';
import { GAMMA, ROUGH } from './diffuse.js';
import { HermiteSystem, type Dirichlet, type Kernels, type TaskName } from './hermite-system.js';

/** The solver's error is relative to the change in ω, which over a run adds up to about ω itself. */
const TIGHTEST = 1e-7;

export interface CubicDiffused {
  fields: Gradients & { vorticity: Float64Array };
  /** The circulation that has left through each Dirichlet node. */
  wallFlux: Float64Array;
  /** Those of the vorticity before the step. */
  firstBubbles: Float64Array;
}

/** Nothing if the data is too rough for cubics, which would overshoot. */
export function diffuseCubic(
  mesh: HermiteMesh,
  nuT: number,
  dirichlet: Dirichlet,
  { tolerance, threads }: SumSettings,
): CubicDiffused | undefined {
  const count = mesh.vorticity.length;
  const loaded = loadHermite<TaskName, Kernels>(mesh, threads);
  const system = new HermiteSystem(loaded, count, mesh.triangles.length, dirichlet, GAMMA * nuT);
  const { solution, residual } = system;
  const load = system.residualNorm();
  const fraction = Math.max(tolerance, TIGHTEST);

  // With δ₁ the first stage's change, the step's is δ₁/γ + δ₂, where (M + γ·νt·K)·δ₂ = −(1 − γ)·νt·K·δ₁.
  // The second stage takes over the first's residual, so each need only gain half the digits.
  if (!system.solve(Math.sqrt(fraction) * load)) return undefined;
  for (let i = 0; i < residual.length; i++) residual[i] /= GAMMA;
  system.addInflow((1 - GAMMA) * nuT);
  const first = solution.slice();
  solution.fill(0);
  if (!system.solve((fraction * load) / GAMMA)) return undefined;

  const [gradientX, gradientY] = [loaded.gradientX, loaded.gradientY].map((pointer) =>
    loaded.space.reals(pointer, count).slice(),
  );
  const vorticity = mesh.vorticity.slice();
  let roughness = 0;
  for (let v = 0; v < count; v++) {
    vorticity[v] += first[3 * v] / GAMMA + solution[3 * v];
    gradientX[v] += first[3 * v + 1] / GAMMA + solution[3 * v + 1];
    gradientY[v] += first[3 * v + 2] / GAMMA + solution[3 * v + 2];
    roughness = Math.max(roughness, Math.abs(solution[3 * v]));
  }
  if (!(roughness <= ROUGH * largestMagnitude(mesh.vorticity))) return undefined;
  const [from, to] = dirichlet.range;
  return {
    fields: { vorticity, gradientX, gradientY },
    wallFlux: Float64Array.from({ length: to - from }, (_, i) => residual[3 * (from + i)]),
    firstBubbles: loaded.space.reals(loaded.bubbles, (BUBBLES * mesh.triangles.length) / 3).slice(),
  };
}
