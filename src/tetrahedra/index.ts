/**
 * The triangulated vortex method in space: vorticity that is linear on Delaunay tetrahedra. It is inviscid, and has no
 * walls. Points and vectors interleave x, y and z.
 *
 * @module trivortex/tetrahedra
 */
export { tetrahedralVelocity } from './velocity.js';
export { TetrahedralSimulation, type TetrahedralGeometry, type TetrahedralOptions } from './simulation.js';
