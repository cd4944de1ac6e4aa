// The sheets of all walls at their poses. On a moving wall the solid's side must have the solid's own velocity, so γ is the
// slip relative to that. Each rigid part's equation is factored once. The parts feel each other through Gauss–Seidel sweeps, and so does a moving
// part its own images.
import { centerOf } from '../../geometry/bounds.js';
import type { Vector } from '../../geometry/placement.js';
import { areaMomentsOf, polygonArea } from '../../geometry/polygon.js';
import { fixedPointOf } from '../../numerics/anderson.js';
import { addScaled, dot } from '../../numerics/arrays.js';
import { GAUSS_PARAMETERS } from '../../numerics/legendre.js';
import { patchVelocity } from '../../summation/biot-savart/contours.js';
import { fastVelocity } from '../../summation/fmm/evaluate.js';
import type { SumSettings } from '../../wasm/sum-options.js';
import type { Boundary } from '../geometry/boundary.js';
import type { RigidPart } from '../geometry/rigid-parts.js';
import { velocityOfPoint, type Rigid } from '../motion/rigid.js';
import { imageSourcesOf, layerSourcesOf, spinPatchesOf } from './moving-solids.js';
import { SheetEquation } from './sheet-equation.js';

/** The sweeps end when the last has changed the sheets by this many times the sums' tolerance. The next would be smaller by far. */
const SWEEP_TOLERANCE = 10;
/** Bodies a diameter apart take three to five sweeps, and those about to touch some twenty. */
const MOST_SWEEPS = 100;
/** A part's own field is summed once, so it may as well be exact. */
const TIGHT = 1e-11;

export interface FactoredPart extends RigidPart {
  equation: SheetEquation;
  /** For a moving wall: the velocity of its spin at a unit rate, at each probe, along the panel and to its left. */
  ofSpin?: Float64Array;
}

/** −∮ hat·(t·velocity) ds for each node's hat function, and the rise of ψ along each panel. */
export interface SheetLoad {
  slips: Float64Array;
  fluxes: Float64Array;
}

function probesOf({ sides, lengths }: Boundary): Float64Array {
  const probes = new Float64Array(4 * lengths.length);
  lengths.forEach((_, a) =>
    GAUSS_PARAMETERS.forEach((fraction, k) => probes.set(sides.pointAt(a, fraction), 4 * a + 2 * k)),
  );
  return probes;
}

export function factored(part: RigidPart, { threads }: SumSettings): FactoredPart {
  const { boundary } = part;
  const equation = new SheetEquation(boundary);
  if (!boundary.walls[0].mobility) return { ...part, equation };
  const velocity = patchVelocity(spinPatchesOf(boundary, [[0, 0, 1]]), probesOf(boundary), {
    tolerance: TIGHT,
    threads,
  });
  const ofSpin = velocity.map((_, i) => {
    const [x, y] = boundary.tangent(i >> 2);
    return i & 1 ? x * velocity[i] - y * velocity[i - 1] : x * velocity[i] + y * velocity[i + 1];
  });
  return { ...part, equation, ofSpin };
}

const rootMeanSquare = (values: Float64Array): number => Math.sqrt(dot(values, values) / values.length);

export class SheetSolver {
  /** Two Gauss points on each panel, where the rest of the flow is needed. */
  readonly probes: Float64Array;
  private readonly unitSheets = new Map<number, Float64Array>();
  private throughFlow?: Float64Array;

  constructor(
    readonly boundary: Boundary,
    private readonly parts: readonly FactoredPart[],
    readonly summation: SumSettings,
    /** Then the flux through a channel is given, in place of its upper wall's circulation. */
    readonly isFluxFixed = false,
  ) {
    this.probes = probesOf(boundary);
  }

  /**
   * γ at the nodes.
   * @param ambient The velocity of the stream and the vorticity at the probes.
   * @param circulations Those of the fluid round each body.
   * @param velocities The walls', if any moves.
   * @param impulse At a fixed flux, the impulse along x that the walls are to have.
   */
  solve(
    ambient: Float64Array,
    circulations: readonly number[],
    velocities?: readonly Rigid[],
    impulse = 0,
  ): Float64Array {
    const { boundary } = this;
    const relative = this.relativeToSolids(ambient, velocities);
    const load = { slips: new Float64Array(boundary.count), fluxes: new Float64Array(boundary.count) };
    this.addLoad(load, boundary.loops.next.keys(), relative);
    const ofSheets = circulations.map((whole, wall) =>
      velocities?.[wall][2] ? whole - 2 * velocities[wall][2] * polygonArea(boundary.polygons[wall]) : whole,
    );
    const strengths = this.solveFor(load, ofSheets, velocities, rootMeanSquare(ambient));
    if (!this.isFluxFixed) return strengths;
    const ofSpins = (velocities ?? []).reduce((sum, [, , spin], wall) => {
      if (!spin) return sum;
      const { area, centroid } = areaMomentsOf(boundary.polygons[wall], this.middle);
      return sum + 2 * spin * area * centroid[1];
    }, 0);
    return this.withImpulse(strengths, impulse - ofSpins - boundary.impulseOf(strengths, this.middle)[0]);
  }

  /** The point about which impulses are taken. */
  get middle(): Vector {
    return centerOf(this.boundary.bounds);
  }

  /** γ in the potential flow through a channel that has a unit circulation along its walls. The array is lent. */
  get channelSheet(): Float64Array {
    const { count, walls } = this.boundary;
    const load = { slips: new Float64Array(count), fluxes: new Float64Array(count) };
    return (this.throughFlow ??= this.solveFor(
      load,
      walls.map(({ fluid }) => Number(fluid === 'below')),
    ));
  }

