import { largestMagnitude } from '../numerics/arrays.js';
import { circulationOf, vertexAreas } from '../diagnostics/invariants.js';
import { diffuse } from '../diffusion/diffuse.js';
import { marginOf } from '../diffusion/margin.js';
import type { Mesh } from '../mesh/mesh.js';
import { MovingMesh, type Edit, type MovingMeshRecord } from '../mesh/moving-mesh.js';
import { shiftedAcrossJumps } from '../remeshing/jump-shift.js';
import { midpointsOf } from '../remeshing/new-vertices.js';
import { planRemeshing } from '../remeshing/plan.js';
import { scalesOf } from '../mesh/scales.js';
import { MAX_POINTS } from '../numerics/checks.js';
import { reconstruct, type Reconstruction } from '../reconstruction/reconstruction.js';
import { fitToWalls, FluidTriangles, fractionOnWalls } from '../walls/walled-mesh.js';
import type { Settings, Warn } from './options.js';
import type { Surroundings } from './surroundings.js';

/** The numbers that are carried from step to step. */
interface Ledger {
  /** The circulation that the mesh should have. */
  circulation: number;
  /** The circulation that has diffused into each wall. */
  absorbed: number[];
  /** The time for which the values have yet to diffuse. */
  owed: number;
  /** 4ν × the time since the mesh last had the chance to grow. */
  spread: number;
  /** The vertices of the first mesh. The posts on the walls have the numbers that follow. */
  firstCount: number;
}

export interface SmoothRecord {
  mesh: MovingMeshRecord;
  ledger: Ledger;
}

/** Without `remesh`, a viscous mesh grows each time that a vortex's area has spread by this fraction. */
const GROWTH_INTERVAL = 0.15;
/** A drift in circulation of this fraction of ∫|ω| dA earns a warning. */
const NOTABLE_DRIFT = 0.05;
/** So does vorticity on a wall of this fraction of the peak. */
const NOTABLE_ON_WALLS = 0.05;

/**
 * The mesh's fraction of a flow, and what happens to it between steps.
 *
 * Diffusion is split symmetrically: half a step, the motion, half a step. The second half and the next step's
 * first are on the same mesh, so they are taken together, and a query works out the half that is owed on a copy.
 */
export class SmoothPart {
  readonly moving: MovingMesh;
  private readonly saved: MovingMesh;
  private readonly fluidTriangles?: FluidTriangles;
  private ledger: Ledger = { circulation: 0, absorbed: [], owed: 0, spread: Number.MAX_VALUE, firstCount: 0 };
  private settled?: { vorticity: Float64Array; ledger: Ledger };
  private hasDrifted = false;

  constructor(
    private readonly settings: Settings,
    private readonly surroundings: Surroundings,
    private readonly threads: number | undefined,
    private readonly warn: Warn,
  ) {
    this.moving = new MovingMesh(settings.regrid);
    this.saved = new MovingMesh(settings.regrid);
    if (surroundings.walls) this.fluidTriangles = new FluidTriangles(surroundings.walls.boundary);
  }

  get length(): number {
    return 2 * this.moving.vorticity.length;
  }

  /** Takes over the first mesh, and returns its vertices. */
  start(given: Mesh): Float64Array {
    const { walls } = this.surroundings;
    const { mesh, ids } =
      walls && given.points.length > 0
        ? fitToWalls(given, walls.boundary, walls.guard)
        : { mesh: given, ids: undefined };
    this.warnOfWallVorticity(given);
    const points = new Float64Array(mesh.points);
    this.moving.start(points, mesh, ids);
    this.ledger = {
      ...this.ledger,
      firstCount: given.vorticity.length,
      absorbed: this.settings.walls.map(() => 0),
    };
    this.ledger.circulation = circulationOf(this.corrected(this.at(points)));
    return points;
  }

  /** The mesh with the values that the step in progress moves, valid until the next call. */
  at(points: Float64Array): Mesh {
    if (!this.fluidTriangles || points.length === 0) return this.moving.at(points);
    return {
      points,
      vorticity: this.moving.vorticity,
      triangles: this.fluidTriangles.of(this.moving.delaunay.topology, points, this.posts[0]),
    };
  }

  get absorbed(): number[] {
    return this.ledger.absorbed;
  }

