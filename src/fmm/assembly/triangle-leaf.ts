// A leaf of triangles, rearranged for exact integration: each vertex once, and each inner edge once.
import {
  complex,
  cross,
  dot,
  get,
  getIndex,
  getReal,
  larger,
  normSquared,
  put,
  putIndex,
  scale,
  sub,
  turn,
} from '../../wasm/assembly/complex';
import { LOGARITHM_ERROR } from './logarithm';
import {
  CACHE,
  CACHE_SLOTS,
  CORNERS,
  MAX_LEAF,
  Plan,
  POINT_INDICES,
  SLOT_BYTES,
  TABLES,
  VALUES,
} from './plan';
import { gatherCorners } from './triangle-moments';
import { LOG_BYTES } from './vertex-logs';

@unmanaged
export class Edge {
  /** The unit vector from its start to its end. */
  x: f64;
  y: f64;
  /** Half the derivative of ω to its left; for an inner edge, half the jump of that derivative. */
  normal: f64;
  /** Half the derivative of ω along it, and ω at its start: used on the boundary alone. */
  along: f64;
  value: f64;
  /** Byte offsets of its ends among the logarithms. */
  start: u16;
  end: u16;
}
export const EDGE_BYTES = 48;
const MOST = 3 * MAX_LEAF;

@unmanaged
export class Leaf {
  stamp: i32;
  cell: i32;
  vertexCount: i32;
  /** The inner edges come first, then those on the boundary. */
  innerCount: i32;
  edgeCount: i32;
  /** One bit for each triangle that is too steep for the edge formula. */
  slivers: u32;

  get vertices(): usize {
    return changetype<usize>(this) + 64;
  }

  edge(index: i32): Edge {
    return changetype<Edge>(changetype<usize>(this) + 64 + MOST * 16 + usize(index) * EDGE_BYTES);
  }
}

// The tables used while a leaf is built, by byte offset. A side is named by the corner that it leaves.
// The hash tables are never cleared: an entry counts only if what it points to agrees with it.
const HASH_BITS = 11;
const GRADIENTS = 0; // of each side's triangle
const VERTEX_POINTS = GRADIENTS + MOST * 16;
const KEYS = VERTEX_POINTS + MOST * 4; // of each side: start·MOST + end, or −1 if it is not to be merged
const ENDS = KEYS + 256 * 4;
const INNER = ENDS + MOST * 4; // sides, each with its twin in the next byte
const BOUNDARY = INNER + MOST * 4;
const VERTEX_BY_HASH = BOUNDARY + MOST * 4;
const SIDE_BY_KEY = VERTEX_BY_HASH + (1 << HASH_BITS);

/** The leaf's number for a corner's point, which is added if it is new. A collision only repeats a vertex. */
function localVertex(leaf: Leaf, scratch: usize, corner: i32): i32 {
  const tables = scratch + TABLES;
  const point = getIndex(scratch + POINT_INDICES, corner);
  const slot = tables + VERTEX_BY_HASH + ((u32(point) * 0x9e3779b1) >> (32 - HASH_BITS));
  const count = leaf.vertexCount;
  const entry = i32(load<u8>(slot));
  const known = i32(entry < count) & i32(getIndex(tables + VERTEX_POINTS, entry) === point);
  const vertex = count + ((entry - count) & -known);
  store<u8>(slot, vertex);
  putIndex(tables + VERTEX_POINTS, count, point);
  put(leaf.vertices, count, get(scratch + CORNERS, corner));
  leaf.vertexCount = count + 1 - known;
  return vertex;
}

function addSide(tables: usize, side: i32, start: i32, end: i32, gradient: v128, continuous: bool): void {
  put(tables + GRADIENTS, side, gradient);
  putIndex(tables + ENDS, side, start | (end << 16));
  putIndex(tables + KEYS, side, continuous ? start * MOST + end : -1);
  store<u8>(tables + SIDE_BY_KEY + start * MOST + end, side);
}

