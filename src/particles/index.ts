/**
 * Particle methods on the library's own time loop: blobs, locally corrected quadrature and sheets in the plane,
 * and sheets and blobs in space and on the sphere.
 *
 * @module trivortex/particles
 */
export {
  bealeMajda,
  besselKernel,
  hald,
  krasny,
  nordmark,
  pointVortex,
  type BealeMajdaForm,
  type BlobKernel,
} from './blobs/kernels.js';
export { BlobSimulation, type BlobOptions, type RezoneOptions } from './blobs/simulation.js';
export { blobVelocity } from './blobs/sums.js';
export { Blob3dSimulation, type Blob3dOptions } from './space/blob-simulation.js';
export {
  vortexRing,
  type Blobs3d,
  type RingOptions,
  latitudeSheet,
  type LatitudeOptions,
  discSheet,
  type DiscOptions,
  type SpacePlacement,
} from './space/shapes.js';
export { cubature, type Cubature, type CubatureOptions } from './quadrature/cubature.js';
export { DesingularizedSimulation, type DesingularizedOptions } from './blobs/desingularized-simulation.js';
export type { PlaneParticleFlow } from './plane-flow.js';
export { adaptiveRandomGrid, type RandomGridOptions } from './quadrature/random-grid.js';
export { QuadratureSimulation, type QuadratureOptions } from './quadrature/simulation.js';
export {
  interpolateScattered,
  singularRule,
  smoothRule,
  type Rule,
  type RuleOptions,
  type SingularRuleOptions,
} from './quadrature/rules.js';
export { SheetSimulation, type SheetOptions } from './sheets/simulation.js';
export { ellipticWing, fuselageFlap, type WingOptions } from './sheets/wings.js';
export type { VortexSheet } from './sheets/sheet.js';
export type { SpaceGeometry, SpaceParticleFlow } from './space/space-flow.js';
export { SphereSimulation, type SphereOptions } from './space/sphere-simulation.js';
export { SurfaceSimulation, type SurfaceOptions } from './space/surface-simulation.js';
export type { VortexSurface } from './space/surface.js';
