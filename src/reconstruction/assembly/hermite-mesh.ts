// A mesh whose vertices have values and gradients, with its connectivity. Half-edge e runs from corner e to the next.
import { complex, get, getIndex, getReal, putIndex } from '../../wasm/assembly/complex';

@unmanaged
export class HermiteMesh {
  points: usize;
  values: usize;
  gradientX: usize;
  gradientY: usize;
  /** The largest change of ω from each vertex to a neighbour. */
  ranges: usize;
  triangles: usize;
  /** The half-edges that leave vertex v are spokes[starts[v]] up to spokes[starts[v + 1]]. */
  starts: usize;
  spokes: usize;
  /** For each half-edge, the one that runs the other way, or −1. */
  twins: usize;
  /** Seven a triangle, as the FMM takes them. */
  bubbles: usize;
  /** The estimated interpolation error on each triangle. */
  errors: usize;
  /** Room for the work of hermite.ts: a `Partial` a triangle, and two numbers a vertex. */
  partials: usize;
  pooled: usize;

  point(vertex: i32): v128 {
    return get(this.points, vertex);
  }

  value(vertex: i32): f64 {
    return getReal(this.values, vertex);
  }

  gradient(vertex: i32): v128 {
    return complex(getReal(this.gradientX, vertex), getReal(this.gradientY, vertex));
  }

  corner(edge: i32): i32 {
    return getIndex(this.triangles, edge);
  }

  twin(edge: i32): i32 {
    return getIndex(this.twins, edge);
  }

  firstSpoke(vertex: i32): i32 {
    return getIndex(this.starts, vertex);
  }

  spoke(index: i32): i32 {
    return getIndex(this.spokes, index);
  }
}

export function triangleOf(edge: i32): i32 {
  return i32(u32(edge) / 3);
}

export function next(edge: i32): i32 {
  return edge + 1 - 3 * i32(u32(edge) % 3 === 2);
}

export function previous(edge: i32): i32 {
  return edge - 1 + 3 * i32(u32(edge) % 3 === 0);
}

/** A counting sort of the half-edges by their starts. `starts` has room for two more than the vertices. */
export function listSpokes(mesh: HermiteMesh, vertices: i32, edges: i32): void {
  const starts = mesh.starts;
  memory.fill(starts, 0, usize(vertices + 2) << 2);
  for (let e = 0; e < edges; e++)
    putIndex(starts, mesh.corner(e) + 2, getIndex(starts, mesh.corner(e) + 2) + 1);
  for (let v = 2; v <= vertices; v++) putIndex(starts, v, getIndex(starts, v) + getIndex(starts, v - 1));
  for (let e = 0; e < edges; e++) {
    const place = getIndex(starts, mesh.corner(e) + 1);
    putIndex(mesh.spokes, place, e);
    putIndex(starts, mesh.corner(e) + 1, place + 1);
  }
}

/** A vertex with more spokes is a hub, and is searched only if the other end is one too. */
const HUB_DEGREE = 16;

export function findTwin(mesh: HermiteMesh, edge: i32): void {
  const a = mesh.corner(edge),
    b = mesh.corner(next(edge));
  let twin = -1;
  if (mesh.firstSpoke(b + 1) - mesh.firstSpoke(b) <= HUB_DEGREE) {
    for (let n = mesh.firstSpoke(b), end = mesh.firstSpoke(b + 1); n < end; n++)
      twin = select(mesh.spoke(n), twin, mesh.corner(next(mesh.spoke(n))) === a);
  } else {
    for (let n = mesh.firstSpoke(a), end = mesh.firstSpoke(a + 1); n < end; n++)
      if (mesh.corner(previous(mesh.spoke(n))) === b) twin = previous(mesh.spoke(n));
  }
  putIndex(mesh.twins, edge, twin);
}