  /** The mesh as it is between steps, with nothing owed. */
  observed(points: Float64Array): { mesh: Mesh; absorbed: number[] } {
    const mesh = this.at(points);
    const { vorticity, ledger } = (this.settled ??= this.diffused(mesh, 0));
    return { mesh: { ...mesh, vorticity }, absorbed: ledger.absorbed };
  }

  /** The mesh that induces the velocity. */
  corrected(mesh: Mesh): Mesh {
    return this.reconstructed(mesh).sources;
  }

  private reconstructed(mesh: Mesh): Reconstruction {
    return reconstruct(mesh, this.settings.order, this.threads);
  }

  /** Completes the velocity at the vertices, if `targets` start with them, for the mesh that was last corrected. */
  addLocalVelocity(mesh: Mesh, targets: ArrayLike<number>, velocity: Float64Array): void {
    if (mesh.points.every((coordinate, i) => coordinate === targets[i]))
      this.reconstructed(mesh).addLocalVelocityAtVertices(velocity);
  }

  /** Holds the posts still, and coincident vertices together. */
  constrain(velocity: Float64Array): void {
    const [first, end] = this.posts;
    velocity.fill(0, 2 * first, 2 * end);
    this.moving.tieDuplicates(velocity);
  }

  /** Starts a step, and returns what undoes it. */
  open(points: Float64Array, dt: number): () => void {
    const { ledger } = this;
    this.saved.copyFrom(this.moving);
    this.settled = undefined;
    if (this.settings.viscosity > 0 && points.length > 0) {
      const diffused = this.diffused(this.at(points), dt / 2);
      this.moving.vorticity = diffused.vorticity;
      this.ledger = {
        ...diffused.ledger,
        owed: dt / 2,
        spread: ledger.spread + 4 * this.settings.viscosity * dt,
      };
    }
    return () => {
      this.moving.copyFrom(this.saved);
      this.ledger = ledger;
    };
  }

  /** Ends a step. Returns the same array of vertices, or a new one if some came or went. */
  settle(points: Float64Array, dt: number, time: number): Float64Array {
    const { remesh, viscosity } = this.settings;
    this.moving.moveTo(points);
    const mesh = this.at(points);
    this.warnOfDrift(mesh, time + dt);
    const scales = remesh || viscosity > 0 ? scalesOf(mesh) : undefined;
    if (!scales) return points;
    const { firstCount, spread, circulation } = this.ledger;
    if (!remesh && spread < GROWTH_INTERVAL * scales.length ** 2) return this.withMargin(points, dt);

    // Growth alone keeps about the first mesh's accuracy, and removes nothing.
    const options = remesh ?? {
      tolerance: Math.min(0.02, 12 / firstCount),
      maxVertices: Math.min(4 * firstCount + 5000, MAX_POINTS),
    };
    const lostCirculation = viscosity > 0 ? 0 : circulation - circulationOf(this.corrected(mesh));
    const fixed: [number, number] = remesh ? this.posts : [0, Infinity];
    const { fit } = this.reconstructed(mesh);
    const plan = planRemeshing({
      ...options,
      delaunay: this.moving.delaunay,
      before: this.saved.delaunay.topology,
      mesh,
      scales,
      fit,
      fixed,
      isViscous: viscosity > 0,
    });
    if (plan.isCut && remesh) {
      this.warn(
        'maxVertices',
        `The mesh has reached maxVertices = ${remesh.maxVertices} after time ${time}, so the remeshing tolerance of ${remesh.tolerance} is no longer met. Vertices now go where they matter most.`,
      );
    }
    // A mesh that is still catching up grows again at the next step.
    if (plan.splits.length < 0.03 * firstCount) this.ledger = { ...this.ledger, spread: 0 };
    const { added } = shiftedAcrossJumps(
      midpointsOf(plan.splits, mesh, fit),
      plan.splits,
      mesh,
      fit,
      lostCirculation,
    );
    return this.withMargin(this.edited(points, { added, removed: plan.removed }), dt);
  }

  record(): SmoothRecord {
    return { mesh: this.moving.record(), ledger: this.ledger };
  }

  load({ mesh, ledger }: SmoothRecord): void {
    this.moving.load(mesh);
    this.ledger = ledger;
  }

