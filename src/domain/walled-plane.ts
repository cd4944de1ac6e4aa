import type { Boundary } from '../bodies/geometry/boundary.js';
import { haveMotion, isSpanning, radiusOf } from '../bodies/geometry/checked-wall.js';
import { rigidPartsOf } from '../bodies/geometry/rigid-parts.js';
import { channelHeightOf } from '../bodies/geometry/spanning-walls.js';
import type { Stresses } from '../bodies/loads/loads.js';
import type { Layers } from '../bodies/meshing/inflation.js';
import { FreeBodies, type Surroundings } from '../bodies/motion/free-bodies.js';
import { motionScalesOf } from '../bodies/motion/motion-scales.js';
import { velocitiesIn, type Poses, type Rigid } from '../bodies/motion/rigid.js';
import { kuttaCirculations } from '../bodies/sheet/kutta.js';
import { factored, SheetSolver, type FactoredPart } from '../bodies/sheet/sheet-solver.js';
import { Sheet } from '../bodies/sheet/sheet.js';
import type { Invariants } from '../diagnostics/invariants.js';
import { fanOf } from '../diagnostics/patch-integrals.js';
import { boundsOf } from '../geometry/bounds.js';
import { Periodicity } from '../geometry/periodicity.js';
import type { Vector } from '../geometry/placement.js';
import { polygonArea } from '../geometry/polygon.js';
import type { Green } from '../green/green.js';
import { meshMoments } from '../mesh/cubics/moments.js';
import { concatenate } from '../numerics/arrays.js';
import { drivingForceOf } from '../terms/body-force.js';
import type { SumSettings } from '../wasm/sum-options.js';
import type { Domain, Fluid, NodalFlow, Sources } from './domain.js';
import { scaledStream, type FreeStream } from './free-stream.js';
import { Plane } from './plane.js';
import { WallStresses } from './pressure/wall-stresses.js';
import { energyWith, streamFunctionWith } from './walled-energy.js';
import { WalledRegion } from './walled-region.js';

type Instant = Omit<Sources, 'mesh'>;

const isSameInstant = (a: Instant, b: Instant): boolean =>
  a.time === b.time &&
  a.patches === b.patches &&
  a.wallFlux === b.wallFlux &&
  a.outflow === b.outflow &&
  a.poses === b.poses;

/**
 * The share of the stream that is added to the induced flow. The sheet of one wall that spans a period stops the flow in its solid, and so
 * doubles it in the fluid. The flow through a channel is all its sheets'.
 */
const streamShareOf = ({ walls }: Boundary): number => 1 - walls.filter(isSpanning).length / 2;

/** Twice the speed over the radius of a wall's crests, for a unit speed, if its height varies as one sine. */
function waviness(points: Float64Array, period: number): number {
  const [, minY, , maxY] = boundsOf(points);
  const wavenumber = (2 * Math.PI) / period;
  return 2 * wavenumber * Math.min(2, (wavenumber * (maxY - minY)) / 2);
}

/** The flow of a plane, plus the vortex sheet that keeps it from crossing the walls. */
export class WalledPlane implements Domain {
  readonly region: WalledRegion;
  readonly periodicity?: Periodicity;
  private readonly plane: Plane;
  /** The area of a channel at a fixed flux; otherwise 0. */
  readonly fixedFluxArea: number;
  /** The acceleration of the flow through any other channel. */
  private readonly drive: number;
  private readonly parts: FactoredPart[];
  private readonly solvers = new WeakMap<WalledRegion, SheetSolver>();
  /** The loads, the balances and the walls' flux each ask for the sheet of one state. */
  private readonly sheets = new WeakMap<Sources['mesh'], { rest: Instant; sheet: Sheet }>();
  readonly free?: FreeBodies;
  /** The speed that each wall is expected to have by its motion, relative to the stream. */
  private readonly speeds: number[];

