// The pressure and the loads of a flow with walls, at one instant.
import { Boundary } from '../../bodies/geometry/boundary.js';
import {
  loadsOf,
  meanOnLowestWall,
  meanPressure,
  type Stresses,
  type WallFlow,
} from '../../bodies/loads/loads.js';
import { FreeBodies } from '../../bodies/motion/free-bodies.js';
import { streamOfPoint, velocityOfPoint, ZERO, type Rigid } from '../../bodies/motion/rigid.js';
import { Sheet } from '../../bodies/sheet/sheet.js';
import { setFlowAlongWalls } from '../../bodies/sheet/transport.js';
import { fanOf } from '../../diagnostics/patch-integrals.js';
import type { Vector } from '../../geometry/placement.js';
import { circulationOf } from '../../mesh/cubics/moments.js';
import { addScaled, dot } from '../../numerics/arrays.js';
import { uniformForceOf } from '../../terms/body-force.js';
import type { SumSettings } from '../../wasm/sum-options.js';
import type { Domain, Fluid, NodalFlow } from '../domain.js';
import { Plane } from '../plane.js';
import { WalledRegion } from '../walled-region.js';
import {
  addPatchPotential,
  forcePotential,
  lessKineticEnergy,
  meshPotential,
  realParts,
  vertexFlowOf,
  type VertexFlow,
} from './head-potential.js';
import { addHydrostatic, virialOf } from './hydrostatic.js';
import { drivenSheetRateOf, missedFluxRateOf } from './mean-gradient.js';
import { carriedPotential, inOwnFrames } from './moving-walls.js';
import { doubleLayer, gradientLayer, tangentialLayer, WallHead, type HeadOnWalls } from './wall-head.js';

/** A domain with walls at one instant. */
export interface WalledInstant {
  domain: Domain;
  /** The same domain without its walls. */
  plane: Plane;
  region: WalledRegion;
  sheet: Sheet;
  free?: FreeBodies;
}

type Solved = WallFlow & HeadOnWalls;

export class WallStresses {
  private readonly boundary: Boundary;
  private readonly summation: SumSettings;
  private readonly head: WallHead;
  private readonly atVertices: VertexFlow;
  private readonly wallFlow: Solved;

  /** @param forcedSheetRate A body force that vanishes on the walls accelerates the fluid along them by the pressure alone. This is that rate. */
  constructor(
    private readonly instant: WalledInstant,
    private readonly flow: NodalFlow,
    private readonly fluid: Fluid,
    forcedSheetRate?: Float64Array,
  ) {
    const { domain, sheet, free } = instant;
    const { sources, mesh, onWalls } = flow;
    const { boundary, solver, velocities } = sheet;
    [this.boundary, this.summation, this.head] = [boundary, solver.summation, new WallHead(solver)];
    const speed = boundary.fluidSpeeds(sources.time, sheet.slip);
    const vorticity = new Float64Array(boundary.count);
    vorticity.set(mesh.vorticity.subarray(...mesh.wallNodes));
    this.atVertices = vertexFlowOf(domain, flow, fluid);
    setFlowAlongWalls(sheet, mesh, speed, this.atVertices.velocity, this.atVertices.derivatives?.strain);

    const inertial = this.inertialPotential();
    const potential = this.viscousLayer(vorticity, this.head.targets);
    addScaled(potential, potential, 1, inertial);
    const sheetRate = this.head.sheetRate(onWalls.viscousSheetRate ? inertial : potential);
    for (const part of [onWalls.viscousSheetRate, drivenSheetRateOf(instant, sources, fluid)])
      if (part) addScaled(sheetRate, sheetRate, 1, part);

    const known = { speed, vorticity, suction: sheet.suction(), velocities };
    const flowWith = (accelerations?: Rigid[], forced?: Float64Array): Solved => {
      const solvedFor = (rate: Float64Array): Solved => {
        const head = this.headOf(rate, potential, accelerations);
        const [x, y] = uniformForceOf(fluid.scalars);
        return { ...known, ...head, accelerations, linear: [x + head.meanGradient, y] };
      };
      const rate = forced ? sheetRate.map((value, node) => value + forced[node]) : sheetRate;
      const solved = solvedFor(rate);
      if (!solver.isFluxFixed) return solved;
      const forces = this.loadsAboutPivots(solved).map(({ force }) => force);
      return solvedFor(solver.withImpulse(rate, missedFluxRateOf(instant, flow, fluid, solved, forces)));
    };
    let accelerations =
      velocities &&
      boundary.walls.map(({ mobility }) => mobility?.path?.at(sources.time).acceleration ?? ZERO);
    if (free && accelerations) {
      const unfree = this.loadsAboutPivots(flowWith(accelerations, onWalls.forcedSheetRate));
      accelerations = free.accelerationsFrom(solver, sources.poses, accelerations, (wall) => [
        ...unfree[wall].force,
        unfree[wall].moment,
      ]);
    }
    this.wallFlow = flowWith(accelerations, forcedSheetRate);
  }

