import { marginOf } from '../../diffusion/margin.js';
import type { Region } from '../../domain/domain.js';
import type { State } from '../state.js';
import type { Operator, Step } from './operator.js';

/** In units of √(ν·dt). The heat kernel has fallen to exp(−8²/4) = 1e-7 there. */
const REACH = 8;

/** Keeps the hull of a viscous mesh far enough out that no vorticity diffuses to it in a step. */
export class DiffusionMargin implements Operator {
  constructor(
    private readonly viscosity: number,
    private readonly maxVertices: number,
    private readonly region: Region,
  ) {}

  start(state: State, dt: number): State {
    const { mesh } = state;
    const ring = marginOf(mesh, REACH * Math.sqrt(this.viscosity * dt));
    if (mesh.count + ring.length > this.maxVertices) return state;
    return state.with({ mesh: mesh.edited(ring.filter(({ x, y }) => this.region.isClear(x, y))) });
  }

  afterMotion(state: State, { dt }: Step): State {
    return this.start(state, dt);
  }
}