  /** A channel's sheet with as much of that flow as adds this impulse, which is the flux times the period. */
  withImpulse(strengths: Float64Array, gain: number): Float64Array {
    const { channelSheet } = this;
    const circulation = gain / this.boundary.impulseOf(channelSheet, this.middle)[0];
    return strengths.map((strength, node) => strength + circulation * channelSheet[node]);
  }

  /** γ in the potential flow of the walls' velocities alone, with no circulation. */
  sheetOfMotion(velocities: readonly Rigid[]): Float64Array {
    const still = new Float64Array(this.probes.length);
    return this.solve(
      still,
      velocities.map(() => 0),
      velocities,
    );
  }

  /** The same for a unit velocity in one degree of one wall. The array is lent. */
  unitSheetOf(wall: number, degree: number): Float64Array {
    const key = 3 * wall + degree;
    if (!this.unitSheets.has(key)) {
      const unit = (i: number, k: number): number => Number(i === wall && k === degree);
      this.unitSheets.set(
        key,
        this.sheetOfMotion(this.boundary.walls.map((_, i) => [unit(i, 0), unit(i, 1), unit(i, 2)])),
      );
    }
    return this.unitSheets.get(key) as Float64Array;
  }

  /**
   * γ from the load that each wall has without the other parts, and each wall's ∮γ ds.
   * @param speed That of the flow, beside which a sheet may be too weak to need all its digits.
   */
  solveFor(
    load: SheetLoad,
    circulations: readonly number[],
    velocities?: readonly Rigid[],
    speed = 0,
  ): Float64Array {
    const { parts, boundary, summation } = this;
    const hasImages = ({ ofSpin }: FactoredPart): boolean => Boolean(ofSpin && boundary.period);
    if (parts.length === 1 && !hasImages(parts[0]))
      return parts[0].equation.solve(load.slips, load.fluxes, circulations);
    const probes = parts.map(({ nodes }) =>
      new Float64Array(4 * nodes.length).map((_, i) => this.probes[4 * nodes[i >> 2] + (i & 3)]),
    );
    const sweep = (guess: Float64Array): Float64Array => {
      const strengths = guess.slice();
      const whole = { slips: load.slips.slice(), fluxes: load.fluxes.slice() };
      parts.forEach(({ nodes, walls, equation }, part) => {
        const others = layerSourcesOf(boundary, strengths, velocities, (wall) => !walls.includes(wall));
        this.addLoad(whole, nodes, fastVelocity(others, probes[part], summation));
        if (hasImages(parts[part]))
          this.addLoad(
            whole,
            nodes,
            fastVelocity(imageSourcesOf(boundary, strengths, velocities, walls[0]), probes[part], summation),
          );
        const [slips, fluxes] = [whole.slips, whole.fluxes].map((all) =>
          new Float64Array(nodes.length).map((_, i) => all[nodes[i]]),
        );
        const own = walls.map((wall) => circulations[wall]);
        equation.solve(slips, fluxes, own).forEach((strength, i) => (strengths[nodes[i]] = strength));
      });
      return strengths;
    };
    const strengths = fixedPointOf(
      sweep,
      new Float64Array(boundary.count),
      (change, image) =>
        !(
          rootMeanSquare(change) >
          SWEEP_TOLERANCE * summation.tolerance * Math.max(speed, rootMeanSquare(image))
        ),
      MOST_SWEEPS,
    );
    if (strengths) return strengths;
    throw new RangeError(
      `The sheets of the moving walls do not reach the tolerance of ${summation.tolerance}. Use a larger one, or keep the walls farther apart.`,
    );
  }

  /** A velocity at the probes, with that of each wall's own spin, and relative to that wall. */
  relativeToSolids(ambient: Float64Array, velocities?: readonly Rigid[]): Float64Array {
    if (!velocities) return ambient;
    const { boundary, probes } = this;
    const relative = ambient.slice();
    for (const {
      nodes,
      walls: [wall],
      ofSpin,
    } of this.parts) {
      if (!ofSpin) continue;
      const spin = velocities[wall][2];
      const own = new Float64Array(ofSpin.length);
      for (let i = 0; i < own.length; i += 2) {
        const [x, y] = boundary.tangent(nodes[i >> 2]);
        const probe = 4 * nodes[0] + i;
        // A container's velocity is part of the flow in it, and so cancels.
        const [u, v] =
          boundary.signOf(wall) > 0
            ? velocityOfPoint(velocities[wall], boundary.pivots[wall], probes[probe], probes[probe + 1])
            : [0, 0];
        own[i] = spin * (x * ofSpin[i] - y * ofSpin[i + 1]) - u;
        own[i + 1] = spin * (y * ofSpin[i] + x * ofSpin[i + 1]) - v;
      }
      const onWall = relative.subarray(4 * nodes[0], 4 * nodes[0] + own.length);
      addScaled(onWall, onWall, 1, own);
    }
    return relative;
  }

  /** @param velocity At the two probes of each of these panels. */
  private addLoad({ slips, fluxes }: SheetLoad, panels: Iterable<number>, velocity: Float64Array): void {
    const {
      sides: { ends },
      loops: { next },
    } = this.boundary;
    let probe = 0;
    for (const a of panels) {
      const b = next[a];
      // Each Gauss point stands for half the panel.
      const x = (ends[4 * a + 2] - ends[4 * a]) / 2,
        y = (ends[4 * a + 3] - ends[4 * a + 1]) / 2;
      for (let k = 0; k < 2; k++, probe += 2) {
        const slip = x * velocity[probe] + y * velocity[probe + 1];
        slips[a] -= (1 - GAUSS_PARAMETERS[k]) * slip;
        slips[b] -= GAUSS_PARAMETERS[k] * slip;
        fluxes[a] += y * velocity[probe] - x * velocity[probe + 1];
      }
    }
  }
}