  loads(pivot: Vector): Stresses[] {
    const { boundary, fluid, wallFlow } = this;
    return loadsOf(boundary, this.instant.sheet.solver.probes, wallFlow, {
      viscosity: fluid.viscosity,
      pivots: boundary.walls.map(() => pivot),
      level: this.level(),
    });
  }

  pressure(given: ArrayLike<number>): Float64Array {
    const { boundary, flow, fluid, wallFlow, summation } = this;
    const { domain, plane, region, sheet } = this.instant;
    const { sources } = flow;
    const { targets, places, walls } = placedOnWalls(region, given);
    const head = forcePotential(domain, flow, this.atVertices, places, summation);
    const add = (potential: Float64Array): void => addScaled(head, head, 1, realParts(potential));
    add(this.viscousLayer(wallFlow.vorticity, places));
    addScaled(head, head, 1, doubleLayer(boundary, wallFlow.head, places, summation));
    const { meanGradient, excess, velocities, accelerations } = wallFlow;
    if (!boundary.isSpanned)
      add(plane.drivingPotential(sources.time, fluid, boundary.period ? given : places));
    if (meanGradient) addScaled(head, head, 1, gradientLayer(boundary, meanGradient, places, summation));
    addHydrostatic(head, flow.mesh, fluid, given);
    // Just beside a node the panels' kink would show, and on the wall the sheet gives the velocity itself.
    const velocity = domain.velocity(
      sources,
      Float64Array.from(places, (place, i) => (walls[i >> 1] === undefined ? place : targets[i])),
    );
    if (velocities && accelerations) {
      add(this.acceleratingLayer(inOwnFrames(accelerations, sources.poses, fluid.drag), places));
      add(carriedPotential(sheet, places, plane.velocity(sources, places), (i) => walls[i]));
      walls.forEach((wall, i) => {
        if (wall === undefined) return;
        const own = velocityOfPoint(
          velocities[wall],
          boundary.pivots[wall],
          places[2 * i],
          places[2 * i + 1],
        );
        head[i] += dot(own, velocity.subarray(2 * i));
      });
    }
    return lessKineticEnergy(head, this.farHead() - excess - this.level(), velocity).map((value, i) =>
      boundary.isSolid(places[2 * i], places[2 * i + 1]) ? 0 : value + meanGradient * given[2 * i],
    );
  }

  private loadsAboutPivots(wallFlow: WallFlow): Stresses[] {
    const { boundary, instant, fluid } = this;
    return loadsOf(boundary, instant.sheet.solver.probes, wallFlow, {
      viscosity: fluid.viscosity,
      pivots: boundary.pivots,
      level: 0,
    });
  }

  /** What is to be taken from the pressure. */
  private level(): number {
    const { boundary, wallFlow, fluid, instant, flow } = this;
    if (boundary.isSpanned) return meanOnLowestWall(boundary, wallFlow);
    if (!boundary.hasContainer) return 0;
    const { energy } = instant.domain.invariants(flow.sources);
    const virial = virialOf(flow.mesh, fluid, boundary.sides.pointAt(0, 0));
    return meanPressure(boundary, wallFlow, fluid, energy + virial / 2);
  }

