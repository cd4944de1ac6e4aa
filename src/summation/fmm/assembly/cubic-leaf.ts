// A leaf of triangles with cubic ω, as the sum of the quartics of wedge.ts at each of its vertices. Lengths are in
// units of the leaf's radius, from its centre, and ω is in units of its largest datum.
import { isSingle } from '../../../wasm/assembly/lanes';
import { Plan } from './plan';

/** A triangle's Bézier ordinates less those of linear ω: two for each side, in its direction, then the middle one. */
export const BUBBLES = 7;

/** (corner + 1) % 3, without a division. */
export function cornerAfter(corner: i32): i32 {
  return (1 << corner) & 3;
}

/** A vertex has the coefficients of V in powers of z, and then the constant term of ∫V dz, which vanishes at it. */
export const COEFFICIENTS = 6;

/** Where the polynomial parts of T, ∂T/∂z and ∫T dz start, among a leaf's twelve coefficients. */
export const OF_FIELD = 0;
export const OF_DERIVATIVE = 4;
export const OF_POTENTIAL = 7;
export const POLYNOMIAL_TERMS = 12;

/** The logarithm and the angle of a vertex, as a group of targets sees it. */
export const SIGHT_BYTES = 64;

@unmanaged
export class LeafTriangle {
  /** The byte offsets of its corners among the sights. */
  a: u16;
  b: u16;
  c: u16;
  /** The degree to which its ω is taken: 3, 1 or 0, or −1 if it is left out. */
  degree: i16;
}

@unmanaged
export class CubicLeaf {
  /** The unit of ω. */
  size: f64;
  vertexCount: i16;
  /** Whether its coefficients are in single precision. */
  isSingle: bool;
  /** The error of its field over size × radius; 0 in double precision. */
  rounding: f32;

  /** They are over 2π, as the logarithms are. */
  get polynomials(): usize {
    return changetype<usize>(this) + 16;
  }

  /** Each has its place in the plan's unit of length, and then its coefficients. */
  get vertices(): usize {
    return this.polynomials + 16 * POLYNOMIAL_TERMS;
  }
}

export function vertexBytes<T>(): usize {
  return 16 + 2 * COEFFICIENTS * sizeof<T>();
}

export function trianglesOf<T>(leaf: CubicLeaf): usize {
  return leaf.vertices + usize(leaf.vertexCount) * vertexBytes<T>();
}

export function triangleAt(triangles: usize, index: i32): LeafTriangle {
  return changetype<LeafTriangle>(triangles + usize(index) * offsetof<LeafTriangle>());
}

/** What a leaf takes for itself, with its alignment. */
const HEADER_BYTES = 32 + 16 * POLYNOMIAL_TERMS;
/** The most that a leaf takes for itself and for each triangle, if it is built in single and then in double precision. */
export const CUBIC_LEAF_BYTES = 2 * HEADER_BYTES;
export const LEAF_BYTES_PER_TRIANGLE = 16 + 3 * (32 + 24 * COEFFICIENTS);

export function cubicLeafOf(plan: Plan, cell: i32): CubicLeaf {
  return load<CubicLeaf>(plan.leaves + (usize(cell) << 2));
}

/** Leaves are packed in the order in which threads finish them, so that most of their room is never touched. */
export function newCubicLeaf<T>(plan: Plan, cell: i32, vertexCount: i32): CubicLeaf {
  const bytes = HEADER_BYTES + vertexCount * i32(vertexBytes<T>()) + 8 * plan.sources.cell(cell).count;
  const leaf = changetype<CubicLeaf>(atomic.add<u32>(plan.leafData, bytes & ~15));
  store<CubicLeaf>(plan.leaves + (usize(cell) << 2), leaf);
  leaf.vertexCount = i16(vertexCount);
  leaf.isSingle = isSingle<T>();
  return leaf;
}
