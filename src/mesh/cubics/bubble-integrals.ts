// What the bubbles of cubic triangles add to the integrals of linear ω.
import { BUBBLES } from './cubic-mesh.js';

/**
 * The mean over a triangle of its bubbles times seven others, which start at `first`. In 560ths, the bubble of a side
 * has the product 12 with itself, 9 with its partner, 6 with the other at its corner, 2 with the opposite one, and 3 with the rest.
 */
export function meanOfBubblesTimes(
  bubbles: Float64Array,
  triangle: number,
  others: Float64Array,
  first: number,
): number {
  const i = BUBBLES * triangle;
  const p0 = bubbles[i],
    p1 = bubbles[i + 1],
    p2 = bubbles[i + 2],
    p3 = bubbles[i + 3],
    p4 = bubbles[i + 4],
    p5 = bubbles[i + 5];
  const q0 = others[first],
    q1 = others[first + 1],
    q2 = others[first + 2],
    q3 = others[first + 3],
    q4 = others[first + 4],
    q5 = others[first + 5];
  const p = p0 + p1 + p2 + p3 + p4 + p5,
    q = q0 + q1 + q2 + q3 + q4 + q5;
  const beyondThree =
    p0 * (9 * q0 + 6 * q1 + 3 * q5 - q3) +
    p1 * (9 * q1 + 6 * q0 + 3 * q2 - q4) +
    p2 * (9 * q2 + 6 * q3 + 3 * q1 - q5) +
    p3 * (9 * q3 + 6 * q2 + 3 * q4 - q0) +
    p4 * (9 * q4 + 6 * q5 + 3 * q3 - q1) +
    p5 * (9 * q5 + 6 * q4 + 3 * q0 - q2);
  return (
    (3 * p * q +
      beyondThree +
      6 * (p * others[first + 6] + q * bubbles[i + 6]) +
      8 * bubbles[i + 6] * others[first + 6]) /
    560
  );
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