/** Numbers the vertices, and lists the sides of the triangles that suit the edge formula. Returns their count. */
function listSides(plan: Plan, leaf: Leaf, scratch: usize): i32 {
  const cell = plan.sources.cell(leaf.cell);
  const corners = scratch + CORNERS;
  const values = scratch + VALUES;
  // The edge formula multiplies the logarithms' error by |∇ω|·distance², and distances stay within 2 radii or so.
  const overSteepest = (4 * LOGARITHM_ERROR * cell.radius * cell.radius) / plan.budget;
  gatherCorners(plan, cell, scratch);
  leaf.vertexCount = leaf.slivers = 0;
  let sides = 0;
  for (let t = 0; t < cell.count; t++) {
    const toB = sub(get(corners, 3 * t + 1), get(corners, 3 * t));
    const toC = sub(get(corners, 3 * t + 2), get(corners, 3 * t));
    const doubleArea = cross(toB, toC);
    if (abs(doubleArea) < 1e-250) continue;
    let atA = getReal(values, 3 * t);
    let atB = getReal(values, 3 * t + 1);
    let atC = getReal(values, 3 * t + 2);
    let gradient = scale(turn(sub(scale(toB, atC - atA), scale(toC, atB - atA))), 1 / doubleArea);
    const thin = abs(doubleArea) < 1e-7 * larger(normSquared(toB), normSquared(toC));
    if (!plan.potential && (thin || normSquared(scale(gradient, overSteepest)) > 1)) {
      leaf.slivers |= 1 << t;
      continue;
    }
    if (thin) {
      // Taking a sliver at its mean vorticity changes Φ by less than rounding in its gradient would.
      atA = atB = atC = (atA + atB + atC) / 3;
      gradient = f64x2.splat(0);
    }
    const a = localVertex(leaf, scratch, 3 * t);
    const b = localVertex(leaf, scratch, 3 * t + 1);
    const c = localVertex(leaf, scratch, 3 * t + 2);
    addSide(scratch + TABLES, sides, a, b, gradient, !thin);
    addSide(scratch + TABLES, sides + 1, b, c, gradient, !thin);
    addSide(scratch + TABLES, sides + 2, c, a, gradient, !thin);
    v128.store(values + (usize(sides) << 3), complex(atA, atB));
    store<f64>(values + (usize(sides) << 3), atC, 16);
    sides += 3;
  }
  return sides;
}

function setEdge(leaf: Leaf, index: i32, ends: i32, gradient: v128, value: f64): void {
  const side = sub(get(leaf.vertices, ends >> 16), get(leaf.vertices, ends & 0xffff));
  const direction = scale(side, 1 / sqrt(normSquared(side)));
  const edge = leaf.edge(index);
  v128.store(changetype<usize>(edge), direction);
  edge.normal = 0.5 * cross(direction, gradient);
  edge.along = 0.5 * dot(direction, gradient);
  edge.value = value;
  store<i32>(changetype<usize>(edge), ends * LOG_BYTES, offsetof<Edge>('start'));
}

/** Which sides pair up cannot be predicted, so they are sorted without branches. */
function build(plan: Plan, leaf: Leaf, scratch: usize): void {
  const tables = scratch + TABLES;
  const sides = listSides(plan, leaf, scratch);
  let inner = 0;
  let boundary = 0;
  for (let side = 0; side < sides; side++) {
    const ends = getIndex(tables + ENDS, side);
    const key = (ends & 0xffff) * MOST + (ends >> 16);
    const reverse = (ends >> 16) * MOST + (ends & 0xffff);
    const twin = i32(load<u8>(tables + SIDE_BY_KEY + reverse));
    const paired =
      i32(twin < sides) &
      i32(getIndex(tables + KEYS, twin) === reverse) &
      i32(getIndex(tables + KEYS, side) === key) &
      i32(i32(load<u8>(tables + SIDE_BY_KEY + key)) === side);
    putIndex(tables + INNER, inner, side | (twin << 8));
    putIndex(tables + BOUNDARY, boundary, side);
    inner += paired & i32(side < twin);
    boundary += 1 - paired;
  }
  for (let e = 0; e < inner; e++) {
    const pair = getIndex(tables + INNER, e);
    const jump = sub(get(tables + GRADIENTS, pair & 0xff), get(tables + GRADIENTS, pair >> 8));
    setEdge(leaf, e, getIndex(tables + ENDS, pair & 0xff), jump, 0);
  }
  for (let e = 0; e < boundary; e++) {
    const side = getIndex(tables + BOUNDARY, e);
    setEdge(
      leaf,
      inner + e,
      getIndex(tables + ENDS, side),
      get(tables + GRADIENTS, side),
      getReal(scratch + VALUES, side),
    );
  }
  leaf.innerCount = inner;
  leaf.edgeCount = inner + boundary;
}

/** Leaves are built on demand in a small cache: storing them all would take more memory than the rest together. */
export function triangleLeaf(plan: Plan, cell: i32, scratch: usize): Leaf {
  const leaf = changetype<Leaf>(scratch + CACHE + usize(cell & (CACHE_SLOTS - 1)) * SLOT_BYTES);
  if (leaf.stamp !== plan.stamp || leaf.cell !== cell) {
    leaf.stamp = plan.stamp;
    leaf.cell = cell;
    build(plan, leaf, scratch);
  }
  return leaf;
}
