// The connectivity of a leaf of triangles: each vertex once, and the two sides of each inner edge as a pair.
import { get, getIndex, put, putIndex } from '../../../wasm/assembly/complex';
import { CORNERS, MAX_LEAF, POINT_INDICES, TABLES } from './plan';

export const MOST_SIDES = 3 * MAX_LEAF;

// The tables used while a leaf is built, by byte offset. A side is named by the corner that it leaves.
// The hash tables are never cleared: an entry counts only if what it points to agrees with it.
const HASH_BITS = 11;
const VERTEX_POINTS = TABLES;
const KEYS = VERTEX_POINTS + MOST_SIDES * 4; // of each side: start·MOST_SIDES + end, or −1 if it is not to be merged
/** The two ends of each side, packed as start + 2¹⁶·end. */
export const ENDS = KEYS + 256 * 4;
/** Sides, each with its twin in the next byte. */
export const INNER = ENDS + MOST_SIDES * 4;
export const BOUNDARY = INNER + MOST_SIDES * 4;
const VERTEX_BY_HASH = BOUNDARY + MOST_SIDES * 4;
const SIDE_BY_KEY = VERTEX_BY_HASH + (1 << HASH_BITS);
/** What each kind of leaf keeps of its sides. */
export const SIDE_DATA = SIDE_BY_KEY + MOST_SIDES * MOST_SIDES;

@unmanaged
export class LeafCounts {
  vertexCount: i32;
  /** The inner edges come first, then those on the boundary. */
  innerCount: i32;
  edgeCount: i32;
}

/** The leaf's number for a corner's point, which is added if it is new. A collision only repeats a vertex. */
export function localVertex(leaf: LeafCounts, vertices: usize, scratch: usize, corner: i32): i32 {
  const point = getIndex(scratch + POINT_INDICES, corner);
  const slot = scratch + VERTEX_BY_HASH + ((u32(point) * 0x9e3779b1) >> (32 - HASH_BITS));
  const count = leaf.vertexCount;
  const entry = i32(load<u8>(slot));
  const known = i32(entry < count) & i32(getIndex(scratch + VERTEX_POINTS, entry) === point);
  const vertex = count + ((entry - count) & -known);
  store<u8>(slot, vertex);
  putIndex(scratch + VERTEX_POINTS, count, point);
  put(vertices, count, get(scratch + CORNERS, corner));
  leaf.vertexCount = count + 1 - known;
  return vertex;
}

/** Only sides across which ω is `continuous` are paired. */
export function addSide(scratch: usize, side: i32, start: i32, end: i32, continuous: bool): void {
  putIndex(scratch + ENDS, side, start | (end << 16));
  putIndex(scratch + KEYS, side, continuous ? start * MOST_SIDES + end : -1);
  store<u8>(scratch + SIDE_BY_KEY + start * MOST_SIDES + end, side);
}

/** Fills INNER and BOUNDARY. Which sides pair up cannot be predicted, so they are sorted without branches. */
export function pairSides(leaf: LeafCounts, scratch: usize, sides: i32): void {
  let inner = 0;
  let boundary = 0;
  for (let side = 0; side < sides; side++) {
    const ends = getIndex(scratch + ENDS, side);
    const key = (ends & 0xffff) * MOST_SIDES + (ends >> 16);
    const reverse = (ends >> 16) * MOST_SIDES + (ends & 0xffff);
    const twin = i32(load<u8>(scratch + SIDE_BY_KEY + reverse));
    const paired =
      i32(twin < sides) &
      i32(getIndex(scratch + KEYS, twin) === reverse) &
      i32(getIndex(scratch + KEYS, side) === key) &
      i32(i32(load<u8>(scratch + SIDE_BY_KEY + key)) === side);
    putIndex(scratch + INNER, inner, side | (twin << 8));
    putIndex(scratch + BOUNDARY, boundary, side);
    inner += paired & i32(side < twin);
    boundary += 1 - paired;
  }
  leaf.innerCount = inner;
  leaf.edgeCount = inner + boundary;
}