  /** @param boundary With the walls where they are at time 0, as the layers are. */
  constructor(
    readonly green: Green,
    readonly stream: FreeStream,
    private readonly boundary: Boundary,
    private readonly summation: SumSettings,
    { layers, ...surroundings }: Surroundings & Fluid & { layers?: Layers },
  ) {
    const isFluxFixed = boundary.isChannel && surroundings.pressureGradient === undefined;
    this.periodicity = green.periodicity;
    this.plane = new Plane(green, scaledStream(stream, streamShareOf(boundary)), summation);
    this.fixedFluxArea = isFluxFixed
      ? boundary.period * channelHeightOf(boundary.walls, boundary.polygons)
      : 0;
    this.drive = boundary.isChannel && !isFluxFixed ? drivingForceOf(surroundings) : 0;
    this.parts = rigidPartsOf(boundary).map((part) => factored(part, summation));
    this.region = WalledRegion.of(boundary, this.parts, layers);
    this.speeds = boundary.walls.map((wall) => motionScalesOf(wall, surroundings, this.stream).speed);
    this.free = FreeBodies.of(boundary, surroundings);
    this.free?.checkDetermined(this.solverIn(this.region));
  }

  /** Twice the speed at a wall over its radius: 2U beside a cylinder, plus Γ/2πR. */
  fastestRateAt({ time, poses }: Pick<Sources, 'time' | 'poses'>): number {
    const { stream, boundary, speeds } = this;
    const [given, y] = stream.at(time);
    const x = given + this.throughSpeedAt(time);
    const rates = boundary.walls.map(({ points, fluid, circulation, mobility }, wall) => {
      if (isSpanning({ fluid }))
        return Math.max(stream.speed, Math.abs(x)) * waviness(points, boundary.period);
      if (fluid === 'inside' && !mobility) return 0;
      const radius = Math.sqrt(polygonArea(points) / Math.PI);
      const [u, v, spin] = poses[wall].velocity;
      const speed = Math.max(
        stream.speed,
        speeds[wall],
        Math.hypot(x - u, y - v, spin * (mobility?.reach ?? 0)),
      );
      return (4 * speed + Math.abs(circulation) / (Math.PI * radius)) / radius;
    });
    return Math.max(...rates);
  }

  velocityInFluid(
    sources: Sources,
    targets: ArrayLike<number>,
    out: Float64Array,
    strain?: Float64Array,
    onSheet?: (sheet: Sheet) => void,
  ): Float64Array {
    // One evaluation serves both the targets and the walls.
    const places = concatenate([targets, this.solverAt(sources.poses).probes]);
    const ambientStrain = strain && new Float64Array(places.length);
    const ambient = this.plane.velocityInFluid(
      sources,
      places,
      new Float64Array(places.length),
      ambientStrain,
    );
    const atTargets = ambient.subarray(0, out.length);
    out.set(atTargets);
    if (ambientStrain) strain.set(ambientStrain.subarray(0, out.length));
    const sheet = this.sheetFrom(ambient.subarray(out.length), sources);
    sheet.addVelocity(targets, out, atTargets, strain);
    onSheet?.(sheet);
    return out;
  }

  velocity(sources: Sources, targets: ArrayLike<number>): Float64Array {
    const { boundary, collision } = this.region.at(sources.poses);
    const velocity = this.velocityInFluid(sources, targets, new Float64Array(targets.length));
    const hasMotion = haveMotion(boundary.walls);
    let sheet: Sheet | undefined;
    for (let i = 0; i < targets.length; i += 2) {
      const [x, y] = [targets[i], targets[i + 1]];
      const panels = collision.panelsAt(x, y);
      if (panels.length > 0) velocity.set((sheet ??= this.sheetOf(sources)).velocityOnWall(panels, x, y), i);
      const wall = hasMotion && panels.length === 0 ? collision.solidAt(x, y) : undefined;
      if (wall !== undefined) velocity.set(boundary.velocityIn(wall, sources.poses[wall].velocity, x, y), i);
    }
    return velocity;
  }

  streamFunction(sources: Sources, targets: ArrayLike<number>): Float64Array {
    return streamFunctionWith(this.sheetOf(sources), this.plane, sources, targets);
  }

