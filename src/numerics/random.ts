/** A repeatable stream of numbers in [0, 1): a Weyl sequence through the MurmurHash3 finaliser. */
export function seededRandom(seed: number): () => number {
  let state = mix(seed);
  const next = (): number => mix((state = (state + 0x9e3779b9) | 0)) >>> 0;
  return () => (next() + (next() >>> 11) / 2 ** 21) / 2 ** 32;
}

function mix(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return word ^ (word >>> 16);
}
