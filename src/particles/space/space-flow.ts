import { checkPoints } from '../../numerics/checks.js';
import type { Kernel } from '../../summation/treecode/kernel.js';
import { sum } from '../../summation/treecode/sum.js';
import { ParticleFlow } from '../particle-flow.js';

/** A flow in space as points and the lines between them. `writeVtu` takes it as it is. */
export interface SpaceGeometry {
  /** The number of coordinates of each point, which is always 3. */
  dimension: 3;
  /** The points' coordinates: x0, y0, z0, x1, … */
  points: Float64Array;
  /** The two point indices of each line. */
  lines: Uint32Array;
  /** Each point's `strength`: its vector weight, or on the sphere its circulation. */
  arrays: Record<'strength', Float64Array>;
}

/** Particles as the treecode takes them. */
export interface Charges {
  kernel: Kernel;
  points: Float64Array;
  strengths: Float64Array;
}

/** A particle method in space. Its points, velocities and tracers have three coordinates, and its `tolerance` is the treecode's. */
export abstract class SpaceParticleFlow<Data = unknown> extends ParticleFlow<Data> {
  /** A copy of the particles and their lines. */
  get geometry(): SpaceGeometry {
    const { points, strengths } = this.chargesAt(this.own());
    let first = 0;
    const lines = this.runs.flatMap(({ count, closed }) => {
      first += count;
      return Array.from({ length: closed ? count : count - 1 }, (_, i) => [
        first - count + i,
        first - count + ((i + 1) % count),
      ]).flat();
    });
    return {
      dimension: 3,
      points: points.slice(),
      lines: new Uint32Array(lines),
      arrays: { strength: strengths.slice() },
    };
  }

  /** The velocity, at the particles by default. */
  velocity(targets: ArrayLike<number> = this.chargesAt(this.own()).points): Float64Array {
    checkPoints('targets', targets, 3);
    return this.velocityAt(this.own(), targets);
  }

  /** The lines that the particles form, in order. @internal */
  protected abstract get runs(): { count: number; closed: boolean }[];

  /** @internal */
  protected abstract chargesAt(own: Float64Array): Charges;

  /** @internal */
  protected rate(state: Float64Array, out: Float64Array): void {
    out.set(this.velocityAt(this.own(state), state));
  }

  private velocityAt(own: Float64Array, targets: ArrayLike<number>): Float64Array {
    const { kernel, points, strengths } = this.chargesAt(own);
    return sum(kernel, points, strengths, { ...this.summation, targets });
  }
}

/** ½·Σ x × w */
export function impulseOf({ points, strengths }: Charges): [x: number, y: number, z: number] {
  const impulse: [number, number, number] = [0, 0, 0];
  for (let i = 0; i < points.length; i += 3) {
    for (let k = 0; k < 3; k++)
      impulse[k] +=
        (points[i + ((k + 1) % 3)] * strengths[i + ((k + 2) % 3)] -
          points[i + ((k + 2) % 3)] * strengths[i + ((k + 1) % 3)]) /
        2;
  }
  return impulse;
}

const kernels = new Map<string, Kernel>();

/** The same kernel for the same parameters, so that its tables are made once and not at every stage. */
export function memoized<Parameters extends unknown[]>(
  make: (...parameters: Parameters) => Kernel,
  ...parameters: Parameters
): Kernel {
  const key = JSON.stringify([make.name, parameters]);
  if (kernels.size > 16) kernels.clear();
  if (!kernels.has(key)) kernels.set(key, make(...parameters));
  return kernels.get(key) as Kernel;
}