  invariants(sources: Sources): Invariants {
    const invariants = this.plane.invariants(sources);
    return { ...invariants, energy: energyWith(this.sheetOf(sources), this.plane, sources, invariants) };
  }

  sheetOf(sources: Sources): Sheet {
    const { mesh, ...rest } = sources;
    const known = this.sheets.get(mesh);
    if (known && isSameInstant(known.rest, rest)) return known.sheet;
    const sheet = this.sheetFrom(this.plane.velocity(sources, this.solverAt(sources.poses).probes), sources);
    this.sheets.set(mesh, { rest, sheet });
    return sheet;
  }

  wallSheet(sources: Sources): Float64Array {
    return this.sheetOf(sources).strengths;
  }

  potentialSheet(poses: Poses, stream: Vector, velocities?: readonly Rigid[]): Float64Array {
    const solver = this.solverAt(poses);
    const share = streamShareOf(this.boundary);
    return solver.solve(
      solver.probes.map((_, i) => share * stream[i & 1]),
      poses.map(() => 0),
      velocities,
      stream[0] * this.fixedFluxArea,
    );
  }

  kuttaCirculations(sources: Sources): number[] {
    const [x, y] = this.stream.at(sources.time);
    const streams = sources.poses.map(({ velocity: [u, v] }): Vector => [x - u, y - v]);
    return kuttaCirculations(this.solverAt(sources.poses), this.wallSheet(sources), streams);
  }

  pressure(flow: NodalFlow, fluid: Fluid, targets: ArrayLike<number>): Float64Array {
    return this.stressesOf(flow, fluid).pressure(targets);
  }

  loads(flow: NodalFlow, fluid: Fluid, pivot: Vector): Stresses[] {
    return this.stressesOf(flow, fluid, flow.onWalls.forcedSheetRate).loads(pivot);
  }

  private stressesOf(flow: NodalFlow, fluid: Fluid, forcedSheetRate?: Float64Array): WallStresses {
    const { plane, free } = this;
    const { sources } = flow;
    const instant = {
      domain: this,
      plane,
      free,
      region: this.region.at(sources.poses),
      sheet: this.sheetOf(sources),
    };
    return new WallStresses(instant, flow, fluid, forcedSheetRate);
  }

  solverAt(poses: Poses): SheetSolver {
    return this.solverIn(this.region.at(poses));
  }

  /** Roughly, the speed through a channel of slip walls that is not at a fixed flux. From rest it is that after the first radius of any wall. */
  private throughSpeedAt(time: number): number {
    const { boundary, drive } = this;
    const upper = boundary.walls[boundary.spanningWall('below')];
    if (!boundary.isChannel || this.fixedFluxArea > 0 || boundary.walls.some(({ noSlip }) => noSlip))
      return 0;
    const least = Math.sqrt(Math.abs(drive) * Math.min(...boundary.walls.map(radiusOf)));
    return Math.max(least, Math.abs(upper.circulation / boundary.period + drive * time));
  }

  private solverIn(region: WalledRegion): SheetSolver {
    if (!this.solvers.has(region))
      this.solvers.set(
        region,
        new SheetSolver(region.boundary, this.parts, this.summation, this.fixedFluxArea > 0),
      );
    return this.solvers.get(region) as SheetSolver;
  }

  private sheetFrom(ambient: Float64Array, { wallFlux, poses, time, mesh, patches }: Sources): Sheet {
    const {
      fixedFluxArea,
      boundary: { walls },
    } = this;
    const solver = this.solverAt(poses);
    // The flux times the period is the impulse ∫y·ω dA of all vorticity.
    const impulse =
      fixedFluxArea &&
      [mesh, fanOf(patches)].reduce(
        (left, part) => left - meshMoments(part, solver.middle).impulse[0],
        this.stream.at(time)[0] * fixedFluxArea,
      );
    const circulations = walls.map(({ circulation }, i) => circulation + wallFlux[i]);
    return new Sheet(
      solver,
      ambient,
      circulations,
      haveMotion(walls) ? velocitiesIn(poses) : undefined,
      impulse,
    );
  }
}
