const HEADER_BYTES = 8;
const MEMORY_SECTION = 5;

/** A compiled module whose own memory, which has no maximum, gets one. */
export function withMemoryLimit(binary: Uint8Array, pages: number): Uint8Array<ArrayBuffer> {
  let at = HEADER_BYTES;
  // Sizes are LEB128: seven bits a byte, the lowest first.
  const readSize = (): number => {
    const byte = binary[at++];
    return byte < 128 ? byte : byte - 128 + 128 * readSize();
  };
  const bytesOf = (size: number): number[] =>
    size < 128 ? [size] : [128 + (size % 128), ...bytesOf(size >> 7)];
  while (at < binary.length && binary[at++] !== MEMORY_SECTION) {
    const size = readSize();
    at += size;
  }
  const start = at;
  const [, count, hasMaximum, initial] = [readSize(), readSize(), readSize(), readSize()];
  if (count !== 1 || hasMaximum) throw new Error('The module does not have one memory without a maximum.');
  const section = [count, 1, ...bytesOf(initial), ...bytesOf(Math.max(initial, pages))];
  const limited = new Uint8Array(start + 1 + section.length + binary.length - at);
  limited.set(binary.subarray(0, start));
  limited.set([section.length, ...section], start);
  limited.set(binary.subarray(at), start + 1 + section.length);
  return limited;
}
