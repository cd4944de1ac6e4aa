import { rounded, roundedTime } from '../../numerics/checks.js';
import type { RemeshLimits } from '../../adapt/options.js';
import { planRound, type RoundOptions } from '../../adapt/round.js';
import type { Region } from '../../domain/domain.js';
import { freePeakOf, scalesOf } from '../../mesh/scales.js';
import type { State } from '../state.js';
import type { ValueCorrection } from './circulation-correction.js';
import type { Operator, Step } from './operator.js';

/** A long step multiplies errors by tens, and a round divides them by about eight. */
const MOST_ROUNDS = 4;
/** Without vorticity there is no error, on any scale. */
export const ANY_SCALES = { vorticity: 1, length: 1 };
/** Below this `excess`, what a round leaves past the tolerance is small beside the errors within it. */
const SMALL_EXCESS = 0.05;

export function warnOfLimit({ maxVertices, tolerance }: RemeshLimits, { time, warn }: Step): void {
  warn(
    'maxVertices',
    `The mesh has reached maxVertices = ${maxVertices} after time ${roundedTime(time)}, so the remeshing tolerance of ${rounded(tolerance)} is no longer met. Vertices now go where they matter most.`,
  );
}

/** Unless `optionsIn` gives them, the scales are the mesh's present ones. By default vertices may be removed. */
type Options = Omit<RoundOptions, 'scales' | 'mayRemove'> & {
  /** The options that depend on the state. */
  optionsIn?: (state: State) => Partial<RoundOptions>;
  mayRemove?: boolean;
};

/** Keeps each triangle's estimated error near the tolerance, in rounds of splits and removals. */
export class Remeshing implements Operator {
  constructor(
    readonly options: Options,
    private readonly region: Region,
    private readonly correction?: ValueCorrection,
  ) {}

  /** Below order 4 the stages flip edges, and flips must not outrun the splits. */
  longestStep({ mesh }: State): number {
    return this.options.order === 4 ? Infinity : 1 / freePeakOf(mesh);
  }

  afterMotion(moved: State, step: Step): State {
    return this.remeshed(moved, step);
  }

  optionsAt(state: State): Options & Partial<RoundOptions> {
    return { ...this.options, ...this.options.optionsIn?.(state) };
  }

  remeshed(moved: State, step: Step, changes?: Partial<Options>): State {
    const region = this.region.at(moved.poses);
    const { mayRemove = true, ...options } = { ...this.optionsAt(moved), ...changes };
    const isNeeded =
      moved.mesh.count > 0 &&
      (options.scalars?.some(({ tolerance }) => tolerance < Infinity) || moved.mesh.periodicity);
    const scales = options.scales ?? scalesOf(moved.mesh) ?? (isNeeded ? ANY_SCALES : undefined);
    let state = moved;
    for (let count = 0; scales && count < MOST_ROUNDS; count++) {
      const { mesh } = state;
      const round = planRound(
        mesh,
        { ...options, scales, mayRemove: mayRemove && count === 0 },
        count === 0 ? state.reconstruction : undefined,
      );
      if (round.hitVertexLimit) warnOfLimit(options, step);
      const corrected = (count === 0 && this.correction?.(state, round)) || { state, added: round.added };
      const inFluid = corrected.added.filter(({ x, y }) => region.isClear(x, y));
      state = corrected.state.with({ mesh: mesh.edited(inFluid, round.removed, count === 0) });
      if (round.excess < SMALL_EXCESS || round.hitVertexLimit || inFluid.length === 0) break;
    }
    return state;
  }
}
