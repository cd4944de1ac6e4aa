// Ewald's real-space sum by cell lists, two pairs at a time. The charges are sorted into rows along z, and each row into
// thin bins, so a charge's neighbours in a row are one run of the arrays. Each pair is met once.
import {
  add,
  getIndex,
  getReal,
  highs,
  im,
  larger,
  lows,
  mul,
  re,
  sub,
} from '../../../wasm/assembly/complex';
import { addReal } from './job';

@unmanaged
export class CellLists {
  cutoff: f64;
  /** The table has cubics for erf(αr)/r in t = `pieces`·r², on unit intervals. */
  pieces: f64;
  table: usize;
  /** Arrays of x, y, z, q and the force's three components, each `stride` bytes long, with a spare entry. */
  arrays: usize;
  stride: usize;
  /** The first charge of each bin. */
  starts: usize;
  /** The energy and the virial's nine entries, for each layer of rows. */
  totals: usize;
  /** The number of rows along each of x and y, and the number of bins along z. */
  rows: i32;
  bins: i32;
}
export const CellLists_bytes = offsetof<CellLists>();
/** Each layer's totals have two lines of the cache to themselves. */
export const CellLists_layerBytes = 128;

export function setCellLists(
  lists: CellLists,
  cutoff: f64,
  pieces: f64,
  table: usize,
  arrays: usize,
  stride: usize,
  starts: usize,
  totals: usize,
  rows: i32,
  bins: i32,
): void {
  lists.cutoff = cutoff;
  lists.pieces = pieces;
  lists.table = table;
  lists.arrays = arrays;
  lists.stride = stride;
  lists.starts = starts;
  lists.totals = totals;
  lists.rows = rows;
  lists.bins = bins;
}

/** Adding 2⁵² leaves a whole number in the low bits. */
const CONSTANTS = memory.data<f64>([1, 4503599627370496]);

function subtractAt(place: usize, value: v128, isPair: bool): void {
  const rest = sub(v128.load(place), value);
  // The next entry may be another thread's.
  if (isPair) v128.store(place, rest);
  else v128.store64_lane(place, rest, 0);
}

/** Charge i, moved back by a shift, with a run of others. */
function addRun(
  lists: CellLists,
  i: i32,
  first: i32,
  end: i32,
  shiftX: f64,
  shiftY: f64,
  shiftZ: f64,
  totals: usize,
): void {
  const stride = lists.stride,
    table = lists.table;
  const own = lists.arrays + (usize(i) << 3);
  const x = f64x2.splat(load<f64>(own) - shiftX),
    y = f64x2.splat(load<f64>(own + stride) - shiftY),
    z = f64x2.splat(load<f64>(own + 2 * stride) - shiftZ),
    charge = v128.load64_splat(own + 3 * stride);
  const limit = f64x2.splat(lists.cutoff * lists.cutoff),
    pieces = f64x2.splat(lists.pieces);
  const zero = f64x2.splat(0);
  let energy = zero,
    sumX = zero,
    sumY = zero,
    sumZ = zero;
  for (let j = first, place = lists.arrays + (usize(first) << 3); j < end; j += 2, place += 16) {
    const isPair = j + 1 < end;
    const dx = sub(x, v128.load(place)),
      dy = sub(y, v128.load(place + stride)),
      dz = sub(z, v128.load(place + 2 * stride));
    const squared = add(add(mul(dx, dx), mul(dy, dy)), mul(dz, dz));
    const others = isPair ? v128.load(place + 3 * stride) : v128.load64_zero(place + 3 * stride);
    const product = v128.and(mul(charge, others), f64x2.lt(squared, limit));
    const inverse = v128.and(
      f64x2.div(v128.load64_splat(CONSTANTS), f64x2.sqrt(squared)),
      f64x2.gt(squared, zero),
    );

    const scaled = mul(f64x2.pmin(squared, limit), pieces);
    const whole = f64x2.floor(scaled);
    const t = sub(scaled, whole);
    const index = add(whole, v128.load64_splat(CONSTANTS, 8));
    const a = table + (usize(i32x4.extract_lane(index, 0)) << 5),
      b = table + (usize(i32x4.extract_lane(index, 2)) << 5);
    const lowA = v128.load(a),
      lowB = v128.load(b),
      highA = v128.load(a, 16),
      highB = v128.load(b, 16);
    // Horner's rule for the cubic and its derivative together.
    const third = mul(highs(highA, highB), t);
    const second = add(lows(highA, highB), third);
    const linear = add(highs(lowA, lowB), mul(second, t));
    const smooth = add(lows(lowA, lowB), mul(linear, t));
    const slope = mul(add(linear, mul(add(second, third), t)), pieces);

    energy = add(energy, mul(product, sub(inverse, smooth)));
    const forceOverR = mul(product, add(mul(mul(inverse, inverse), inverse), add(slope, slope)));
    const forceX = mul(forceOverR, dx),
      forceY = mul(forceOverR, dy),
      forceZ = mul(forceOverR, dz);
    sumX = add(sumX, forceX);
    sumY = add(sumY, forceY);
    sumZ = add(sumZ, forceZ);
    subtractAt(place + 4 * stride, forceX, isPair);
    subtractAt(place + 5 * stride, forceY, isPair);
    subtractAt(place + 6 * stride, forceZ, isPair);
  }
  addReal(totals, 0, re(energy) + im(energy));
  const isShifted = shiftX !== 0 || shiftY !== 0 || shiftZ !== 0;
  addForce(own + 4 * stride, sumX, totals + 8, isShifted, shiftX, shiftY, shiftZ);
  addForce(own + 5 * stride, sumY, totals + 32, isShifted, shiftX, shiftY, shiftZ);
  addForce(own + 6 * stride, sumZ, totals + 56, isShifted, shiftX, shiftY, shiftZ);
}

