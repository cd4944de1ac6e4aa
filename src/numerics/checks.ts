// Input checks. Each error names the input, the value found and what was expected.

/** The most points that a mesh, or any other set of points, may have. */
export const MAX_POINTS = 5_000_000;

/** The largest magnitude of any input, which keeps the fourth powers in the predicates finite. */
export const MAX_MAGNITUDE = 1e60;

/** A value as an error message shows it. */
export function show(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'function') return 'a function';
  if (Array.isArray(value) && value.length <= 4) return `[${value.map(show).join(', ')}]`;
  if (typeof value !== 'object' || value === null) return String(value);
  return 'length' in value ? `an array of ${String(value.length)}` : 'an object';
}

/** A number to three digits, for a message. */
export const rounded = (value: number): number => Number(value.toPrecision(3));

/** A time in a warning has enough digits to find its step, and none of rounding. */
export const roundedTime = (time: number): number => Number(time.toPrecision(6));

export function checkFinite(name: string, value: unknown): number {
  if (typeof value !== 'number') throw new TypeError(`${name} must be a number, but is ${show(value)}.`);
  if (!Number.isFinite(value)) throw new RangeError(`${name} must be finite, but is ${value}.`);
  if (Math.abs(value) > MAX_MAGNITUDE) {
    throw new RangeError(`${name} is ${value}, past the limit of ${MAX_MAGNITUDE}. Rescale the problem.`);
  }
  return value;
}

export function checkPositive(name: string, value: unknown): number {
  if (checkFinite(name, value) <= 0) throw new RangeError(`${name} must be positive, but is ${show(value)}.`);
  return value as number;
}

export function checkBetween(name: string, value: unknown, low: number, high: number): number {
  const number = checkFinite(name, value);
  if (number < low || number > high)
    throw new RangeError(`${name} must be from ${low} to ${high}, but is ${number}.`);
  return number;
}

export function checkInteger(name: string, value: unknown, low: number, high: number): number {
  if (!Number.isInteger(checkBetween(name, value, low, high))) {
    throw new RangeError(`${name} must be a whole number, but is ${show(value)}.`);
  }
  return value as number;
}

export function checkFunction(name: string, value: unknown): void {
  if (typeof value !== 'function') throw new TypeError(`${name} must be a function, but is ${show(value)}.`);
}

export function checkChoice<Choice>(name: string, value: unknown, choices: readonly Choice[]): Choice {
  if (choices.includes(value as Choice)) return value as Choice;
  throw new RangeError(`${name} must be one of ${choices.map(show).join(', ')}, but is ${show(value)}.`);
}

/** Refuses anything but an object whose keys are all known. */
export function checkOptions<Options extends object>(
  owner: string,
  options: Options,
  known: readonly (keyof Options & string)[],
): void {
  if (typeof options !== 'object' || options === null || 'length' in options) {
    throw new TypeError(
      `${owner} takes an object of options (${known.join(', ')}), but got ${show(options)}.`,
    );
  }
  for (const key of Object.keys(options)) {
    if (!(known as readonly string[]).includes(key)) {
      throw new TypeError(`${owner} has an unknown option "${key}". Its options are ${known.join(', ')}.`);
    }
  }
}

export class TooManyPoints extends RangeError {}

export function checkPointCount(name: string, count: number): void {
  if (count <= MAX_POINTS) return;
  const format = (number: number): string => Math.ceil(number).toLocaleString('en-US');
  throw new TooManyPoints(`${name}: ${format(count)} points are past the limit of ${format(MAX_POINTS)}.`);
}

export function checkArray(name: string, values: unknown): asserts values is ArrayLike<number> {
  if (typeof values !== 'object' || !Number.isInteger((values as ArrayLike<unknown> | null)?.length)) {
    throw new TypeError(`${name} must be an array of numbers, but is ${show(values)}.`);
  }
}

const gapped = new WeakSet<ArrayLike<number>>();

/** Marks a result in which NaN stands for no value, as in a solid, and is no sign of a failure. */
export function withGaps(values: Float64Array): Float64Array {
  gapped.add(values);
  return values;
}

/** The values to check: those of a marked result have 0 in its gaps. */
export function withoutGaps(values: ArrayLike<number>): ArrayLike<number> {
  return gapped.has(values) ? Float64Array.from(values, (value) => value || 0) : values;
}

function checkEntries(name: string, values: ArrayLike<number>): void {
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (typeof value !== 'number' || !(Math.abs(value) <= MAX_MAGNITUDE)) checkFinite(`${name}[${i}]`, value);
  }
}

/** Checks interleaved coordinates and returns the number of points. */
export function checkPoints(name: string, points: ArrayLike<number>, dimension = 2): number {
  checkArray(name, points);
  checkPointCount(name, points.length / dimension);
  if (typeof points[0] === 'object' || points.length % dimension !== 0) {
    const layout = dimension === 2 ? 'x0, y0, x1, y1, …' : 'x0, y0, z0, x1, …';
    const found = typeof points[0] === 'object' ? 'is nested' : `its length is ${points.length}`;
    throw new RangeError(
      `${name} must be flat, with ${dimension} numbers a point (${layout}), but ${found}.`,
    );
  }
  checkEntries(name, points);
  return points.length / dimension;
}

/** Checks an array of exactly `length` finite numbers; `why` explains that length. */
export function checkValues(name: string, values: ArrayLike<number>, length: number, why: string): void {
  checkArray(name, values);
  if (values.length !== length) {
    throw new RangeError(`${name} has length ${values.length}, but needs ${length}: ${why}.`);
  }
  checkEntries(name, values);
}

export function checkVector(name: string, vector: ArrayLike<number>): [x: number, y: number] {
  checkValues(name, vector, 2, 'x and y');
  return [vector[0], vector[1]];
}
