// Seeded points in space.
import { randomValues } from './inputs.js';

const triples = (count, at) => Float64Array.from(Array.from({ length: count }, (_, i) => at(i)).flat());

export const clouds = {
  cube: (count, seed = 1) => randomValues(3 * count, seed).map((x) => x / 2),
  surface(count, seed = 1) {
    const values = randomValues(2 * count, seed);
    return triples(count, (i) => [
      ...[Math.cos, Math.sin].map((f) => Math.sqrt(1 - values[2 * i] ** 2) * f(Math.PI * values[2 * i + 1])),
      values[2 * i],
    ]);
  },
  plane: (count, seed = 1) => randomValues(3 * count, seed).map((x, i) => (i % 3 === 1 ? 0.25 : x)),
  curve: (count) =>
    triples(count, (i) => [Math.cos((20 * i) / count), Math.sin((20 * i) / count), i / count]),
  'coincident points'(count, seed = 1) {
    const few = randomValues(3 * count, seed);
    return few.map((x, i) => (i < count ? few[i % 3] : few[i % (3 * Math.ceil(count / 4))]));
  },
};

/** Every so many of the entries, each of `size` numbers, so that about `count` are left. */
export function thinned(values, size, count) {
  const stride = Math.ceil(values.length / size / count);
  return values.filter((_, i) => Math.floor(i / size) % stride === 0);
}

/** A cube of alternating charges at unit spacing. */
export function rockSalt(side) {
  const cell = (i) => [i % side, Math.floor(i / side) % side, Math.floor(i / side ** 2)];
  return {
    points: triples(side ** 3, cell),
    charges: Float64Array.from({ length: side ** 3 }, (_, i) => (-1) ** cell(i).reduce((a, b) => a + b)),
  };
}