/** Σ r ⊗ F over the pairs is Σ x ⊗ F over the charges, which the host adds, less Σ shift ⊗ F over the runs. */
function addForce(place: usize, sums: v128, row: usize, isShifted: bool, x: f64, y: f64, z: f64): void {
  const force = re(sums) + im(sums);
  addReal(place, 0, force);
  if (!isShifted) return;
  addReal(row, 0, -force * x);
  addReal(row, 1, -force * y);
  addReal(row, 2, -force * z);
}

/** The distance from a coordinate to a row, which may be an image. */
function gapTo(coordinate: f64, row: i32, width: f64): f64 {
  return larger(0, larger(row * width - coordinate, coordinate - (row + 1) * width));
}

/** Charge i with all that follow it, in the order of layers, rows and z. */
function addNeighbors(lists: CellLists, i: i32, layer: i32, row: i32, totals: usize): void {
  const rows = lists.rows,
    bins = lists.bins,
    cutoff = lists.cutoff,
    width = 1 / f64(rows);
  // These coordinates are measured from the cell's corner.
  const x = getReal(lists.arrays, i) + 0.5,
    y = getReal(lists.arrays + lists.stride, i) + 0.5,
    z = getReal(lists.arrays + 2 * lists.stride, i) + 0.5;
  const reach = i32(ceil(cutoff * rows));
  for (let a = layer; a <= layer + reach; a++) {
    const gapX = gapTo(x, a, width),
      shiftX = floor((a + 0.5) * width);
    for (let b = a === layer ? row : row - reach; b <= row + reach; b++) {
      const gapY = gapTo(y, b, width);
      const rest = cutoff * cutoff - gapX * gapX - gapY * gapY;
      if (rest <= 0) continue;
      const shiftY = floor((b + 0.5) * width),
        half = sqrt(rest);
      const starts =
        lists.starts + (usize(((a - i32(shiftX) * rows) * rows + b - i32(shiftY) * rows) * bins) << 2);
      const isOwn = a === layer && b === row;
      for (let shiftZ = isOwn ? 0 : floor(z - half); shiftZ < z + half; shiftZ++) {
        const first =
          isOwn && shiftZ === 0 ? i + 1 : getIndex(starts, max(0, i32((z - half - shiftZ) * bins)));
        const end = getIndex(starts, min(bins, i32((z + half - shiftZ) * bins) + 1));
        if (first < end) addRun(lists, i, first, end, shiftX, shiftY, shiftZ, totals);
      }
    }
  }
}

/** The layer `first` + task·`step`. It acts on the charges of the next layers within the cutoff too. */
export function sumLayer(task: i32, _: usize, lists: CellLists, first: i32, step: i32): void {
  const layer = first + task * step;
  for (let row = 0; row < lists.rows; row++) {
    const bin = (layer * lists.rows + row) * lists.bins;
    for (let i = getIndex(lists.starts, bin); i < getIndex(lists.starts, bin + lists.bins); i++)
      addNeighbors(lists, i, layer, row, lists.totals + usize(layer) * CellLists_layerBytes);
  }
}
