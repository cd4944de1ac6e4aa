export function largestSpeed(velocity) {
  let largest = 0;
  for (let i = 0; i < velocity.length; i += 2)
    largest = Math.max(largest, Math.hypot(velocity[i], velocity[i + 1]));
  return largest;
}

/** The largest distance between corresponding vectors. */
export function largestDistance(a, b) {
  if (a.length !== b.length) throw new Error(`Lengths differ: ${a.length} and ${b.length}`);
  return largestSpeed(Float64Array.from(a, (value, i) => value - b[i]));
}

export function relativeError(velocity, reference) {
  return largestDistance(velocity, reference) / largestSpeed(reference);
}

export function relativeL2(values, reference) {
  const squares = (entry) => Array.from(reference).reduce((sum, _, i) => sum + entry(i) ** 2, 0);
  return Math.sqrt(squares((i) => values[i] - reference[i]) / squares((i) => reference[i]));
}

/** ∫ω dA of a mesh whose triangles have either winding. */
export function circulationOf({ points, vorticity, triangles }) {
  let sum = 0;
  for (let e = 0; e < triangles.length; e += 3) {
    const [a, b, c] = triangles.subarray(e, e + 3);
    const along = (vertex, axis) => points[2 * vertex + axis] - points[2 * a + axis];
    const area = Math.abs(along(b, 0) * along(c, 1) - along(b, 1) * along(c, 0)) / 2;
    sum += (area * (vorticity[a] + vorticity[b] + vorticity[c])) / 3;
  }
  return sum;
}

/** The largest difference between corresponding numbers. */
export const largestDifference = (a, b) => Math.max(...Array.from(a, (value, i) => Math.abs(value - b[i])));
