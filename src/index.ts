/**
 * The triangulated vortex method: fields, meshes, velocity, simulation and diagnostics.
 * It runs in Node and in browsers.
 *
 * @module trivortex
 */
export { lyapunovExponents, type LyapunovOptions } from './analysis/lyapunov.js';
export { measureOscillation, type Oscillation, type OscillationOptions } from './analysis/oscillation.js';
export { sampleFlow, type Quantity } from './analysis/quantities.js';
export { energySpectrum, type Spectrum, type SpectrumOptions } from './analysis/spectrum.js';
export { findVortices, type Vortex, type VortexSearchOptions } from './analysis/vortices.js';
export { convergenceStudy, type Convergence } from './diagnostics/convergence.js';
export {
  difference,
  velocityError,
  vorticityError,
  type Difference,
  type FlowState,
  type Nodes,
  type Norms,
} from './diagnostics/errors.js';
export type { Invariants } from './diagnostics/invariants.js';
export { lambDipole, type DipoleOptions } from './fields/dipole.js';
export {
  place,
  type ExactField,
  type PeriodicField,
  type Feature,
  type Field,
  type PlaceOptions,
} from './fields/field.js';
export { modon, type ModonOptions } from './fields/modon.js';
export { randomVorticity, type RandomVorticityOptions } from './fields/random.js';
export { shearLayer, stuartVortices, type ShearLayerOptions, type StuartOptions } from './fields/shear.js';
export { superpose } from './fields/superpose.js';
export { kirchhoff, type EllipseOptions } from './fields/kirchhoff.js';
export {
  gaussian,
  lambOseen,
  perlman,
  polynomialVortex,
  rankine,
  signChangingVortex,
  type VortexOptions,
} from './fields/radial.js';
export type { Bounds } from './geometry/bounds.js';
export { gridPoints, type Grid } from './geometry/grid.js';
export type { Period } from './geometry/periodicity.js';
export type { Placement } from './geometry/placement.js';
export { adaptiveMesh, type AdaptiveMeshOptions } from './mesh/generation/adaptive.js';
export { fenceMesh } from './mesh/generation/fence.js';
export { meshFromPoints } from './mesh/generation/from-points.js';
export {
  randomMesh,
  uniformMesh,
  type RandomMeshOptions,
  type UniformMeshOptions,
} from './mesh/generation/lattice.js';
export type { Mesh } from './mesh/mesh.js';
export type { Regrid, RegridCounts } from './mesh/triangulation/regrid.js';
export { meshQuality, type MeshQuality } from './mesh/quality.js';
export type { RemeshOptions } from './adapt/options.js';
export { sampleVorticity } from './mesh/sample.js';
export type { IntegratorName } from './numerics/integrators.js';
export type { ContourOptions } from './patches/contour.js';
export { ellipsePatch, polygonPatch, type EllipsePatchOptions, type Patch } from './patches/patch.js';
export type { Additions } from './simulation/setup/additions.js';
export type { Balances } from './simulation/balances/balances.js';
export type { FieldOperator, OperatorStep } from './simulation/fem/field-operator.js';
export { Flow, type FlowOptions } from './simulation/flow.js';
export type { SimulationOptions } from './simulation/setup/options.js';
export type { Scalar } from './simulation/scalars/scalars.js';
export { Simulation } from './simulation/simulation.js';
export type { FlowPoint, Forcing } from './terms/forcing.js';
export { velocity, type VelocityOptions } from './summation/biot-savart/velocity.js';
export type { Load, ScalarFlux, WallLoads } from './bodies/loads/loads.js';
export {
  circleWall,
  ellipseWall,
  flatWall,
  nacaWall,
  plateWall,
  rectangleWall,
  type CircleWallOptions,
  type EllipseWallOptions,
  type FlatWallOptions,
  type NacaWallOptions,
  type PlateWallOptions,
  type RectangleWallOptions,
  type WallOptions,
} from './bodies/geometry/shapes.js';
export type { Spring, Wall, WallBehavior, WallMotion } from './bodies/geometry/wall.js';
export type { Pose } from './bodies/motion/rigid.js';
export type { AccuracyOptions, SumOptions } from './wasm/sum-options.js';
