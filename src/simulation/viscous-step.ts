// One diffusion of a state on its mesh, with what that does to the budget.
import { changeBetween } from '../diffusion/change.js';
import { diffuseCubic } from '../diffusion/diffuse-cubic.js';
import { diffuse, type Diffused } from '../diffusion/diffuse.js';
import { isDirichlet, type WallConditions } from '../diffusion/wall-conditions.js';
import { nodeNormals } from '../geometry/loops.js';
import { cubicEnstrophy } from '../mesh/bubble-integrals.js';
import type { BezierMesh, CubicMesh } from '../mesh/cubic-mesh.js';
import { bareMesh, vertexAreas } from '../mesh/mesh.js';
import { circulationOf } from '../mesh/moments.js';
import type { Triangulation } from '../mesh/triangulation.js';
import { unrolled } from '../mesh/unrolling.js';
import { withGradients } from '../reconstruction/first-gradients.js';
import type { Gradients } from '../reconstruction/hermite.js';
import { carriesGradients, hermiteOf } from '../reconstruction/reconstruction.js';
import type { Boundary } from '../walls/boundary.js';
import type { SumSettings } from '../wasm/sum-options.js';
import type { State } from './state.js';

type Outcome = Omit<Diffused, 'vorticity'> & { moved: State };

/** What a diffusion has added to a state's vorticity, in the finite elements' own functions. */
export const changeOf = (before: State, after: State): CubicMesh =>
  changeBetween(
    { ...bareMesh(before.mesh), ...before.reconstruction.gradients },
    { ...bareMesh(after.mesh), ...after.mesh.parts.fields },
  );

export class ViscousStep {
  /** Those of the slip walls, on which ω is zero. */
  private readonly normals: Float64Array;

  constructor(
    readonly viscosity: number,
    private readonly boundary: Boundary | undefined,
    private readonly summation: SumSettings,
  ) {
    this.normals = boundary
      ? nodeNormals(boundary.loops).map((component, i) => (boundary.isNoSlipAt(i >> 1) ? 0 : component))
      : new Float64Array(0);
  }

  /** @param released The circulation that each unit of length gives to the fluid in this time, at the wall nodes. */
  diffused(given: State, time: number, released?: Float64Array): State {
    return given.mesh.count === 0 || time === 0 ? given : this.taken(given, time, released).state;
  }

  /** The same for a time that is not zero, with the circulation that has gone into each wall node. */
  taken(given: State, time: number, released?: Float64Array): { state: State; wallFlux: Float64Array } {
    const state = this.withDirichletWalls(given);
    const { mesh, budget } = state;
    const nuT = this.viscosity * time;
    const walls = { range: mesh.wallNodes, normals: this.normals, loads: released && this.loadsOf(released) };
    const { moved, wallFlux, enstrophy } = carriesGradients(mesh)
      ? this.onCubics(state, nuT, walls)
      : this.onLinear(state, nuT, walls);
    const [before, after] = enstrophy;
    const booked = this.withWallFlux(moved, wallFlux);
    const diffused = booked.with({
      budget: {
        // The laws' sources: 4νΓ, −ν∫ω² dA and −ν∫|∇ω|² dA. The geometric mean suits a decaying enstrophy.
        // A periodic cell's mean vorticity dissipates nothing.
        secondMoment: budget.secondMoment + 4 * nuT * booked.budget.meshCirculation,
        energy:
          budget.energy -
          2 * nuT * Math.sqrt(before) * Math.sqrt(after) +
          nuT * budget.meshCirculation ** 2 * (mesh.periodicity?.overArea ?? 0) +
          (nuT * (this.slidingPower(state) + this.slidingPower(moved))) / 2,
        enstrophy: budget.enstrophy + after - before,
      },
    });
    return { state: diffused, wallFlux };
  }

  /** The rate at which sliding walls work on the fluid, over ν: ∮ ω·speed ds, with a minus round a body. */
  private slidingPower({ mesh }: State): number {
    const { boundary } = this;
    if (!boundary) return 0;
    const speeds = boundary.fluidSpeeds(new Float64Array(boundary.count));
    const powers = speeds.map(
      (speed, node) => -boundary.signAt(node) * speed * mesh.vorticity[mesh.wallNodes[0] + node],
    );
    return boundary.integrals(powers).reduce((sum, power) => sum + power);
  }