  /** The range of the vertices that stand on the walls. */
  private get posts(): [first: number, end: number] {
    const { walls } = this.surroundings;
    if (!walls || this.length === 0) return [0, 0];
    const first = this.moving.ids.indexOf(this.ledger.firstCount);
    return [first, first + walls.boundary.count];
  }

  private warnOfWallVorticity(given: Mesh): void {
    const { walls } = this.surroundings;
    const fraction = walls ? fractionOnWalls(given, walls.guard) : 0;
    if (fraction <= NOTABLE_ON_WALLS) return;
    this.warn(
      'wallVorticity',
      `The vorticity at a wall reaches ${Math.round(100 * fraction)}% of its peak, but the mesh holds it at zero on walls, so circulation is lost in the triangles next to them. The loss goes as their width: make the mesh finer there, or let the field fall to zero at the wall.`,
    );
  }

  private warnOfDrift(mesh: Mesh, time: number): void {
    if (this.hasDrifted) return;
    const driftOf = (source: Mesh): number => Math.abs(circulationOf(source) - this.ledger.circulation);
    const { vorticity } = mesh;
    const total = vertexAreas(mesh).reduce((sum, area, v) => sum + area * Math.abs(vorticity[v]), 0);
    // The third-order correction is costly, so it only confirms what the plain mesh shows.
    if (driftOf(mesh) <= NOTABLE_DRIFT * total || driftOf(this.corrected(mesh)) <= NOTABLE_DRIFT * total)
      return;
    this.hasDrifted = true;
    const remedy = this.settings.remesh ? 'a smaller remesh.tolerance' : 'remesh';
    this.warn(
      'circulation',
      `The mesh's circulation has drifted by more than ${100 * NOTABLE_DRIFT}% of ∫|ω| at time ${time}: the mesh no longer resolves the flow. Use ${remedy}, or a finer mesh.`,
    );
  }

  private edited(points: Float64Array, { added, removed }: Edit): Float64Array {
    const guard = this.surroundings.walls?.guard;
    return this.moving.edit(points, {
      removed,
      added: guard ? added.filter(({ x, y }) => guard.isClear(x, y)) : added,
    });
  }

  /** Gives a viscous mesh the room that it needs for a step of this length. */
  withMargin(points: Float64Array, dt: number): Float64Array {
    const { viscosity, remesh } = this.settings;
    if (viscosity === 0 || points.length === 0 || this.surroundings.walls?.boundary.hasContainer)
      return points;
    const added = marginOf(this.moving, points, 8 * Math.sqrt(viscosity * dt));
    return points.length / 2 + added.length > (remesh?.maxVertices ?? MAX_POINTS)
      ? points
      : this.edited(points, { added, removed: [] });
  }

  /** The values after the time that is owed and `more`. */
  private diffused(mesh: Mesh, more: number): { vorticity: Float64Array; ledger: Ledger } {
    const { ledger } = this;
    const spread = this.settings.viscosity * (ledger.owed + more);
    if (spread === 0) return { vorticity: mesh.vorticity, ledger };
    const { vorticity, wallFlux: atPosts } = diffuse(mesh, spread, this.posts);
    for (const [vertex, holder] of this.moving.delaunay.duplicates) vorticity[vertex] = vorticity[holder];
    const absorbed = [...ledger.absorbed];
    atPosts.forEach(
      (amount, node) => (absorbed[this.surroundings.walls?.boundary.loops.owner[node] ?? 0] += amount),
    );
    const circulation = atPosts.reduce((rest, amount) => rest - amount, ledger.circulation);

    // Flips and new vertices change the circulation a little. All values change here anyway, so it is restored,
    // on the flanks of the vortices, where that makes no new extremum.
    const areas = vertexAreas(mesh);
    const peak = largestMagnitude(vorticity);
    const flank = (v: number): number => Math.abs(vorticity[v]) * (1 - Math.abs(vorticity[v]) / peak) || 0;
    let total = 0;
    for (let v = 0; v < areas.length; v++) total += areas[v] * flank(v);
    const fraction = Math.max(
      -1,
      Math.min(1, (circulation - circulationOf(this.corrected({ ...mesh, vorticity }))) / total || 0),
    );
    for (let v = 0; v < areas.length; v++) vorticity[v] += fraction * flank(v);
    return { vorticity, ledger: { ...ledger, absorbed, circulation } };
  }
}
