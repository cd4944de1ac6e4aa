// The diffusion of a scalar whose value the walls fix, and the flux that this takes.
import { Boundary } from '../../bodies/geometry/boundary.js';
import { FixedValues, isFixedOnWalls } from '../../bodies/geometry/fixed-values.js';
import type { ScalarFlux } from '../../bodies/loads/loads.js';
import type { Region } from '../../domain/domain.js';
import { CubicSolver } from '../../fem/diffusion/cubic-solver.js';
import type { WallConditions } from '../../fem/diffusion/wall-conditions.js';
import { withAnyGradient } from '../../fem/reconstruction/reconstruction.js';
import { spacingsOf } from '../../fem/reconstruction/sampled-gradients.js';
import { dot } from '../../numerics/arrays.js';
import type { MovedStep, Operator, Step } from '../operators/operator.js';
import { Remeshing } from '../operators/remeshing.js';
import type { Settings } from '../setup/settings.js';
import { State } from '../state.js';
import { ScalarDiffusion, type DiffusionStart } from './diffusion.js';
import { varies } from './resolution-targets.js';

/** A value that starts with a jump is raised over this many times (first row)²/κ. A layer that has diffused for less is too thin for the mesh. */
const RISE_TIME = 0.7;
/** A jump below this fraction of the range is the error of the first mesh. */
const NOTABLE_JUMP = 1e-3;

/** The flux after a jump goes as 1/√t, and a step errs in it by (dt/t)²/20. So dt is at most this many times √accuracy·t. */
const STEP_GROWTH = 3;

const keyOf = (quantity: 'rate' | 'flux' | 'rise' | 'age', name: string): string => `${quantity}:${name}`;

class WallDiffusion extends ScalarDiffusion {
  private readonly fixed: FixedValues;
  private readonly level: number;
  private readonly range: number;

  constructor(
    private readonly region: Region,
    ...rest: ConstructorParameters<typeof ScalarDiffusion>
  ) {
    super(...rest);
    [{ level: this.level, range: this.range }] = rest;
    this.fixed = new FixedValues(region.boundary as Boundary, this.field);
  }

  override longestStep(state: State, accuracy: number): number {
    const [rise = this.riseTimeOf(state), age = 0] = [
      state.stored[keyOf('rise', this.field)],
      state.stored[keyOf('age', this.field)],
    ];
    const afterJump = rise > 0 ? Math.max(rise, STEP_GROWTH * Math.sqrt(accuracy) * age) : Infinity;
    return Math.min(super.longestStep(state, accuracy), afterJump);
  }

  /** What rises evenly over a time is then half as old. If the first steps are shorter, the diffusion waits for the motion. */
  override beforeMotion(start: State, step: Step): State {
    const age = start.stored[keyOf('age', this.field)] ?? 0;
    let state = start;
    let left = start.stored[this.pending] + step.dt / 2;
    const rise = age > 0 ? 0 : this.riseTimeOf(start);
    if (rise > 0) {
      state = this.diffused(state, rise, 0);
      left -= rise / 2;
      for (let substep = rise; 2 * substep < left; left -= substep, substep *= 2)
        state = this.diffused(state, substep, 0);
    }
    if (left > 0) state = this.inSubsteps(state, left, step);
    return state.with({
      stored: {
        ...(age === 0 && { [keyOf('rise', this.field)]: rise }),
        [keyOf('age', this.field)]: age + step.dt,
        [this.pending]: step.dt / 2 + Math.min(0, left),
      },
    });
  }

  /** Fluid that slides along a wall, or a term, changes the values there. */
  afterMotion(state: State, { start, moved, dt }: MovedStep): State {
    const [before, after] = [start, moved].map(({ mesh }) =>
      mesh.field(this.field).values.subarray(...mesh.wallNodes),
    );
    return state.with({
      onWalls: { [keyOf('rate', this.field)]: after.map((value, node) => (value - before[node]) / dt) },
    });
  }

  override complete(state: State): State {
    return state.stored[this.pending] > 0 ? super.complete(state) : state;
  }

