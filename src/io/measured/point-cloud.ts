// The triangles of points that come without cells.
import { orientation } from '../../geometry/predicates.js';
import { trianglesWhere } from '../../mesh/generation/masking.js';
import { pointsAt, triangleArea } from '../../mesh/mesh.js';
import { provenTriangles, seedTriangle } from '../../mesh/triangulation/delaunay-build.js';
import { Delaunay } from '../../mesh/triangulation/delaunay.js';
import { GridPlaces, type CompletedGrid } from './grid-gaps.js';
import { gridIndicesOf } from './grid-indices.js';
import { findVoids } from './voids.js';

/** Breaks the tie between the diagonals of a grid's cells all one way, which makes the curl second order. */
const SHEAR = 0.005;
/** A grid's own cells are Delaunay, and quick to list. A smaller grid gets the very diagonals of `meshFromPoints`. */
const LARGE_GRID = 100_000;
/** Voids get a warning if they exceed this fraction of the area. The slivers along a curved grid's sides are less. */
const NOTABLE_VOIDS = 1e-3;

export interface JoinedPoints extends CompletedGrid {
  warning?: string;
}

export class PointCloud {
  /** @param representative For each point, the copy of it that is to be used, if any point has a copy. */
  constructor(
    private readonly points: Float64Array,
    private readonly representative: Int32Array | undefined,
    private readonly isForCurl: boolean,
  ) {}

  triangles(hasHoles: boolean): JoinedPoints {
    const { points } = this;
    const indices = gridIndicesOf(points);
    const places = indices && new GridPlaces(points, indices);
    if (places?.isFull && (this.isForCurl || points.length / 2 > LARGE_GRID))
      return { missing: [], triangles: places.cells() };
    const triangles = this.delaunay();
    if (!hasHoles) return { missing: [], triangles };
    const grid = places?.completed(triangles);
    if (!grid) return this.withoutVoids(triangles);
    if (grid.missing.length === 0) return grid;
    return { ...grid, warning: 'its grid has gaps, where points are missing. They were left out as holes.' };
  }

  delaunay(isLeftOut?: Uint8Array): Uint32Array {
    const { points, representative, isForCurl } = this;
    const isChosen = (i: number): boolean => (representative?.[i] ?? i) === i && !isLeftOut?.[i];
    const chosen =
      (representative || isLeftOut) && new Uint32Array(points.length / 2).map((_, i) => i).filter(isChosen);
    const places = chosen ? pointsAt(points, chosen) : points;
    seedTriangle(places);
    const sheared = isForCurl
      ? places.map((value, k) => (k & 1 ? value : value + SHEAR * places[k + 1]))
      : places;
    const found = provenTriangles(sheared) ?? new Delaunay().build(sheared).triangles();
    const triangles = chosen ? found.map((vertex) => chosen[vertex]) : found;
    if (!isForCurl) return triangles;
    return trianglesWhere(
      triangles,
      (t) => orientation(points, triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2]) > 0,
    );
  }

  private withoutVoids(triangles: Uint32Array): JoinedPoints {
    const isVoid = findVoids(this.points, triangles);
    if (!isVoid.includes(1)) return { missing: [], triangles };
    const areas = [0, 0];
    for (let t = 0; t < isVoid.length; t++) areas[isVoid[t]] += triangleArea(this.points, triangles, t);
    const fraction = areas[1] / (areas[0] + areas[1]);
    const warning = `its grid has gaps, ${Number((100 * fraction).toPrecision(2))}% of the area that it spans. They were left out as holes.`;
    return {
      missing: [],
      triangles: trianglesWhere(triangles, (t) => !isVoid[t]),
      warning: fraction > NOTABLE_VOIDS ? warning : undefined,
    };
  }
}
