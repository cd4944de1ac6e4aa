import type { RemeshOptions } from '../../adapt/options.js';
import type { Wall } from '../../bodies/geometry/wall.js';
import type { Space } from '../../fem/space/space.js';
import type { Field } from '../../fields/field.js';
import type { Period } from '../../geometry/periodicity.js';
import type { Mesh } from '../../mesh/mesh.js';
import type { Regrid } from '../../mesh/triangulation/regrid.js';
import type { ContourOptions } from '../../patches/contour.js';
import type { Patch } from '../../patches/patch.js';
import type { Forcing } from '../../terms/forcing.js';
import type { FieldOperator } from '../fem/field-operator.js';
import { flowOptionNames, type FlowOptions } from '../flow.js';
import type { Scalar } from '../scalars/scalars.js';

/** Options of a {@link Simulation}. With only a mesh, it is the method of Russo & Strain. */
export interface SimulationOptions extends FlowOptions {
  /** The first vorticity, in place of `mesh`. It is meshed to the `accuracy`. */
  field?: Field;
  /**
   * The velocity error after two turns of the strongest vortex, relative to the largest speed, from 1e-6 to 0.1. It
   * defaults to 1e-3 if there is a `field` or a no-slip wall, or if there is no `mesh` but `scalars`, `forcing` or a
   * moving wall. It chooses the mesh, the boundary layers, `order`, `remesh`, `contours`, each step and `tolerance`,
   * unless they are given.
   */
  accuracy?: number;
  /** The first vorticity, on a mesh of your own. Its vertices move with the fluid and keep their values. */
  mesh?: Mesh;
  /**
   * A finite-element space, which with `coefficients` gives the first mesh. The flow takes its `order` from the
   * space's elements, and takes the space's `period`.
   */
  space?: Space;
  /**
   * The first vorticity in that space, or several fields by name. A scalar among them still needs its entry in `scalars`, whose
   * `initial` then tells only what it is far away. The solver keeps the values and gradients, and fits each triangle's own unknown to them.
   */
  coefficients?: ArrayLike<number> | Readonly<Record<string, ArrayLike<number>>>;
  /** Sharp regions of uniform vorticity, which add to the mesh's. */
  patches?: readonly Patch[];
  /** The order of accuracy in space on smooth vorticity. At 4 the vertices also carry ∇ω. Default 2, or 4 with `accuracy`. */
  order?: 2 | 3 | 4;
  /**
   * How vertices are inserted and removed after each step. Without it or `accuracy`, the set of vertices is fixed.
   * With `accuracy`, its `tolerance` may be left out, and `false` turns it off.
   */
  remesh?: Partial<RemeshOptions> | false;
  /**
   * Whether to restore the circulation that remeshing, diffusion and the renewal of contours lose. Default true.
   * `balances().restored` tells how much that was.
   */
  conserve?: boolean;
  /** The kinematic viscosity ν. Default 0. The mesh grows as its vorticity spreads. */
  viscosity?: number;
  /** Bodies and containers, which may move, and walls that span a period. The fluid slips along them, unless they have `noSlip`. */
  walls?: readonly Wall[];
  /** The velocity far away, or a function that gives it at the time t. In a periodic flow it is the mean velocity, which in a channel fixes the flux. Default `[0, 0]`, but a channel is then left to its `pressureGradient`. */
  freestream?: ArrayLike<number> | ((t: number) => ArrayLike<number>);
  /**
   * Source terms of your own, each under the name of its field: `'vorticity'` or a scalar's name. Each adds to the
   * rate of its field along the fluid's paths.
   */
  forcing?: Readonly<Record<string, Forcing>>;
  /**
   * Operators of your own, which act before and after each motion of the mesh. Each is under the name of its field:
   * `'vorticity'` or a scalar's name. What they do to the vorticity is booked in the balances.
   */
  operators?: Readonly<Record<string, FieldOperator>>;
  /** The rate of a linear drag, such as a bottom's friction: Dω/Dt gains −drag·ω. Default 0. */
  drag?: number;
  /**
   * The Rossby radius R of the quasi-geostrophic model. The flow's vorticity ω is then the potential vorticity −∇²ψ + ψ/R², without
   * beta·y, and viscosity and drag act on that. A stream only carries the flow. Default: none, as if R were infinite.
   */
  deformationRadius?: number;
  /**
   * The gradient along y of the Coriolis parameter: Dω/Dt gains −beta·v, where v leaves out the free stream. In the
   * open plane it needs a `deformationRadius`. Default 0.
   */
  beta?: number;
  /**
   * The acceleration of gravity. It gives each free wall its weight, less that of the fluid which they displace. Loads
   * and pressure leave out the hydrostatic part.
   */
  gravity?: ArrayLike<number>;
  /**
   * The lengths after which the flow repeats: along x, or along x and y. The cell starts at the lower left corner of
   * the field or the mesh, or else at the origin. Walls take a period along x alone.
   */
  period?: Period;
  /** The mean ∂p/∂x in a channel, divided by the density. A negative one drives the fluid toward +x. Default 0. */
  pressureGradient?: number;
  /** Scalars by name, such as dyes or a temperature. Remeshing resolves them too. */
  scalars?: Readonly<Record<string, Scalar>>;
  /** The resolution of the patches' contours. */
  contours?: ContourOptions;
  /** When the mesh is made Delaunay again. Default `'always'`. The other choices exist for comparison. */
  regrid?: Regrid;
}

export const simulationOptionNames = [
  'field',
  'accuracy',
  'mesh',
  'space',
  'coefficients',
  'patches',
  'order',
  'remesh',
  'conserve',
  'viscosity',
  'walls',
  'freestream',
  'forcing',
  'operators',
  'drag',
  'deformationRadius',
  'beta',
  'gravity',
  'period',
  'pressureGradient',
  'scalars',
  'contours',
  'regrid',
  ...flowOptionNames,
] as const;

export const fixedSimulationOptions = {
  owner: 'Simulation',
  names: simulationOptionNames,
  restart:
    'make a new Simulation({ mesh: flow.mesh, walls: flow.walls, … }) with it and the other options. Its time starts at 0. For more vorticity or tracers, use flow.add.',
};
