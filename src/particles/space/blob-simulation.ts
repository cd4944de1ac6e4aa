import { concatenate, largestMagnitude } from '../../numerics/arrays.js';
import {
  checkFinite,
  checkOptions,
  checkPointCount,
  checkPoints,
  checkPositive,
  checkValues,
} from '../../numerics/checks.js';
import { flowOptionNames, type FlowOptions } from '../../simulation/flow.js';
import { bealeMajda3d, type BealeMajda3dForm } from '../../treecode/kernels.js';
import { sumWithGradients } from '../../treecode/sum.js';
import { impulseOf, remembered, SpaceParticleFlow, type Charges } from './space-flow.js';
import { placerOf, type SpacePlacement } from './surface.js';

/** Vortex blobs in space. */
export interface Blobs3d {
  /** x0, y0, z0, x1, … */
  points: ArrayLike<number>;
  /** Each blob's vorticity vector times its volume. */
  strengths: ArrayLike<number>;
}

/** Options of a {@link Blob3dSimulation}. */
export interface Blob3dOptions extends FlowOptions, Blobs3d {
  /** The smoothing length of the kernel, `bealeMajda3d`. */
  delta: number;
  /** The kernel's order. Default 4. */
  order?: 2 | 4;
  /** The kernel's form. Default `'gaussian'`. */
  form?: BealeMajda3dForm;
}

/** Options of {@link vortexRing}. */
export interface RingOptions extends SpacePlacement {
  /** The radius a of its core, across which the vorticity goes as exp(−r²/a²). */
  core: number;
  /** The distance between blobs. */
  spacing: number;
  /** Default 1. */
  radius?: number;
  /** Default 1. */
  circulation?: number;
}

/** The core is cut off at this many radii, where 0.2% of its circulation is left. The rest is scaled up. */
const CORE_REACH = 2.5;

/** A ring with a Gaussian core. A thin one travels at Γ·(ln(8R/a) − 0.558)/4πR. */
export function vortexRing(options: RingOptions): Blobs3d {
  checkOptions('vortexRing', options, ['core', 'spacing', 'radius', 'circulation', 'center', 'tilt']);
  const [core, spacing, radius] = (['core', 'spacing', 'radius'] as const).map((name) =>
    checkPositive(name, { ...options, radius: options.radius ?? 1 }[name]),
  );
  if (CORE_REACH * core >= radius)
    throw new RangeError(
      `core must be below ${radius / CORE_REACH} for a ring of radius ${radius}, but is ${core}.`,
    );
  const [reach, around] = [
    Math.floor((CORE_REACH * core) / spacing),
    Math.max(8, Math.ceil((2 * Math.PI * radius) / spacing)),
  ];
  checkPointCount(`A ring of spacing ${spacing}`, Math.PI * reach * reach * around);
  const offsets = Array.from({ length: 2 * reach + 1 }, (_, i) => (i - reach) * spacing);
  const section = offsets.flatMap((dr) =>
    offsets
      .filter((z) => Math.hypot(dr, z) <= CORE_REACH * core)
      .map((z) => [radius + dr, z, Math.exp(-(dr * dr + z * z) / core ** 2)]),
  );
  const factor =
    (2 * Math.PI * checkFinite('circulation', options.circulation ?? 1)) /
    (around * section.reduce((sum, [, , weight]) => sum + weight, 0));
  const place = placerOf(options);
  const each = (at: (cos: number, sin: number, blob: number[]) => number[]): Float64Array =>
    Float64Array.from(
      Array.from({ length: around }, (_, j) => (2 * Math.PI * j) / around).flatMap((theta) =>
        section.flatMap((blob) => at(Math.cos(theta), Math.sin(theta), blob)),
      ),
    );
  return {
    points: each((cos, sin, [r, z]) => place(r * cos, r * sin, z)),
    strengths: each((cos, sin, [r, , weight]) =>
      place(-sin * r * weight * factor, cos * r * weight * factor, 0, true),
    ),
  };
}

type Data = Parameters<typeof bealeMajda3d>;

/** Beale & Majda's blob method in space. Each blob's strength is stretched by the flow: dw/dt = (w·∇)u. */
export class Blob3dSimulation extends SpaceParticleFlow<Data> {
  /** Starts at time 0. */
  constructor(options: Blob3dOptions) {
    checkOptions('Blob3dSimulation', options, [
      'points',
      'strengths',
      'delta',
      'order',
      'form',
      ...flowOptionNames,
    ]);
    super(options);
    const { points, strengths, delta, order = 4, form = 'gaussian' } = options;
    checkValues('strengths', strengths, 3 * checkPoints('points', points, 3), 'three a point');
    this.begin({ points: concatenate([points, strengths]), data: [order, delta, form] }, options, 3);
    this.chooseStep(
      2 *
        largestMagnitude(
          sumWithGradients(this.chargesAt(this.own()).kernel, points, strengths, {
            ...this.summation,
            tolerance: 1e-3,
          }).gradients,
        ),
    );
  }

  /** The impulse ½∫ x × ω dV, which the flow keeps. */
  impulse(): [x: number, y: number, z: number] {
    return impulseOf(this.chargesAt(this.own()));
  }

  /** @internal */
  protected get kind(): string {
    return 'Blob3dSimulation';
  }

  /** @internal */
  protected get runs(): never[] {
    return [];
  }

  /** @internal */
  protected renewed(): undefined {
    return undefined;
  }

  /** @internal */
  protected chargesAt(own: Float64Array): Charges {
    return {
      kernel: remembered(bealeMajda3d, ...this.data),
      points: own.subarray(0, own.length / 2),
      strengths: own.subarray(own.length / 2),
    };
  }

  /** @internal */
  protected override rate(state: Float64Array, out: Float64Array): void {
    const { kernel, points, strengths } = this.chargesAt(this.own(state));
    const { length } = points;
    const { values, gradients } = sumWithGradients(kernel, points, strengths, {
      ...this.summation,
      targets: concatenate([points, state.subarray(2 * length)]),
    });
    out.set(values.subarray(0, length));
    out.set(values.subarray(length), 2 * length);
    for (let i = 0; i < length; i++) {
      const blob = i - (i % 3);
      out[length + i] =
        gradients[3 * i] * strengths[blob] +
        gradients[3 * i + 1] * strengths[blob + 1] +
        gradients[3 * i + 2] * strengths[blob + 2];
    }
  }
}
