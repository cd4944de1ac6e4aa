import type { Region } from '../../domain/domain.js';
import { hasFaintHull, marginOf } from '../../mesh/margin.js';
import { scalesOf } from '../../mesh/scales.js';
import type { State } from '../state.js';
import type { Operator, Step } from './operator.js';

/** In units of √(ν·dt). The heat kernel has fallen to exp(−8²/4) = 1e-7 there. */
const DIFFUSION_REACH = 8;
/** In radii of the vortex. A dipole travels about a quarter of one in a step. */
const TRAVEL_REACH = 0.5;

function withMargin(state: State, reach: number, maxVertices: number, region: Region): State {
  const { mesh } = state;
  const ring = marginOf(mesh, reach);
  if (mesh.count + ring.length > maxVertices) return state;
  return state.with({ mesh: mesh.edited(ring.filter(({ x, y }) => region.isClear(x, y))) });
}

/** Keeps the hull of a viscous mesh far enough out that no vorticity diffuses to it in a step. */
export class DiffusionMargin implements Operator {
  constructor(
    private readonly viscosity: number,
    private readonly maxVertices: number,
    private readonly region: Region,
  ) {}

  start(state: State, dt: number): State {
    return withMargin(state, DIFFUSION_REACH * Math.sqrt(this.viscosity * dt), this.maxVertices, this.region);
  }

  afterMotion(state: State, { dt }: Step): State {
    return this.start(state, dt);
  }
}

/** Keeps vertices ahead of a travelling vortex, which would sweep them aside and become the hull itself. */
export class TravelMargin implements Operator {
  constructor(
    private readonly maxVertices: number,
    private readonly region: Region,
  ) {}

  /** Vorticity that is already on the hull would spread to a ring. */
  afterMotion(state: State): State {
    const scales = scalesOf(state.mesh);
    if (!scales || !hasFaintHull(state.mesh)) return state;
    return withMargin(state, TRAVEL_REACH * scales.length, this.maxVertices, this.region);
  }
}
