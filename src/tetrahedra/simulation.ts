import { concatenate, largestMagnitude } from '../numerics/arrays.js';
import { checkOptions, checkPoints, roundedTime } from '../numerics/checks.js';
import { ParticleFlow } from '../particles/particle-flow.js';
import { flowOptionNames, type FlowOptions } from '../simulation/flow.js';
import { delaunayTetrahedra } from './delaunay.js';
import { divergenceOf, energyOf, impulseOf, type Vector3 } from './integrals.js';
import { checkedMesh, duplicatesIn, magnitudesOf, type TetrahedralMesh } from './mesh.js';
import { stretchingOf } from './stretching.js';
import { meshVelocity } from './velocity.js';

/**
 * Options of a {@link TetrahedralSimulation}. Its `tolerance` is the treecode's, and by default 1e-3: the error of a
 * mesh in space is larger than that.
 */
export interface TetrahedralOptions extends FlowOptions {
  /** The vertices: x0, y0, z0, x1, … They should cover the vorticity, which is zero outside their convex hull. */
  points: ArrayLike<number>;
  /** The vorticity vector at each vertex, in the same layout as `points`. */
  vorticity: ArrayLike<number>;
}

const optionNames = ['points', 'vorticity', ...flowOptionNames] as const;

/** A flow's tetrahedra. `writeVtu` takes it as it is. */
export interface TetrahedralGeometry {
  /** The number of coordinates of each point, which is always 3. */
  dimension: 3;
  /** The points' coordinates: x0, y0, z0, x1, … */
  points: Float64Array;
  /** The vorticity vector at each point. */
  vorticity: Float64Array;
  /**
   * The four point indices of each tetrahedron, ordered for a positive volume. The tetrahedra fill the points' convex
   * hull.
   */
  tetrahedra: Uint32Array;
}

/** The first impulse, and ½∫|x × ω| dV to judge its drift by. */
interface Baseline {
  impulse: Vector3;
  scale: number;
}

const DEFAULT_TOLERANCE = 1e-3;
/** More than these earns a warning. */
const [NOTABLE_DRIFT, NOTABLE_DIVERGENCE] = [0.05, 0.15];

/**
 * The triangulated vortex method in space (Russo & Strain 1994, §8.5). The vertices move with the fluid, their vorticity
 * is stretched by it, and the tetrahedra are Delaunay at every stage. It is inviscid, in free space, and never remeshed.
 */
export class TetrahedralSimulation extends ParticleFlow<Baseline> {
  /** @internal */
  static readonly fixedOptions = { owner: 'TetrahedralSimulation', names: optionNames };

  /** The last that was made, which the end of a step, queries and the next stage share. */
  declare private latest?: TetrahedralMesh;

  /** Copies its input, and starts at time 0. */
  constructor(options: TetrahedralOptions) {
    checkOptions('TetrahedralSimulation', options, optionNames);
    super({ ...options, tolerance: options.tolerance ?? DEFAULT_TOLERANCE });
    const mesh = (this.latest = checkedMesh(options.points, options.vorticity));
    this.begin({ points: concatenate([mesh.points, mesh.vorticity]), data: impulseOf(mesh) }, options, 3);
    this.chooseStep(largestMagnitude(magnitudesOf(mesh.vorticity)));
    this.checkDivergence(
      mesh,
      'Give a field without one, on points that resolve it and reach to where it ends.',
    );
  }

  /** A copy of the vertices, their vorticity and the tetrahedra. */
  get geometry(): TetrahedralGeometry {
    const { points, vorticity, tetrahedra } = this.meshAt();
    return {
      dimension: 3,
      points: points.slice(),
      vorticity: vorticity.slice(),
      tetrahedra: tetrahedra.slice(),
    };
  }

  /** The velocity, at the vertices by default. */
  velocity(targets: ArrayLike<number> = this.meshAt().points): Float64Array {
    checkPoints('targets', targets, 3);
    return meshVelocity(this.meshAt(), targets, this.summation);
  }

  /** The impulse ½∫ x × ω dV, with x from the centroid of |ω|. The flow keeps it, though nothing enforces that. */
  impulse(): [x: number, y: number, z: number] {
    return impulseOf(this.meshAt()).impulse;
  }

  /** The kinetic energy, as ∫ u·(x × ω) dV, which the flow keeps too. It costs about as much as a step. */
  energy(): number {
    return energyOf(this.meshAt(), (targets) => this.velocity(targets));
  }

  /** The mean size of ∇·ω divided by that of ∇ × ω, counting any flux of ω through the hull. In an exact flow it is zero. */
  divergence(): number {
    return divergenceOf(this.meshAt());
  }

  /** @internal */
  protected get kind(): string {
    return 'TetrahedralSimulation';
  }

  /** @internal */
  protected rate(state: Float64Array, out: Float64Array): void {
    const mesh = this.meshAt(this.own(state));
    const { length } = mesh.points;
    const velocity = meshVelocity(
      mesh,
      concatenate([mesh.points, state.subarray(2 * length)]),
      this.summation,
    );
    out.set(velocity.subarray(0, length));
    out.set(stretchingOf(mesh, velocity), length);
    out.set(velocity.subarray(length), 2 * length);
    for (const [repeat, used] of duplicatesIn(mesh))
      for (const start of [0, length])
        out.copyWithin(start + 3 * repeat, start + 3 * used, start + 3 * used + 3);
  }

  /** No vertex comes or goes, but the step's end is watched. @internal */
  protected afterStep(own: Float64Array): undefined {
    const mesh = this.meshAt(own);
    const advice = `The vertices no longer resolve the flow after time ${roundedTime(this.time)}. Start with more of them.`;
    const drift = Math.hypot(...impulseOf(mesh).impulse.map((part, k) => part - this.data.impulse[k]));
    if (drift > NOTABLE_DRIFT * this.data.scale)
      this.warn('impulse', `The impulse has drifted by more than ${100 * NOTABLE_DRIFT}%. ${advice}`);
    this.checkDivergence(mesh, advice);
  }

  private checkDivergence(mesh: TetrahedralMesh, advice: string): void {
    const fraction = divergenceOf(mesh);
    if (fraction > NOTABLE_DIVERGENCE)
      this.warn(
        'divergence',
        `The vorticity has a divergence of ${Math.round(100 * fraction)}% of its curl. ${advice}`,
      );
  }

  private meshAt(own = this.own()): TetrahedralMesh {
    const [points, vorticity] = [own.slice(0, own.length / 2), own.slice(own.length / 2)];
    const isKnown = this.latest?.points.every((x, i) => x === points[i]);
    const tetrahedra = isKnown && this.latest ? this.latest.tetrahedra : delaunayTetrahedra(points);
    return (this.latest = { points, vorticity, tetrahedra });
  }
}
