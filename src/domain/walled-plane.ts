import type { Boundary } from '../bodies/geometry/boundary.js';
import { haveMotion } from '../bodies/geometry/checked-wall.js';
import { rigidPartsOf } from '../bodies/geometry/rigid-parts.js';
import type { WallLoads } from '../bodies/loads/loads.js';
import type { Layers } from '../bodies/meshing/inflation.js';
import { FreeBodies, type Surroundings } from '../bodies/motion/free-bodies.js';
import { motionScalesOf } from '../bodies/motion/motion-scales.js';
import { velocitiesIn, velocityOfPoint, type Poses, type Rigid } from '../bodies/motion/rigid.js';
import { kuttaCirculations } from '../bodies/sheet/kutta.js';
import { factored, SheetSolver, type FactoredPart } from '../bodies/sheet/sheet-solver.js';
import { Sheet } from '../bodies/sheet/sheet.js';
import type { Invariants } from '../diagnostics/invariants.js';
import type { Vector } from '../geometry/placement.js';
import { polygonArea } from '../geometry/polygon.js';
import type { Green } from '../green/green.js';
import { concatenate } from '../numerics/arrays.js';
import type { SumSettings } from '../wasm/sum-options.js';
import type { Domain, Fluid, NodalFlow, Sources } from './domain.js';
import type { FreeStream } from './free-stream.js';
import type { Plane } from './plane.js';
import { WallStresses } from './pressure/wall-stresses.js';
import { energyWith, streamFunctionWith } from './walled-energy.js';
import { WalledRegion } from './walled-region.js';

type Instant = Omit<Sources, 'mesh'>;

const isSameInstant = (a: Instant, b: Instant): boolean =>
  a.time === b.time && a.patches === b.patches && a.wallFlux === b.wallFlux && a.poses === b.poses;

/** The flow of a plane, plus the vortex sheet that keeps it from crossing the walls. */
export class WalledPlane implements Domain {
  readonly region: WalledRegion;
  readonly green: Green;
  readonly stream: FreeStream;
  private readonly parts: FactoredPart[];
  private readonly solvers = new WeakMap<WalledRegion, SheetSolver>();
  /** The loads, the balances and the walls' flux each ask for the sheet of one state. */
  private readonly sheets = new WeakMap<Sources['mesh'], { rest: Instant; sheet: Sheet }>();
  readonly free?: FreeBodies;
  /** The speed that each wall is expected to have by its motion, relative to the stream. */
  private readonly speeds: number[];

  /** @param boundary With the walls where they are at time 0, as the layers are. */
  constructor(
    private readonly plane: Plane,
    private readonly boundary: Boundary,
    private readonly summation: SumSettings,
    { layers, ...surroundings }: Surroundings & { layers?: Layers },
  ) {
    this.green = plane.green;
    this.stream = plane.stream;
    this.parts = rigidPartsOf(boundary).map((part) => factored(part, summation));
    this.region = WalledRegion.of(boundary, this.parts, layers);
    this.speeds = boundary.walls.map((wall) => motionScalesOf(wall, surroundings, this.stream).speed);
    this.free = FreeBodies.of(boundary, surroundings);
    this.free?.checkDetermined(this.solverIn(this.region));
  }

  /** Twice the speed at a wall over its radius: 2U beside a cylinder, plus Γ/2πR. */
  fastestRateAt({ time, poses }: Pick<Sources, 'time' | 'poses'>): number {
    const { stream, boundary, speeds } = this;
    const [x, y] = stream.at(time);
    const rates = boundary.walls.map(({ points, fluid, circulation, mobility }, wall) => {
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
      if (wall !== undefined)
        velocity.set(velocityOfPoint(sources.poses[wall].velocity, boundary.pivots[wall], x, y), i);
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
    return solver.solve(
      solver.probes.map((_, i) => stream[i & 1]),
      poses.map(() => 0),
      velocities,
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

  loads(flow: NodalFlow, fluid: Fluid, pivot: Vector): WallLoads[] {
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

  private solverIn(region: WalledRegion): SheetSolver {
    if (!this.solvers.has(region))
      this.solvers.set(region, new SheetSolver(region.boundary, this.parts, this.summation));
    return this.solvers.get(region) as SheetSolver;
  }

  private sheetFrom(ambient: Float64Array, { wallFlux, poses }: Sources): Sheet {
    const { walls } = this.boundary;
    const circulations = walls.map(({ circulation }, i) => circulation + wallFlux[i]);
    return new Sheet(
      this.solverAt(poses),
      ambient,
      circulations,
      haveMotion(walls) ? velocitiesIn(poses) : undefined,
    );
  }
}
