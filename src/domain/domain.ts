import type { Boundary } from '../bodies/geometry/boundary.js';
import type { Stresses } from '../bodies/loads/loads.js';
import type { Layers } from '../bodies/meshing/inflation.js';
import type { Fitting } from '../bodies/meshing/walled-mesh.js';
import type { Poses, Rigid } from '../bodies/motion/rigid.js';
import type { Sheet } from '../bodies/sheet/sheet.js';
import type { Invariants } from '../diagnostics/invariants.js';
import type { Reconstruction } from '../fem/reconstruction/reconstruction.js';
import type { Periodicity } from '../geometry/periodicity.js';
import type { Vector } from '../geometry/placement.js';
import type { Green, Vorticity } from '../green/green.js';
import type { Mesh } from '../mesh/mesh.js';
import type { Triangulation } from '../mesh/triangulation/triangulation.js';
import type { PatchSet } from '../patches/patch-set.js';
import type { BuoyantScalar } from '../terms/body-force.js';
import type { FreeStream } from './free-stream.js';

/** All that induces a velocity at one instant. */
export interface Sources extends Vorticity {
  /** The stream and the walls' speeds are those of this time. */
  time: number;
  /** The circulation that has diffused into each wall. */
  wallFlux: readonly number[];
  /** The circulation that has left at the far end of a wake. */
  outflow?: number;
  poses: Poses;
}

/** The sources, and the data at the vertices that they come from. */
export interface NodalFlow {
  sources: Sources;
  mesh: Triangulation;
  reconstruction: Pick<Reconstruction, 'order' | 'gradient'>;
  /** Values at the wall nodes. A `viscousSheetRate` among them replaces the rate that follows from the nodes' vorticity. */
  onWalls: Partial<Record<string, Float64Array>>;
}

/** What the stresses depend on besides the flow. */
export interface Fluid {
  viscosity: number;
  drag: number;
  beta?: number;
  scalars: readonly BuoyantScalar[];
  /** The pressure gradient of a channel which is not at a fixed flux. */
  pressureGradient?: number;
}

/** A Green's function, a stream and any walls: sources in, velocity out. */
export interface Domain {
  readonly green: Green;
  readonly stream: FreeStream;
  /** The fluid's region, with the walls where they are at time 0. */
  readonly region: Region;
  readonly periodicity?: Periodicity;
  /** The fastest turning that the boundaries and the stream cause. */
  fastestRateAt(now: Pick<Sources, 'time' | 'poses'>): number;
  /**
   * Writes the velocity at targets that are off the walls, as all that moves is.
   * @param strain With a cubic mesh, takes ∂u/∂x and (∂u/∂y + ∂v/∂x)/2 at each.
   * @param onSheet Is given the walls' sheet, if there are walls.
   * @param inducedStream With `strain` and under a deformation radius, takes ψ without the stream's part.
   */
  velocityInFluid(
    sources: Sources,
    targets: ArrayLike<number>,
    out: Float64Array,
    strain?: Float64Array,
    onSheet?: (sheet: Sheet) => void,
    inducedStream?: Float64Array,
  ): Float64Array;
  /** The velocity at any targets; on a wall, that of the fluid's side. */
  velocity(sources: Sources, targets: ArrayLike<number>): Float64Array;
  streamFunction(sources: Sources, targets: ArrayLike<number>): Float64Array;
  /** The pressure over the density. Less the part that drives the stream, it is zero far away, or has a mean of zero in a container, in a doubly periodic cell or along the lowest wall that spans a period. */
  pressure(flow: NodalFlow, fluid: Fluid, targets: ArrayLike<number>): Float64Array;
  invariants(sources: Sources): Invariants;
  /** The strength of the walls' vortex sheet at their nodes. */
  wallSheet(sources: Sources): Float64Array;
  /** The same in the potential flow of a uniform stream and any velocities of the walls, with no circulation. */
  potentialSheet(poses: Poses, stream: Vector, velocities?: readonly Rigid[]): Float64Array;
  /** The circulation that each wall must gain to meet its Kutta condition. */
  kuttaCirculations(sources: Sources): number[];
  /** What the fluid does to each wall, with moments about the pivot. */
  loads(flow: NodalFlow, fluid: Fluid, pivot: Vector): Stresses[];
}

/** A first mesh that keeps to the fluid. */
export interface FittedMesh {
  mesh: Mesh;
  /** The numbers of its vertices, if some were dropped or added. */
  ids?: Uint32Array;
}

/** Where the fluid is. */
export interface Region {
  /** The walls' panels, if there are any. The mesh has a wall node for each. */
  readonly boundary?: Boundary;
  /** The inflation layers of no-slip walls. */
  readonly layers?: Layers;
  /** The same region with the walls at other poses. */
  at(poses: Poses): Region;
  /** Whether the layers stand for the fluid at a point, so that no other vertex is needed there. */
  isCovered(x: number, y: number): boolean;
  /** Whether a container or a channel closes the fluid in. */
  readonly isBounded: boolean;
  /** Whether a point is in the fluid and not too near a wall. */
  isClear(x: number, y: number): boolean;
  /** Corrects `to` where the way from `from` leaves the fluid. The way starts with the walls at the earlier poses. */
  confine(from: Float64Array, to: Float64Array, earlier: Poses, isExempt?: Uint8Array): void;
  /** A copy of the points, moved off the walls where they touch. */
  cleared(points: ArrayLike<number>): Float64Array;
  /** Whether a point is in the fluid, or on a wall as far as a polygon can tell. */
  admits(x: number, y: number): boolean;
  /** Each of these refuses input that reaches into a solid. */
  checkPatches(patches: PatchSet): void;
  checkMesh(mesh: Mesh): void;
  /** A mesh of the user's own must keep out of the solids. One that was made from a `field` is cut to the fluid. */
  fitted(mesh: Mesh, fitting: Fitting): FittedMesh;
  /** A copy of the targets in which those on a wall have moved to the mesh's edge, a hair's breadth away. */
  onMesh(targets: ArrayLike<number>): ArrayLike<number>;
}
