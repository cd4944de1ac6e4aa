// What to tell the user about a drift that the time step does not explain.
import { next } from '../../mesh/halfedges.js';
import type { Triangulation } from '../../mesh/triangulation/triangulation.js';
import { largestMagnitude } from '../../numerics/arrays.js';
import { isBuoyant } from '../forcing/terms.js';
import type { Settings } from '../setup/settings.js';
import type { State } from '../state.js';

/** The tail of a vortex that only passes a wall stays below this fraction of the peak. */
const PRESSED_ON_WALL = 0.1;
/** Each step removes some vertices, so a mesh at its limit may be a little short of it. */
const NEARLY_FULL = 0.9;

export function causeOfDrift({ mesh, patches }: State, settings: Settings): string {
  if (mesh.count === 0 && patches.isEmpty)
    return 'the steps or the panels do not resolve the motion. Use a smaller value of accuracy or dt, or more nodes.';
  if (mesh.count === 0) return `the contours no longer resolve the flow. ${remedyFor(mesh, settings)}`;
  if (settings.remesh && settings.viscosity === 0 && isPressedOnWall(mesh))
    return `the flow has pressed vorticity into a layer on a wall that is too thin for the mesh. A finer mesh only delays that. Add viscosity${isBuoyant(settings) ? '' : ', or give the vortex as a patch'}.`;
  return `the mesh no longer resolves the flow. ${remedyFor(mesh, settings)}`;
}

export function remedyFor(mesh: Triangulation, { accuracy, remesh, regrid }: Settings): string {
  const option = mesh.count > 0 ? 'remesh.tolerance' : 'contours.tolerance';
  if (mesh.count > 0 && regrid !== 'always') return "Use regrid: 'always' with remesh, or a finer mesh.";
  if (mesh.count > 0 && !remesh) return 'Use remesh, or a finer mesh.';
  if (remesh && mesh.count > NEARLY_FULL * remesh.maxVertices) return 'Use a larger remesh.maxVertices.';
  if (accuracy) return `Use a smaller value of accuracy, or a smaller ${option} if you have set one.`;
  return mesh.count > 0 ? `Use a smaller ${option}, and a finer mesh.` : `Use a smaller ${option}.`;
}

/** Whether strong vorticity is in a triangle with a wall node. */
function isPressedOnWall({ triangles, vorticity, wallNodes: [first, end] }: Triangulation): boolean {
  const strong = PRESSED_ON_WALL * largestMagnitude(vorticity);
  return triangles.some(
    (vertex, e) => vertex >= first && vertex < end && Math.abs(vorticity[triangles[next(e)]]) > strong,
  );
}
