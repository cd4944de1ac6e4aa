import { concatenate, largestMagnitude } from '../../numerics/arrays.js';
import { checkOptions, checkPoints, checkPositive, checkValues } from '../../numerics/checks.js';
import { flowOptionNames, type FlowOptions } from '../../simulation/flow.js';
import { sphereVortex } from '../../summation/treecode/kernels.js';
import type { Particles } from '../particle-flow.js';
import {
  circulationsOf,
  readSheets,
  refinedSheets,
  type SheetData,
  type VortexSheet,
} from '../sheets/sheet.js';
import { memoized, SpaceParticleFlow, type Charges } from './space-flow.js';

/** Options of a {@link SphereSimulation}. Give blobs, sheets or both. */
export interface SphereOptions extends FlowOptions {
  /** Blobs on the sphere: x0, y0, z0, x1, … */
  points?: ArrayLike<number>;
  /** The circulation of each blob in `points`. */
  circulations?: ArrayLike<number>;
  /** Curves on the sphere, such as {@link latitudeSheet} makes. */
  sheets?: readonly VortexSheet[];
  /** The smoothing length σ. */
  sigma: number;
  /** The radius of the sphere, whose centre is the origin. Default 1. */
  radius?: number;
  /** A point is inserted in a sheet where neighbours are farther apart than this. Default σ. */
  gap?: number;
}

const optionNames = [
  'points',
  'circulations',
  'sheets',
  'sigma',
  'radius',
  'gap',
  ...flowOptionNames,
] as const;

interface Data {
  sigma: number;
  radius: number;
  gap: number;
  circulations: Float64Array;
  sheets: SheetData[];
}

/** Vortex blobs and sheets on a sphere that does not rotate (Sakajo 2008). */
export class SphereSimulation extends SpaceParticleFlow<Data> {
  /** @internal */
  static readonly fixedOptions = { owner: 'SphereSimulation', names: optionNames };

  /** Starts at time 0. */
  constructor(options: SphereOptions) {
    checkOptions('SphereSimulation', options, optionNames);
    super(options);
    const { points = [], circulations = [], radius = 1 } = options;
    const sigma = checkPositive('sigma', options.sigma);
    checkValues('circulations', circulations, checkPoints('points', points, 3), 'one a point');
    const curves =
      options.sheets || points.length === 0
        ? readSheets(options.sheets as VortexSheet[], 3)
        : { points: [], sheets: [] };
    const data = {
      sigma,
      radius: checkPositive('radius', radius),
      gap: checkPositive('gap', options.gap ?? sigma),
      circulations: new Float64Array(circulations),
      sheets: curves.sheets,
    };
    this.begin({ points: concatenate([curves.points, points]), data }, options, 3);
    for (let i = 0; i < this.state.length; i += 3) {
      const place = this.state.subarray(i, i + 3);
      if (Math.abs(Math.hypot(...place) / radius - 1) > 1e-6)
        throw new RangeError(`The point (${place.join(', ')}) is not on the sphere of radius ${radius}.`);
    }
    this.chooseStep(
      (2 * largestMagnitude(this.velocity()) + largestMagnitude(circulations) / (2 * Math.PI * sigma)) /
        sigma,
    );
  }

  /** The radius of the sphere, which pictures draw. */
  get radius(): number {
    return this.data.radius;
  }

  /** The moment Σ Γ·x, which the flow keeps. */
  moment(): [x: number, y: number, z: number] {
    const { points, strengths } = this.chargesAt(this.own());
    return [0, 1, 2].map((k) =>
      strengths.reduce((sum, circulation, i) => sum + circulation * points[3 * i + k], 0),
    ) as [number, number, number];
  }

  /** @internal */
  protected get kind(): string {
    return 'SphereSimulation';
  }

  /** @internal */
  protected get runs(): { count: number; closed: boolean }[] {
    return this.data.sheets.map(({ labels, closed }) => ({ count: labels.length, closed }));
  }

  /** @internal */
  protected chargesAt(points: Float64Array): Charges {
    const { sigma, radius, sheets, circulations } = this.data;
    return {
      kernel: memoized(sphereVortex, sigma, radius),
      points,
      strengths: concatenate([circulationsOf(sheets), circulations]),
    };
  }

  /** @internal */
  protected afterStep(own: Float64Array): Particles<Data> | undefined {
    const { sheets, gap, circulations } = this.data;
    const finer = refinedSheets({ points: own, sheets }, 3, gap);
    return (
      finer && {
        points: concatenate([finer.points, own.subarray(own.length - 3 * circulations.length)]),
        data: { ...this.data, sheets: finer.sheets },
      }
    );
  }

  /** The integrator and the interpolation leave points slightly off the sphere, so they are put back. @internal */
  protected override takeStep(dt: number): undefined {
    super.takeStep(dt);
    const { state } = this;
    for (let i = 0; i < state.length; i += 3) {
      const scale = this.data.radius / Math.hypot(state[i], state[i + 1], state[i + 2]);
      for (let k = i; k < i + 3; k++) state[k] *= scale;
    }
  }
}