  /** The head far away. A cascade turns the stream, and the pressure has a mean of zero over its two sides. */
  private farHead(): number {
    const {
      boundary,
      flow: { sources },
      instant: { plane },
    } = this;
    if (!boundary.period) return plane.farHead(sources);
    if (boundary.isSpanned) return 0;
    const circulation = boundary.walls.reduce(
      (sum, wall, i) => sum + wall.circulation + sources.wallFlux[i],
      circulationOf(sources.mesh) + circulationOf(fanOf(sources.patches)),
    );
    return Math.hypot(...plane.streamIn(sources)) ** 2 / 2 + (circulation / boundary.period) ** 2 / 8;
  }

  /** The complex potential at the walls of all but viscosity and the walls' acceleration. */
  private inertialPotential(): Float64Array {
    const { boundary, summation, fluid } = this;
    const { domain, plane, sheet } = this.instant;
    const { sources, mesh } = this.flow;
    const { targets } = this.head;
    const { patches } = sources;
    const potential = meshPotential(mesh, this.atVertices, targets, summation);
    if (!patches.isEmpty) {
      const psi = domain.streamFunction(sources, patches.loops.points);
      addPatchPotential(potential, patches, domain.periodicity, psi, targets, summation);
    }
    if (!boundary.isSpanned)
      addScaled(potential, potential, 1, plane.drivingPotential(sources.time, fluid, targets));
    if (!sheet.velocities) return potential;
    const { count, loops } = boundary;
    const frameOf = (target: number): number =>
      loops.owner[target < 2 * count ? target >> 1 : target - 2 * count];
    addScaled(
      potential,
      potential,
      1,
      carriedPotential(sheet, targets, plane.velocity(sources, targets), frameOf),
    );
    return potential;
  }

  private headOf(sheetRate: Float64Array, potential: Float64Array, accelerations?: Rigid[]): HeadOnWalls {
    const { head, instant, flow, fluid } = this;
    const farHead = this.farHead();
    if (!accelerations) return head.of(sheetRate, potential, farHead);
    const own = inOwnFrames(accelerations, flow.sources.poses, fluid.drag);
    const [rate, whole] = [
      instant.sheet.solver.sheetOfMotion(own),
      this.acceleratingLayer(own, head.targets),
    ];
    addScaled(rate, rate, 1, sheetRate);
    addScaled(whole, whole, 1, potential);
    return head.of(rate, whole, farHead, own);
  }

  /** A rigid acceleration is the curl of its stream function. */
  private acceleratingLayer(accelerations: readonly Rigid[], targets: ArrayLike<number>): Float64Array {
    const { pivots, loops } = this.boundary;
    const psi = Float64Array.from(loops.owner, (wall, node) =>
      streamOfPoint(accelerations[wall], pivots[wall], loops.points[2 * node], loops.points[2 * node + 1]),
    );
    return tangentialLayer(this.boundary, psi, targets, this.summation);
  }

  private viscousLayer(vorticity: Float64Array, targets: ArrayLike<number>): Float64Array {
    const { boundary, fluid, summation } = this;
    return tangentialLayer(
      boundary,
      vorticity.map((value) => fluid.viscosity * value),
      targets,
      summation,
    );
  }
}

/** The targets, their places on the mesh, and the wall that each is on. One on a wall's image comes to the wall itself. */
function placedOnWalls(
  region: WalledRegion,
  given: ArrayLike<number>,
): { targets: Float64Array; places: Float64Array; walls: (number | undefined)[] } {
  const { boundary, collision } = region;
  const [targets, places] = [Float64Array.from(given), collision.onMesh(given)];
  const walls = Array.from({ length: targets.length / 2 }, (_, i): number | undefined => {
    const [x, y] = [targets[2 * i], targets[2 * i + 1]];
    const [panel] = places[2 * i] !== x || places[2 * i + 1] !== y ? collision.panelsAt(x, y) : [];
    if (panel === undefined) return undefined;
    for (const points of [targets, places]) points[2 * i] = boundary.sides.imageOf(panel, points[2 * i]);
    return boundary.loops.owner[panel];
  });
  return { targets, places, walls };
}
