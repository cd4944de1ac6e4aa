import { withRoom } from '../numerics/arrays.js';

/** Each vertex's neighbours, in buffers that are reused. A vertex on the boundary misses the last of its own. */
export class Neighbors {
  /** Those of vertex v are list[starts[v]] up to, and without, list[starts[v + 1]]. */
  starts: Int32Array = new Int32Array(0);
  list: Int32Array = new Int32Array(0);

  joins(a: number, b: number): boolean {
    for (let n = this.starts[a]; n < this.starts[a + 1]; n++) if (this.list[n] === b) return true;
    return false;
  }

  update(triangles: Uint32Array, vertexCount: number): this {
    const starts = (this.starts = withRoom(this.starts, vertexCount + 2).fill(0));
    const list = (this.list = withRoom(this.list, triangles.length));
    for (let e = 0; e < triangles.length; e++) starts[triangles[e] + 2]++;
    for (let v = 2; v <= vertexCount; v++) starts[v] += starts[v - 1];
    for (let e = 0; e < triangles.length; e += 3) {
      const a = triangles[e],
        b = triangles[e + 1],
        c = triangles[e + 2];
      list[starts[a + 1]++] = b;
      list[starts[b + 1]++] = c;
      list[starts[c + 1]++] = a;
    }
    return this;
  }
}
