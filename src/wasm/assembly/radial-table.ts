// Any function of r², as polynomials of degree 7 on 2ᵇⁱᵗˢ equal pieces of each octave. The bits of r² are the index.
import { add, highs, lows, mul, sub } from './complex';

@unmanaged
export class RadialTable {
  /** The power of two at which it starts; a smaller r² counts as this. */
  smallest: f64;
  bits: f64;
  /** 0 for a singular function, whose value at r = 0 is left out; 1 for a smooth one. */
  atZero: f64;
  private gap: f64;
}
const HEADER_BYTES = 32;
const MASKS = memory.data<u64>([0x000fffffffffffff, 0x3ff0000000000000, 0x3ff8000000000000]);

/** The even and the odd part of a piece's polynomial. */
function halves(piece: usize, tSquared: v128): v128 {
  const upper = add(mul(v128.load(piece, HEADER_BYTES + 48), tSquared), v128.load(piece, HEADER_BYTES + 32));
  return add(
    mul(add(mul(upper, tSquared), v128.load(piece, HEADER_BYTES + 16)), tSquared),
    v128.load(piece, HEADER_BYTES),
  );
}

/** The function at two values of r², which must not be past the table's end. */
export function lookUp(table: usize, bits: i32, squared: v128): v128 {
  const smallest = v128.load64_splat(table);
  const clamped = f64x2.pmax(squared, smallest);
  const index = i64x2.shr_u(i64x2.sub(clamped, smallest), 52 - bits);
  const fraction = v128.or(
    v128.and(i64x2.shl(clamped, bits), v128.load64_splat(MASKS)),
    v128.load64_splat(MASKS, 8),
  );
  const t = sub(fraction, v128.load64_splat(MASKS, 16));
  const u = mul(t, t);
  const first = halves(table + (usize(i32x4.extract_lane(index, 0)) << 6), lows(u, u));
  const second = halves(table + (usize(i32x4.extract_lane(index, 2)) << 6), highs(u, u));
  const value = add(lows(first, second), mul(t, highs(first, second)));
  return v128.and(value, f64x2.gt(add(squared, v128.load64_splat(table, 16)), f64x2.splat(0)));
}

export function bitsOf(table: usize): i32 {
  return i32(changetype<RadialTable>(table).bits);
}
