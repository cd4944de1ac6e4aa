// Values and gradients at the vertices, and the piecewise cubic through them, in the kernels' memory.
import { BUBBLES } from '../../mesh/cubics/cubic-mesh.js';
import type { FieldMesh, Gradient } from '../../mesh/nodal-field.js';
import type { Connectivity } from '../../mesh/walk.js';
import { openWorkspace } from '../../summation/fmm/kernels.js';
import type { Exports, Pointer } from '../../wasm/module.js';
import type { Workspace } from '../../wasm/workspace.js';
import { periodsOf, type Kernels, type TaskName } from './kernels.js';

export interface HermiteMesh extends FieldMesh {
  gradient: Gradient;
  /** What is known already of these triangles. */
  known?: Known;
}

/** All that the kernels find out about a field. */
export interface Cubics {
  /** The stars and the twins, as the kernels hold them. */
  connectivity: Int32Array;
  /** The gradient after limiting. */
  gradient: Gradient;
  ranges: Float64Array;
  bubbles: Float64Array;
  /** There are none if the middle bubbles have been carried over. */
  errors?: Float64Array;
}

/**
 * Cubics on the same triangles, and how their field is related to the one at hand. One that is close has been moved or changed a
 * little, and takes over what the fit has added to the middle bubbles.
 */
export interface Known {
  cubics: Cubics;
  field: 'same' | 'close' | 'other';
}

/** Where a mesh stands in a workspace, which the caller may go on to use with its own kernels. */
export interface LoadedMesh<Name extends string, Own extends Exports<Name>> {
  space: Workspace<Name | TaskName, Own & Kernels & Exports<Name | TaskName>>;
  /** The kernels' `HermiteMesh`. */
  pointer: Pointer;
  /** Copies the gradient out, after limiting. */
  gradient(): Gradient;
  /** Copies all out. The bubbles go into the storage, if there is any. */
  cubics(storage?: Float64Array): Cubics;
  starts: Pointer;
  stars: Pointer;
  twins: Pointer;
  /** Two numbers a vertex, free for other use. */
  pooled: Pointer;
}

/** Copies a mesh into the emptied workspace, and works out what is not known of its connectivity, its bubbles and their errors. */
export function loadHermite<Name extends string = never, Own extends Exports<Name> = Exports<Name>>(
  mesh: HermiteMesh,
  threads?: number,
): LoadedMesh<Name, Own> {
  const [count, edges, triangles] = [mesh.vorticity.length, mesh.triangles.length, mesh.triangles.length / 3];
  const { cubics: known, field } = mesh.known ?? {};
  const same = field === 'same' ? known : undefined;
  const space: LoadedMesh<Name, Own>['space'] = openWorkspace(count + triangles, threads);
  const { kernels } = space;
  const pointer = space.allocate(kernels.hermiteMeshBytes.value);
  const [points, values, byX, byY] = [mesh.points, mesh.vorticity, ...(same ?? mesh).gradient].map((array) =>
    space.copyReals(array),
  );
  // The search for twins reads up to eight ends past the last.
  const words = count + 2 + 3 * edges + 8;
  const starts = space.allocate(4 * words);
  const [stars, twins, ends] = [0, 1, 2].map((k) => starts + 4 * (count + 2 + k * edges));
  const [ranges, bubbles, errors, pooled] = [count, BUBBLES * triangles, triangles, 2 * count].map((length) =>
    space.allocate(8 * length),
  );
  // The fits go by the shapes that the triangles have, not by the metrics that their flips aim for.
  const starMetrics = mesh.metrics && field !== 'close' ? space.allocate(16 * count) : 0;
  kernels.setNodalData(
    pointer,
    points,
    values,
    byX,
    byY,
    ranges,
    starMetrics,
    space.copyReals(periodsOf(mesh.periodicity)),
  );
  kernels.setTriangles(pointer, space.copyIndices(mesh.triangles), starts, stars, twins, bubbles, errors);
  kernels.setWork(pointer, ends, space.allocate(kernels.ownFitBytes.value * triangles), pooled);

  if (known) space.integers(starts, words).set(known.connectivity);
  else {
    kernels.listStars(pointer, count, edges);
    space.runOver('findTwins', triangles, pointer);
  }
  if (starMetrics) space.runOver('measureStars', count, pointer);
  if (known && (same || field === 'close')) space.reals(bubbles, BUBBLES * triangles).set(known.bubbles);
  if (same) {
    space.reals(ranges, count).set(same.ranges);
    space.reals(errors, triangles).set(same.errors ?? []);
  } else {
    space.runOver('limitGradients', count, pointer);
    space.runOver(field === 'close' ? 'reshapeEdges' : 'shapeEdges', triangles, pointer);
  }
  if (!same && field !== 'close') {
    space.runOver('fitTriangles', triangles, pointer);
    space.runOver('poolAtVertices', count, pointer);
    kernels.setOutlierThreshold(pointer, triangles);
    space.runOver('finishTriangles', triangles, pointer);
  }

  const gradient = (): Gradient => [space.reals(byX, count).slice(), space.reals(byY, count).slice()];
  const cubics = (storage: Float64Array = new Float64Array(BUBBLES * triangles)): Cubics => {
    storage.set(space.reals(bubbles, BUBBLES * triangles));
    return {
      connectivity: known?.connectivity ?? space.integers(starts, words).slice(),
      gradient: gradient(),
      ranges: space.reals(ranges, count).slice(),
      bubbles: storage,
      errors:
        field === 'close' || (same && !same.errors) ? undefined : space.reals(errors, triangles).slice(),
    };
  };
  return { space, pointer, gradient, cubics, starts, stars, twins, pooled };
}

/** Views of the cubics' connectivity. */
export function connectivityOf({ connectivity, ranges, bubbles }: Cubics): Connectivity {
  const [first, edges] = [ranges.length + 2, (3 * bubbles.length) / BUBBLES];
  return {
    starts: connectivity.subarray(0, first),
    stars: connectivity.subarray(first, first + edges),
    twins: connectivity.subarray(first + edges, first + 2 * edges),
  };
}

/** Moves each gradient toward the one that its neighbours imply, by a fraction that may differ between vertices. */
export function relaxedGradients(
  mesh: HermiteMesh,
  fractionAt: (vertex: number) => number,
  threads?: number,
): Gradient {
  const count = mesh.vorticity.length;
  const { space, pointer, pooled } = loadHermite(mesh, threads);
  space.runOver('implyGradients', count, pointer);
  const implied = space.reals(pooled, 2 * count);
  const [byX, byY] = mesh.gradient.map((values, k) =>
    values.map((value, v) => value + (fractionAt(v) * (implied[2 * v + k] - value) || 0)),
  );
  return [byX, byY];
}
