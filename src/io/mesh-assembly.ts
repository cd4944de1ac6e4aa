// Turns what a reader has found into a mesh: triangles, holes, and the vorticity at the vertices.
import { coincide } from '../geometry/predicates.js';
import { firstCoincident } from '../mesh/generation/coincident.js';
import { counterClockwise } from '../mesh/generation/from-points.js';
import { trianglesWhere, withHoles, withoutMasked } from '../mesh/generation/masking.js';
import { pointsAt, unusedPoints, type Mesh } from '../mesh/mesh.js';
import { interpolantOf } from '../mesh/sample.js';
import { concatenate, largestMagnitude } from '../numerics/arrays.js';
import { triangulated, type CellList } from './cells.js';
import { counted } from './files/file-error.js';
import { curlOf, extendedToVertices, nodalMeans } from './measured/curl.js';
import { PointCloud, type JoinedPoints } from './measured/point-cloud.js';
import { maskZeroVectors, unmaskRepaired, type Mask } from './measured/validity.js';
import type { MeshData } from './mesh-data.js';

/** Copies of a point whose values differ by less than this fraction of the peak are one point, printed or computed twice. */
const AGREEMENT = 1e-4;

/** The values that were read: the vorticity alone, or u and v. */
export interface Measurements {
  values: Float64Array[];
  onCells: boolean;
  mask: Mask;
}

export class MeshAssembly {
  readonly warnings: string[] = [];
  private readonly points: Float64Array;
  /** For each point, the first point that is in the same place. */
  private readonly first: Int32Array;

  constructor(
    private readonly data: MeshData,
    private readonly measured: Measurements,
    private readonly hasHoles: boolean,
  ) {
    this.points = data.points;
    this.first = firstCoincident(data.points);
  }

  /** The mesh, how many of the file's points its triangles use, and the same mesh with the file's numbering. */
  build(): { mesh: Mesh; used: number; whole: Mesh } {
    const { values, onCells, mask } = this.measured;
    const cells = this.data.cells?.count ? this.data.cells : undefined;
    if (onCells && !cells) throw new Error('its values are on cells, but it has no cells that can be used.');
    const mesh = onCells ? this.fromCells(cells as CellList) : this.fromPoints(cells);
    const unused = unusedPoints(mesh);
    const unusedOfFile = unused.filter((vertex) => vertex < this.first.length);
    const used = this.first.length - unusedOfFile.length;
    if (used < 3)
      throw new Error(`no triangle is left${mask.count > 0 ? `: ${this.describeMask()}` : ' of its cells'}.`);
    this.warnings.push(...mask.warnings);
    if (mask.count > 0)
      this.warnings.push(
        `${this.describeMask()}. They were ${this.hasHoles || onCells ? 'left out as holes' : 'bridged by the points round them'}.`,
      );
    const keepsNumbering = mask.count === 0 && !cells?.isHigherOrder && values.length === 1;
    if (keepsNumbering) this.setOnField(mesh, unusedOfFile);
    return { mesh: without(mesh, unused.slice(keepsNumbering ? unusedOfFile.length : 0)), used, whole: mesh };
  }

  private fromCells(cells: CellList): Mesh {
    const { points, first } = this;
    const { values, mask } = this.measured;
    const all = triangulated(points, cells, first);
    const triangles = counterClockwise(
      points,
      trianglesWhere(all.triangles, (t) => !mask.isMasked[all.rows[t]]).map((vertex) => first[vertex]),
    );
    const rows = all.rows.filter((row) => !mask.isMasked[row]);
    const geometry = { points, triangles };
    if (values.length === 1)
      return { ...geometry, vorticity: nodalMeans(geometry, (t) => values[0][rows[t]]) };
    const [u, v] = values.map((component) => extendedToVertices(geometry, rows, component));
    return { ...geometry, vorticity: curlOf(geometry, u, v) };
  }

