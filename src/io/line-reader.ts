import { checkPointCount } from '../numerics/checks.js';
import { FileError, parseNumber, quote } from './text-file.js';

/** Steps through the lines of a mesh file that are not blank, and knows where it is. */
export class LineReader {
  private offset = 0;
  private line = 0;

  /** @param comment Starts a comment that runs to the end of its line. */
  constructor(
    readonly path: string,
    private readonly text: string,
    private readonly comment?: string,
  ) {}

  error(problem: string): FileError {
    return new FileError(this.path, this.line, problem);
  }

  /** The next line, or nothing at the end of the file. */
  tryNext(): string | undefined {
    while (this.offset < this.text.length) {
      const found = this.text.indexOf('\n', this.offset);
      const end = found < 0 ? this.text.length : found;
      const whole = this.text.slice(this.offset, end);
      this.offset = end + 1;
      this.line++;
      const content = (this.comment ? whole.split(this.comment, 1)[0] : whole).trim();
      if (content) return content;
    }
    return undefined;
  }

  next(what: string): string {
    const content = this.tryNext();
    if (content === undefined)
      throw this.error(`the file ends where ${what} should follow. It seems to be cut short.`);
    return content;
  }

  /** The numbers on the next line, of which there must be at least `least`. */
  numbers(what: string, least: number): number[] {
    const content = this.next(what);
    const numbers = content.split(/\s+/).map(parseNumber);
    if (numbers.length < least || !numbers.every(Number.isFinite)) {
      throw this.error(`expected ${what} (${least} or more finite numbers), but found ${quote(content)}.`);
    }
    return numbers;
  }

  /** A count from a header, which the rest of the file must have room for. */
  count(what: string, value: number): number {
    if (!Number.isInteger(value) || value < 0) throw this.error(`the number of ${what} is ${value}.`);
    if (what === 'nodes') checkPointCount(`${this.path}, line ${this.line}`, value);
    if (2 * value > this.text.length - this.offset + 1)
      throw this.error(`${value} ${what} are announced, but the file is too short for them.`);
    return value;
  }
}
