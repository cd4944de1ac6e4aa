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