  /** The flux is what the Galerkin equations leave at the wall nodes, over a diffusion whose middle is now. It balances the scalar's integral exactly. */
  forPressure(state: State): State['onWalls'] {
    const { weights } = this.fixed;
    const pending = state.stored[this.pending];
    const flux =
      pending > 0
        ? this.solved(state, 2 * pending, pending).wallFlux.map(
            (taken, node) => -taken / (2 * pending * weights[node]),
          )
        : this.fluxOfGradient(state);
    return { [keyOf('flux', this.field)]: this.fixed.smoothed(flux) };
  }

  /** To undo the motion's change between the motions would be of first order. So the value passes through the fixed one in the middle of each. */
  protected override wallsIn({
    state: { mesh, poses, onWalls },
    field: { values, gradient },
    lead,
  }: DiffusionStart): WallConditions {
    const { fixed, level } = this;
    const boundary = this.region.at(poses).boundary as Boundary;
    const rates = onWalls[keyOf('rate', this.field)];
    const wanted = fixed.values.map((value, node) => value - level - lead * (rates?.[node] ?? 0));
    const [normals, slopes] = [fixed.normalsOn(boundary), fixed.slopesOf(wanted)];
    const changes = new Float64Array(3 * boundary.count);
    wanted.forEach((value, node) => {
      if (Number.isNaN(value)) return;
      const v = mesh.wallNodes[0] + node;
      const [x, y] = [
        -boundary.signAt(node) * normals[2 * node + 1],
        boundary.signAt(node) * normals[2 * node],
      ];
      const along = gradient ? slopes[node] - gradient[0][v] * x - gradient[1][v] * y : 0;
      changes.set([value - values[v], along * x, along * y], 3 * node);
    });
    return { range: mesh.wallNodes, normals, changes };
  }

  /** 0 if the scalar has the walls' values already. */
  private riseTimeOf({ mesh }: State): number {
    const { values } = mesh.field(this.field);
    const spacings = spacingsOf(mesh);
    const rows = [...this.fixed.values].flatMap((value, node) => {
      const v = mesh.wallNodes[0] + node;
      return Math.abs(value - this.level - values[v]) > NOTABLE_JUMP * this.range ? spacings[v] : [];
    });
    return (RISE_TIME * rows.sort((a, b) => a - b)[rows.length >> 1] ** 2) / this.diffusivity || 0;
  }

  private fluxOfGradient({ mesh, poses }: State): Float64Array {
    const {
      gradient: [byX, byY],
    } = withAnyGradient(mesh.meshOf(this.field));
    const normals = this.fixed.normalsOn(this.region.at(poses).boundary as Boundary);
    const [first] = mesh.wallNodes;
    return this.fixed.values.map(
      (_, node) =>
        -this.diffusivity *
        (byX[first + node] * normals[2 * node] + byY[first + node] * normals[2 * node + 1]),
    );
  }
}

export function scalarDiffusions(
  settings: Settings,
  region: Region,
  solver: CubicSolver,
  remeshing?: Remeshing,
): Operator[] {
  const { scalars, order, walls } = settings;
  return scalars
    .filter((scalar) => scalar.diffusivity > 0 && varies(scalar, settings))
    .map((scalar) =>
      isFixedOnWalls(walls, scalar.name)
        ? new WallDiffusion(region, scalar, order, solver, remeshing)
        : new ScalarDiffusion(scalar, order, solver, remeshing),
    );
}

/**
 * For each wall, the flux of each scalar.
 * @param boundary The boundary at time 0.
 */
export function scalarFluxesIn(
  { onWalls }: State,
  boundary: Boundary,
  names: readonly string[],
): Record<string, ScalarFlux>[] {
  const ofScalars = names.map((name) => ({
    name,
    all: onWalls[keyOf('flux', name)] ?? new Float64Array(boundary.count),
    weights: new FixedValues(boundary, name).weights,
  }));
  return boundary.walls.map((_, wall) => {
    const nodes = boundary.nodesOf(wall);
    const entries = ofScalars.map(({ name, all, weights }) => {
      const [flux, lengths] = [all.slice(...nodes), weights.subarray(...nodes)];
      return [
        name,
        {
          flux,
          total: dot(flux, lengths),
          entering: dot(
            flux.map((value) => Math.max(0, value)),
            lengths,
          ),
        },
      ];
    });
    return Object.fromEntries(entries);
  });
}
