// What the bubbles of cubic triangles add to the integrals of linear ω.
import type { Vector } from '../geometry/placement.js';
import { BUBBLE_POWERS, BUBBLES, meanOfBubbles, type CubicMesh } from '../mesh/cubic-mesh.js';
import { signedArea } from '../mesh/mesh.js';
import { meanOfProduct } from '../numerics/bernstein.js';
import type { Moments } from './invariants.js';

const PRODUCTS = Float64Array.from(
  BUBBLE_POWERS.flatMap((p) => BUBBLE_POWERS.map((q) => meanOfProduct(p, q))),
);

/** The mean over a triangle of its bubbles times seven others, which start at `first`. */
export function meanOfBubblesTimes(
  bubbles: Float64Array,
  triangle: number,
  others: Float64Array,
  first: number,
): number {
  let sum = 0;
  for (let i = 0; i < BUBBLES; i++) {
    let row = 0;
    for (let k = 0; k < BUBBLES; k++) row += PRODUCTS[BUBBLES * i + k] * others[first + k];
    sum += row * bubbles[BUBBLES * triangle + i];
  }
  return sum;
}

/** The mean of a triangle's bubbles times a linear function with these corner values. A cubic's centroid has the weights (powers + 1)/6. */
export function meanOfBubblesTimesLinear(
  bubbles: Float64Array,
  triangle: number,
  a: number,
  b: number,
  c: number,
): number {
  const i = BUBBLES * triangle;
  const atA = bubbles[i] + bubbles[i + 5],
    atB = bubbles[i + 1] + bubbles[i + 2],
    atC = bubbles[i + 3] + bubbles[i + 4];
  const towardA = bubbles[i + 1] + bubbles[i + 4],
    towardB = bubbles[i] + bubbles[i + 3],
    towardC = bubbles[i + 2] + bubbles[i + 5];
  const all = atA + atB + atC + 2 * bubbles[i + 6];
  return (a * (all + 2 * atA + towardA) + b * (all + 2 * atB + towardB) + c * (all + 2 * atC + towardC)) / 60;
}

/** Writes the bubbles of r², which on a side of length l are both −l²/3, to the first seven places. */
function bubblesOfSquare(
  points: Float64Array,
  a: number,
  b: number,
  c: number,
  out: Float64Array,
): Float64Array {
  out[0] = out[1] = -squaredDistance(points, a, b) / 3;
  out[2] = out[3] = -squaredDistance(points, b, c) / 3;
  out[4] = out[5] = -squaredDistance(points, c, a) / 3;
  out[6] = (out[0] + out[2] + out[4]) / 2;
  return out;
}

function squaredDistance(points: Float64Array, a: number, b: number): number {
  return (points[2 * a] - points[2 * b]) ** 2 + (points[2 * a + 1] - points[2 * b + 1]) ** 2;
}

/** The enstrophy has the bubbles' product with the linear part, and their own square. */
export function bubbleMoments(
  { points, vorticity, triangles, bubbles }: Required<CubicMesh>,
  [originX, originY]: Vector,
): Moments {
  let circulation = 0,
    momentX = 0,
    momentY = 0,
    secondMoment = 0,
    enstrophy = 0;
  const square = new Float64Array(BUBBLES);
  for (let t = 0; 3 * t < triangles.length; t++) {
    const a = triangles[3 * t],
      b = triangles[3 * t + 1],
      c = triangles[3 * t + 2];
    const xa = points[2 * a] - originX,
      xb = points[2 * b] - originX,
      xc = points[2 * c] - originX;
    const ya = points[2 * a + 1] - originY,
      yb = points[2 * b + 1] - originY,
      yc = points[2 * c + 1] - originY;
    const area = signedArea(points, a, b, c);
    circulation += area * meanOfBubbles(bubbles, t);
    momentX += area * meanOfBubblesTimesLinear(bubbles, t, xa, xb, xc);
    momentY += area * meanOfBubblesTimesLinear(bubbles, t, ya, yb, yc);
    secondMoment +=
      area *
      (meanOfBubblesTimesLinear(bubbles, t, xa * xa + ya * ya, xb * xb + yb * yb, xc * xc + yc * yc) +
        meanOfBubblesTimes(bubbles, t, bubblesOfSquare(points, a, b, c, square), 0));
    enstrophy +=
      area *
      (meanOfBubblesTimesLinear(bubbles, t, vorticity[a], vorticity[b], vorticity[c]) +
        meanOfBubblesTimes(bubbles, t, bubbles, BUBBLES * t) / 2);
  }
  return { circulation, impulse: [momentY, -momentX], secondMoment, enstrophy };
}