  /** Moves circulation from the mesh's account to the walls'. */
  private withWallFlux(state: State, atNodes: Float64Array): State {
    const wallFlux = [...state.budget.wallFlux];
    let { meshCirculation } = state.budget;
    this.boundary?.loops.owner.forEach((wall, node) => {
      wallFlux[wall] += atNodes[node];
      meshCirculation -= atNodes[node];
    });
    return state.with({ budget: { wallFlux, meshCirculation } });
  }

  /** Vorticity that starts on a slip wall goes into it at once. */
  private withDirichletWalls(state: State): State {
    const { normals } = this;
    const { mesh } = state;
    const [first] = mesh.wallNodes;
    const wallValues = mesh.vorticity
      .slice(...mesh.wallNodes)
      .map((value, node) => (isDirichlet({ normals }, node) ? value : 0));
    if (!wallValues.some(Boolean)) return state;
    const fields = structuredClone(mesh.parts.fields);
    wallValues.forEach((_, node) => {
      if (!isDirichlet({ normals }, node)) return;
      for (const name of ['vorticity', 'gradientX', 'gradientY'])
        fields[name]?.fill(0, first + node, first + node + 1);
    });
    const cleared = state.with({ mesh: mesh.withFields(fields) });
    const lost = circulationOf(state.sources.mesh) - circulationOf(cleared.sources.mesh);
    // Each node gives up its circulation, and the cubics' correction goes by the size of that.
    const areas = vertexAreas(mesh);
    const circulations = wallValues.map((value, node) => value * areas[first + node]);
    const [sum, size] = [circulations, circulations.map(Math.abs)].map((values) =>
      values.reduce((a, b) => a + b),
    );
    return this.withWallFlux(
      cleared,
      circulations.map((circulation) => circulation + ((lost - sum) * Math.abs(circulation)) / size || 0),
    );
  }

  /** A flux that is linear on each panel, against the cubic Hermite functions of its ends. */
  private loadsOf(flux: Float64Array): Float64Array {
    const { loops, lengths } = this.boundary as Boundary;
    const { points, next } = loops;
    const loads = new Float64Array(3 * next.length);
    const add = (panel: number, near: number, far: number): void => {
      loads[3 * near] += (lengths[panel] * (7 * flux[near] + 3 * flux[far])) / 20;
      const moment = (lengths[panel] * (3 * flux[near] + 2 * flux[far])) / 60;
      for (const k of [0, 1])
        loads[3 * near + 1 + k] += moment * (points[2 * far + k] - points[2 * near + k]);
    };
    next.forEach((b, a) => {
      add(a, a, b);
      add(a, b, a);
    });
    return loads;
  }

  private onLinear(state: State, nuT: number, walls: WallConditions): Outcome {
    const { mesh } = state;
    const { vorticity, ...rest } = diffuse(mesh, nuT, walls);
    mesh.tieDuplicates(vorticity, 1);
    return { moved: state.with({ mesh: mesh.withFields({ vorticity }) }), ...rest };
  }

  /** Where the data is too rough for cubics, the linear elements take the step, and the gradients are fitted anew. */
  private onCubics(state: State, nuT: number, walls: WallConditions): Outcome {
    const { mesh } = state;
    const smooth = diffuseCubic(hermiteOf(mesh), nuT, walls, this.summation);
    if (!smooth) {
      const { moved, ...rest } = this.onLinear(state, nuT, walls);
      const fitted = withGradients(moved.mesh, this.summation);
      return { moved: moved.with({ mesh: fitted.withFields(this.levelAlongWalls(fitted)) }), ...rest };
    }
    mesh.tieDuplicates(smooth.fields.vorticity, 1);
    const moved = state.with({ mesh: mesh.withFields(smooth.fields) });
    const before = cubicEnstrophy({ ...unrolled(bareMesh(mesh)), bubbles: smooth.firstBubbles });
    const after = cubicEnstrophy(moved.sources.mesh as BezierMesh);
    return { moved, wallFlux: smooth.wallFlux, enstrophy: [before, after] };
  }

  /** The gradients, with only their normal part on slip walls. */
  private levelAlongWalls({ parts, wallNodes: [first, end] }: Triangulation): Gradients {
    const { normals } = this;
    const [gradientX, gradientY] = [parts.fields.gradientX.slice(), parts.fields.gradientY.slice()];
    for (let v = first, node = 0; v < end; v++, node++) {
      if (!isDirichlet({ normals }, node)) continue;
      const across = gradientX[v] * normals[2 * node] + gradientY[v] * normals[2 * node + 1];
      [gradientX[v], gradientY[v]] = [across * normals[2 * node], across * normals[2 * node + 1]];
    }
    return { gradientX, gradientY };
  }
}
