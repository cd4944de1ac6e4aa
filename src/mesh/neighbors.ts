/** Each vertex's neighbours. A vertex on the boundary lacks the last of its own. */
export class Neighbors {
  /** The neighbours of vertex v are list[starts[v]] up to, but not including, list[starts[v + 1]]. */
  readonly starts: Int32Array;
  readonly list: Int32Array;

  constructor(triangles: Uint32Array, vertexCount: number) {
    const starts = (this.starts = new Int32Array(vertexCount + 2));
    const list = (this.list = new Int32Array(triangles.length));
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
  }

  /** Whether they close a ring round the vertex, as they do not on the boundary. */
  surround(vertex: number): boolean {
    for (let n = this.starts[vertex]; n < this.starts[vertex + 1]; n++)
      if (!this.joins(this.list[n], vertex)) return false;
    return true;
  }

  joins(a: number, b: number): boolean {
    for (let n = this.starts[a]; n < this.starts[a + 1]; n++) if (this.list[n] === b) return true;
    return false;
  }
}
