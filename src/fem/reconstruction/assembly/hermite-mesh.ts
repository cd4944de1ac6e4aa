// A mesh whose vertices have values and gradients, with its connectivity. Half-edge e runs from corner e to the next.
import {
  add,
  complex,
  get,
  getIndex,
  getReal,
  nearestImage,
  putIndex,
  scale,
} from '../../../wasm/assembly/complex';

@unmanaged
export class HermiteMesh {
  /** The periods and their reciprocals; 0 along an axis that has none. */
  period: v128;
  overPeriod: v128;
  points: usize;
  values: usize;
  gradientX: usize;
  gradientY: usize;
  /** The largest change of ω from each vertex to a neighbour. */
  ranges: usize;
  /** Where triangles are stretched, the μ of metric.ts in which those at each vertex are round, as they stand; otherwise 0. */
  starMetrics: usize;
  triangles: usize;
  /** The half-edges that leave vertex v are stars[starts[v]] up to stars[starts[v + 1]]. */
  starts: usize;
  stars: usize;
  /** The vertex at which each of those ends. */
  ends: usize;
  /** For each half-edge, the one that runs the other way, or −1. */
  twins: usize;
  /** Seven a triangle, as the FMM takes them. */
  bubbles: usize;
  /** The estimated interpolation error on each triangle. */
  errors: usize;
  /** Room for the work of middle-bubble.ts: an `OwnFit` a triangle, and two numbers a vertex. */
  ownFits: usize;
  pooled: usize;
  outlierThreshold: f64;

  point(vertex: i32): v128 {
    return get(this.points, vertex);
  }

  /** The vertex's image that is nearest to a place. */
  pointNear(vertex: i32, place: v128): v128 {
    return nearestImage(this.point(vertex), place, this.period, this.overPeriod);
  }

  /** The vector from a place to the vertex's nearest image. */
  offset(place: v128, vertex: i32): v128 {
    return f64x2.sub(this.pointNear(vertex, place), place);
  }

  side(a: i32, b: i32): v128 {
    return this.offset(this.point(a), b);
  }

  value(vertex: i32): f64 {
    return getReal(this.values, vertex);
  }

  gradient(vertex: i32): v128 {
    return complex(getReal(this.gradientX, vertex), getReal(this.gradientY, vertex));
  }

  metric(vertex: i32): v128 {
    return this.starMetrics ? get(this.starMetrics, vertex) : f64x2.splat(0);
  }

  metricOf(triangle: i32): v128 {
    return this.meanOn(triangle, this.starMetrics);
  }

  /** The mean of the metrics at a triangle's vertices, or zero if there are no metrics. */
  meanOn(triangle: i32, metrics: usize): v128 {
    if (!metrics) return f64x2.splat(0);
    const first = 3 * triangle;
    const sum = add(get(metrics, this.corner(first)), get(metrics, this.corner(first + 1)));
    return scale(add(sum, get(metrics, this.corner(first + 2))), 1.0 / 3);
  }

  corner(edge: i32): i32 {
    return getIndex(this.triangles, edge);
  }

  twin(edge: i32): i32 {
    return getIndex(this.twins, edge);
  }

  starStart(vertex: i32): i32 {
    return getIndex(this.starts, vertex);
  }

  end(index: i32): i32 {
    return getIndex(this.ends, index);
  }

  starEdge(index: i32): i32 {
    return getIndex(this.stars, index);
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
export function listStars(mesh: HermiteMesh, vertices: i32, edges: i32): void {
  const starts = mesh.starts;
  memory.fill(starts, 0, usize(vertices + 2) << 2);
  for (let e = 0; e < edges; e++)
    putIndex(starts, mesh.corner(e) + 2, getIndex(starts, mesh.corner(e) + 2) + 1);
  for (let v = 2; v <= vertices; v++) putIndex(starts, v, getIndex(starts, v) + getIndex(starts, v - 1));
  for (let e = 0; e < edges; e += 3) {
    const a = mesh.corner(e),
      b = mesh.corner(e + 1),
      c = mesh.corner(e + 2);
    addStarEdge(mesh, e, a, b);
    addStarEdge(mesh, e + 1, b, c);
    addStarEdge(mesh, e + 2, c, a);
  }
}

function addStarEdge(mesh: HermiteMesh, edge: i32, start: i32, end: i32): void {
  const place = getIndex(mesh.starts, start + 1);
  putIndex(mesh.stars, place, edge);
  putIndex(mesh.ends, place, end);
  putIndex(mesh.starts, start + 1, place + 1);
}

/** Eight edges of a star are searched at once, without a branch that could fail. `ends` has room for as many past its last. */
const SEARCHED = 8;

/** The half-edge from `from` that ends at `to`, or −1. */
function edgeBetween(mesh: HermiteMesh, from: i32, to: i32): i32 {
  const wanted = i32x4.splat(to);
  for (let n = mesh.starStart(from), end = mesh.starStart(from + 1); n < end; n += SEARCHED) {
    const ends = mesh.ends + (usize(n) << 2);
    const matches =
      i32x4.bitmask(i32x4.eq(v128.load(ends), wanted)) |
      (i32x4.bitmask(i32x4.eq(v128.load(ends, 16), wanted)) << 4);
    const found = n + ctz(matches);
    if (matches && found < end) return mesh.starEdge(found);
  }
  return -1;
}

/** The hub of a fan has too many edges to search for each of them. */
const HUB_DEGREE = 64;

/** Sets the twin of the half-edge from a to b. */
export function findTwin(mesh: HermiteMesh, edge: i32, a: i32, b: i32): void {
  let twin = -1;
  if (mesh.starStart(b + 1) - mesh.starStart(b) <= HUB_DEGREE) twin = edgeBetween(mesh, b, a);
  else {
    for (let n = mesh.starStart(a), end = mesh.starStart(a + 1); n < end; n++)
      if (mesh.corner(previous(mesh.starEdge(n))) === b) twin = previous(mesh.starEdge(n));
  }
  putIndex(mesh.twins, edge, twin);
}
