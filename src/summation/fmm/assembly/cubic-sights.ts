// log(v − z)/2π for each vertex v of a cubic leaf, and a target z in each lane. The branch cut runs from the target straight
// away from the leaf's centre, so that it meets few triangles.
import { highs, lows, sub } from '../../../wasm/assembly/complex';
import { demoted, isSingle, minus, plus, splat, sumOfProducts } from '../../../wasm/assembly/lanes';
import { finishAngle, finishLog, octaveOf, reduceAngle, reduceLog } from '../../../wasm/assembly/logarithm';
import {
  finishAngleOfSingles,
  logOfSingles,
  reduceAngleOfSingles,
} from '../../../wasm/assembly/single-logarithm';
import { CubicLeaf, SIGHT_BYTES, vertexBytes } from './cubic-leaf';

export const LOG = 0;
export const ANGLE = 16;
const X = 32;
const Y = 48;

/**
 * A target within this squared distance, in the plan's unit, is on the vertex. V vanishes there, and the leaves' V′ cancel, so
 * any logarithm will do that all leaves agree on. It is taken at the distance 1 and the angle π/4.
 */
export const COINCIDENT = 1e-36;

/** The coordinates of up to four targets. */
@unmanaged
export class Targets {
  firstX: v128;
  firstY: v128;
  secondX: v128;
  secondY: v128;
}

export function setTargets(targets: Targets, a: v128, b: v128, c: v128, d: v128): void {
  targets.firstX = lows(a, b);
  targets.firstY = highs(a, b);
  targets.secondX = lows(c, d);
  targets.secondY = highs(c, d);
}

/** The difference is taken in double precision, so that a target beside a vertex keeps its direction. */
export function offsets<T>(from: v128, first: v128, second: v128): v128 {
  return isSingle<T>() ? demoted(sub(from, first), sub(from, second)) : sub(from, first);
}

function squaredOf<T>(x: v128, y: v128, least: v128, one: v128): v128 {
  const squared = sumOfProducts<T>(x, x, y, y);
  return plus<T>(squared, v128.and(v128.lt<T>(squared, least), one));
}

function reducedAngle<T>(x: v128, y: v128, squared: v128): v128 {
  return isSingle<T>() ? reduceAngleOfSingles(x, y, squared) : reduceAngle(x, y, squared);
}

function finishedAngle<T>(reduced: v128, x: v128, y: v128): v128 {
  return isSingle<T>() ? finishAngleOfSingles(reduced, x, y) : finishAngle(reduced, x, y);
}

/**
 * The logarithms are of r relative to a power of two near the radius, as `logOffset` tells.
 * @param toX From the targets to the leaf's centre, in any unit.
 */
export function takeSights<T>(
  leaf: CubicLeaf,
  radius: f64,
  targets: Targets,
  toX: v128,
  toY: v128,
  sights: usize,
): void {
  const least = splat<T>(COINCIDENT),
    one = splat<T>(1);
  const end = sights + usize(leaf.vertexCount) * SIGHT_BYTES;
  const firstX = targets.firstX,
    firstY = targets.firstY,
    secondX = targets.secondX,
    secondY = targets.secondY;
  let sight = sights,
    vertex = leaf.vertices;
  do {
    let x = offsets<T>(v128.load64_splat(vertex), firstX, secondX),
      y = offsets<T>(v128.load64_splat(vertex, 8), firstY, secondY);
    vertex += vertexBytes<T>();
    let squared = sumOfProducts<T>(x, x, y, y);
    // The signs of an offset choose its angle's quadrant, so one that counts as zero must lose them.
    const isOnVertex = v128.lt<T>(squared, least);
    x = v128.andnot(x, isOnVertex);
    y = v128.andnot(y, isOnVertex);
    squared = plus<T>(squared, v128.and(isOnVertex, one));
    v128.store(sight, squared, LOG);
    v128.store(sight, reducedAngle<T>(x, y, squared), ANGLE);
    v128.store(sight, x, X);
    v128.store(sight, y, Y);
  } while ((sight += SIGHT_BYTES) < end);
  const ofRadius = octaveOf(f64x2.splat(radius * radius));
  const octave = isSingle<T>() ? i32x4.splat(i32x4.extract_lane(ofRadius, 0) - 1023 + 127) : ofRadius;
  const ahead = finishedAngle<T>(reducedAngle<T>(toX, toY, squaredOf<T>(toX, toY, least, one)), toX, toY);
  sight = sights;
  do {
    const squared = v128.load(sight, LOG);
    const log = isSingle<T>()
      ? logOfSingles(squared, octave)
      : finishLog(reduceLog(squared), sub(octaveOf(squared), octave));
    v128.store(sight, log, LOG);
    const angle = finishedAngle<T>(v128.load(sight, ANGLE), v128.load(sight, X), v128.load(sight, Y));
    v128.store(sight, minus<T>(angle, v128.nearest<T>(minus<T>(angle, ahead))), ANGLE);
  } while ((sight += SIGHT_BYTES) < end);
}