  private fromPoints(cells?: CellList): Mesh {
    const { values, mask } = this.measured;
    const representative = this.representatives(cells !== undefined);
    const cloud = new PointCloud(this.points, representative, values.length === 2);
    const grid: JoinedPoints = cells
      ? {
          missing: [],
          triangles: counterClockwise(this.points, triangulated(this.points, cells, this.first).triangles),
        }
      : cloud.triangles(this.hasHoles);
    if (grid.warning) this.warnings.push(grid.warning);
    const triangles = representative
      ? grid.triangles.map((vertex) => representative[vertex] ?? vertex)
      : grid.triangles;
    const points = grid.missing.length > 0 ? concatenate([this.points, grid.missing]) : this.points;
    unmaskRepaired(mask, triangles, values);
    if (this.data.zeroIsMissing && values.length === 2) maskZeroVectors(mask, triangles, values);
    // What no cell uses needs no value.
    for (const vertex of mask.count > 0 ? unusedPoints({ points, triangles }) : []) {
      mask.count -= mask.isMasked[vertex] ?? 0;
      mask.isMasked[vertex] = 0;
    }
    const meshOn = (chosen: Uint32Array): Mesh => ({
      points,
      triangles: chosen,
      vorticity:
        values.length === 1 ? values[0] : curlOf({ points, triangles: chosen }, values[0], values[1]),
    });
    if (mask.count + grid.missing.length === 0) return meshOn(triangles);
    if (!this.hasHoles) return meshOn(cloud.delaunay(mask.isMasked));

    const isMasked = new Uint8Array(points.length / 2).fill(1);
    isMasked.set(mask.isMasked);
    const valid = meshOn(withoutMasked(triangles, isMasked));
    // A vector in no triangle of valid ones has no curl.
    if (values.length === 2) for (const vertex of unusedPoints(valid)) isMasked[vertex] = 1;
    const vorticity = new Float64Array(isMasked.length);
    vorticity.set(valid.vorticity);
    return withHoles({ points, vorticity, triangles }, isMasked);
  }

  /**
   * For each point, the copy of it that the triangles are to use; nothing if no point has a copy. Pieces whose vorticity
   * jumps at their seam stay apart.
   */
  private representatives(hasCells: boolean): Int32Array | undefined {
    const { points, first } = this;
    const { values, mask } = this.measured;
    if (first.every((kept, i) => kept === i)) return undefined;
    const slack =
      AGREEMENT *
      Math.max(...values.map((column) => largestMagnitude(column.filter((_, i) => !mask.isMasked[i]))));
    return first.map((kept, i) => {
      if (hasCells && mask.isMasked[kept]) return i;
      const other = values.find((column) => Math.abs(column[i] - column[kept]) > slack);
      if (!other || mask.isMasked[i] || mask.isMasked[kept] || (hasCells && values.length === 2)) return kept;
      if (hasCells || (values.length === 1 && !coincide(points, i, kept))) return i;
      const { lineOf } = this.data;
      const which = lineOf
        ? `the points on lines ${lineOf(kept)} and ${lineOf(i)}`
        : `points ${kept} and ${i}`;
      throw new Error(
        `${which} coincide at (${points[2 * i]}, ${points[2 * i + 1]}) but have different ${values.length === 1 ? 'vorticity' : 'velocity'}, ${other[kept]} and ${other[i]}. Move or remove one of them.`,
      );
    });
  }

  /** A point that no triangle uses keeps its number, and takes the mesh's value in its place. */
  private setOnField(mesh: Mesh, unused: number[]): void {
    const { points, vorticity } = mesh;
    const isUnused = new Set(unused);
    const orphans = unused.filter((i) => isUnused.has(this.first[i]));
    interpolantOf(mesh)(pointsAt(points, orphans)).forEach(
      (value, k) => (vorticity[orphans[k]] = value || 0),
    );
    for (const i of unused) vorticity[i] = vorticity[this.first[i]];
  }

  private describeMask(): string {
    const { mask, onCells } = this.measured;
    const causes = [...mask.causes.keys()].filter((cause) => mask.causes.get(cause));
    const line = this.data.lineOf?.(mask.isMasked.indexOf(1));
    return `${counted(mask.count)} of its ${counted(mask.isMasked.length)} ${onCells ? 'cells' : 'points'}${line ? `, from line ${line} on,` : ''} are masked by ${causes.join(' or ')}`;
  }
}

function without(mesh: Mesh, unused: number[]): Mesh {
  if (unused.length === 0) return mesh;
  const numbers = new Int32Array(mesh.vorticity.length);
  for (const vertex of unused) numbers[vertex] = -1;
  const kept = numbers.map((_, i) => i).filter((i) => numbers[i] === 0);
  kept.forEach((vertex, i) => (numbers[vertex] = i));
  return {
    points: pointsAt(mesh.points, kept),
    vorticity: Float64Array.from(kept, (vertex) => mesh.vorticity[vertex]),
    triangles: mesh.triangles.map((vertex) => numbers[vertex]),
  };
}
