import { concatenate } from '../../numerics/arrays.js';
import { checkOptions, checkPositive } from '../../numerics/checks.js';
import { flowOptionNames, type FlowOptions } from '../../simulation/flow.js';
import { rosenheadMoore } from '../../summation/treecode/kernels.js';
import type { Particles } from '../particle-flow.js';
import { impulseOf, memoized, SpaceParticleFlow, type Charges } from './space-flow.js';
import { readSurfaces, refinedSurface, strengthsOf, type Line, type VortexSurface } from './surface.js';

/** Options of a {@link SurfaceSimulation}. The default step is short enough for all of a sheet's circulation to gather in one core. */
export interface SurfaceOptions extends FlowOptions {
  /** The sheets at time 0, such as `[discSheet()]`. */
  surfaces: readonly VortexSurface[];
  /** The smoothing length of the Rosenhead–Moore kernel. */
  delta: number;
  /** Points and lines are inserted where neighbours are farther apart than this. Default δ. */
  gap?: number;
}

const optionNames = ['surfaces', 'delta', 'gap', ...flowOptionNames] as const;

interface Data {
  delta: number;
  gap: number;
  surfaces: Omit<Line, 'values'>[][];
}

function packed(surfaces: Line[][], data: Omit<Data, 'surfaces'>): Particles<Data> {
  const points = concatenate(surfaces.flat().map(({ values }) => values));
  return {
    points,
    data: {
      ...data,
      surfaces: surfaces.map((lines) => lines.map((line) => ({ ...line, values: undefined }))),
    },
  };
}

/** Vortex sheets in space, with insertion of points and of lines (Lindsay & Krasny 2001). */
export class SurfaceSimulation extends SpaceParticleFlow<Data> {
  /** @internal */
  static readonly fixedOptions = { owner: 'SurfaceSimulation', names: optionNames };

  /** Starts at time 0. */
  constructor(options: SurfaceOptions) {
    checkOptions('SurfaceSimulation', options, optionNames);
    super(options);
    const delta = checkPositive('delta', options.delta);
    const surfaces = readSurfaces(options.surfaces);
    this.begin(packed(surfaces, { delta, gap: checkPositive('gap', options.gap ?? delta) }), options, 3);
    const circulations = surfaces.map((lines) =>
      lines.slice(1).reduce((sum, line, i) => sum + Math.abs(line.circulation - lines[i].circulation), 0),
    );
    this.chooseStep(Math.max(...circulations) / (2 * Math.PI * delta ** 2));
  }

  /** The impulse ½∫ x × ω dV, which the flow keeps. */
  impulse(): [x: number, y: number, z: number] {
    return impulseOf(this.chargesAt(this.own()));
  }

  /** @internal */
  protected get kind(): string {
    return 'SurfaceSimulation';
  }

  /** @internal */
  protected get runs(): { count: number; closed: boolean }[] {
    return this.data.surfaces.flat().map(({ labels }) => ({ count: labels.length, closed: true }));
  }

  /** @internal */
  protected chargesAt(points: Float64Array): Charges {
    return {
      kernel: memoized(rosenheadMoore, this.data.delta),
      points,
      strengths: concatenate(this.surfacesAt(points).flatMap(strengthsOf)),
    };
  }

  /** @internal */
  protected afterStep(own: Float64Array): Particles<Data> | undefined {
    const finer = packed(
      this.surfacesAt(own).map((lines) => refinedSurface(lines, this.data.gap)),
      this.data,
    );
    return finer.points.length > own.length ? finer : undefined;
  }

  private surfacesAt(points: Float64Array): Line[][] {
    let end = 0;
    return this.data.surfaces.map((lines) =>
      lines.map((line) => ({ ...line, values: points.subarray(end, (end += 3 * line.labels.length)) })),
    );
  }
}
