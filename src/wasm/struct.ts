import type { Constant } from './module.js';

/** The constants that a module exports as `prefix_name`, by name. */
export function constantsOf(kernels: object, prefix: string): Record<string, number> {
  return Object.fromEntries(
    Object.entries(kernels)
      .filter(([name]) => name.startsWith(`${prefix}_`))
      .map(([name, global]: [string, Constant]) => [name.slice(prefix.length + 1), global.value]),
  );
}

/** The byte offset of each field of a kernel's struct, and its size as `bytes`. */
export type Layout = Record<string, number>;

/** An array of structs, filled with zeros, to be copied into a workspace as `words`. */
export class Structs {
  readonly words: Uint32Array;
  private readonly reals: Float64Array;

  constructor(
    private readonly layout: Layout,
    count: number,
  ) {
    this.reals = new Float64Array((count * layout.bytes) / 8);
    this.words = new Uint32Array(this.reals.buffer);
  }

  /** Sets one struct's 64-bit floats and 32-bit integers, by their names. */
  set(index: number, reals: Record<string, number | undefined>, integers: Record<string, number> = {}): this {
    for (const name in reals) this.reals[this.offsetOf(index, name) / 8] = reals[name] ?? 0;
    for (const name in integers) this.words[this.offsetOf(index, name) / 4] = integers[name];
    return this;
  }

  private offsetOf(index: number, name: string): number {
    if (this.layout[name] === undefined)
      throw new Error(`The kernels export no offset for the field ${name}.`);
    return index * this.layout.bytes + this.layout[name];
  }
}
