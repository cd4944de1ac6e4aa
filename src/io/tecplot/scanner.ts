// The words and numbers of a Tecplot ASCII file, which pays no heed to line ends.
import { withRoom } from '../../numerics/arrays.js';
import { counted, quote, FileError } from '../files/file-error.js';
import { COMMA, isMissing, numberAt, POINT, ZERO } from '../files/numbers.js';
import { isBlank, lineAt, lineEnd, NEWLINE } from '../files/text-file.js';

const COMMENTS = [...'#!%'].map((mark) => mark.charCodeAt(0));
const [STAR, QUOTE, SEMICOLON, EQUALS, BACKSLASH] = [...'*";=\\'].map((mark) => mark.charCodeAt(0));
/** The mark that closes a string or a list, by the one that opens it. */
const CLOSERS = new Map(['""', "''", '()', '[]'].map((pair) => [pair.charCodeAt(0), pair.charCodeAt(1)]));
/** No word, string or list in a header is longer. */
const LONGEST_TOKEN = 100_000;
/** The most numbers in all zones together. A few bytes of runs could otherwise fill the memory. */
const MAX_VALUES = 250e6;

export class TecplotScanner {
  offset = 0;
  /** A comma parts numbers, unless the program that wrote them followed a locale. */
  private mark = POINT;
  /** What is left of a run such as 3*0.5. */
  private run = { count: 0, value: 0 };
  private valuesRead = 0;

  constructor(
    readonly path: string,
    readonly text: Buffer,
  ) {}

  error(problem: string, offset = this.offset): FileError {
    return new FileError(this.path, lineAt(this.text, Math.min(offset, this.text.length - 1)), problem);
  }

  /** The next word, "string", (list), [list] or equals sign; empty at the end of the file. */
  token(): string {
    const { text } = this;
    const start = this.skipSeparators();
    const closer = CLOSERS.get(text[start]);
    const isWordEnd = (byte: number): boolean =>
      isBlank(byte) || [COMMA, SEMICOLON, EQUALS, QUOTE].includes(byte);
    let end = start + 1;
    const limit = Math.min(text.length, start + LONGEST_TOKEN);
    if (closer) {
      // A Windows path may end in a backslash, which then escapes nothing.
      const isEscaped = (at: number): boolean =>
        text[at - 1] === BACKSLASH && text.subarray(at + 1, lineEnd(text, at)).includes(QUOTE);
      while (end < limit && (text[end] !== closer || isEscaped(end))) end++;
      if (end++ >= limit) throw this.error(`the ${String.fromCharCode(text[start])} here is never closed.`);
    } else if (text[start] !== EQUALS) while (end < limit && !isWordEnd(text[end])) end++;
    this.offset = Math.min(end, text.length);
    return text.toString('utf8', start, this.offset);
  }

  /** The next tokens, which stay unread. */
  peek(count = 1): string[] {
    const { offset } = this;
    const tokens = Array.from({ length: count }, () => this.token());
    this.offset = offset;
    return tokens;
  }

  /** Whether the line in hand has more tokens. */
  isLineGoingOn(): boolean {
    const { offset } = this;
    const next = this.skipSeparators();
    this.offset = offset;
    return next < this.text.length && !this.text.subarray(offset, next).includes(NEWLINE);
  }

  /** Whether a number comes next. */
  hasNumber(): boolean {
    if (this.run.count > 0) return true;
    const byte = this.text[this.skipSeparators()];
    if (byte === undefined) return false;
    return (byte >= STAR && byte <= ZERO + 9) || /^(nan|inf(inity)?$|−)/i.test(this.peek()[0]);
  }

  /** Looks at the lines of numbers that follow, for their decimal mark, and returns how many stand on the first. */
  beginData(decimal?: '.' | ','): number {
    const start = this.skipSeparators();
    const sample = this.text.toString('latin1', start, start + 20_000).split(/\n\s*[a-mo-z]/i)[0];
    const firstLine = sample.split('\n', 1)[0].replace(/[#!%].*/, '');
    const hasDecimalCommas =
      !sample.includes('.') &&
      /\d,\d+(e[-+]?\d+)?[ \t;]+[-+\d]|[\d][ \t;]+-?\d+,\d/i.test(sample) &&
      !/,[^\s;]*,|,\s/.test(sample);
    this.mark = decimal === ',' || (decimal === undefined && hasDecimalCommas) ? COMMA : POINT;
    return firstLine.split(this.mark === COMMA ? /[\s;]+/ : /[\s;,]+/).filter(Boolean).length;
  }

  /** Reads `count` numbers, or without it all that follow. `what` names them in messages. */
  numbers(what: string, count?: number): Float64Array {
    // Runs can make more numbers than the file has bytes, so room is taken as they come.
    let values = new Float64Array(Math.min(count ?? 0, (this.text.length - this.offset) >> 1));
    this.spend(count ?? 0);
    let found = 0;
    for (; found !== count && this.hasNumber(); found++) {
      if (count === undefined) this.spend(1);
      values = withRoom(values, found + 1);
      values[found] = this.number();
    }
    if (count === undefined || found === count) return values.subarray(0, found);
    const next = this.peek()[0];
    throw this.error(
      `${what} should be ${counted(count)} numbers, but ${next ? `${quote(next)} comes` : 'the file ends'} after ${counted(found)}.`,
    );
  }

  private spend(count: number): void {
    this.valuesRead += count;
    if (this.valuesRead > MAX_VALUES)
      throw this.error(`the zones are past the limit of ${counted(MAX_VALUES)} numbers.`);
  }

  private number(): number {
    const { text, mark, run } = this;
    if (run.count > 0) {
      run.count--;
      return run.value;
    }
    const start = this.offset;
    let end = start;
    while (end < text.length && !this.isSeparator(text[end], mark)) end++;
    this.offset = end;
    const value = numberAt(text, start, end, mark);
    if (Number.isFinite(value)) return value;
    const token = text.toString('utf8', start, Math.min(end, start + 100));
    if (isMissing(token)) return NaN;
    // Fortran fills a field that overflows with stars. That matters only in a variable that is used.
    if (/^([-+]?inf(inity)?|\*+)$/i.test(token)) return Infinity;
    const [prefix = '', times = 0] = /^(\d+)\*/.exec(token) ?? [];
    this.run = { count: Number(times) - 1, value: numberAt(text, start + prefix.length, end, mark) };
    if (this.run.count >= 0 && Number.isFinite(this.run.value)) return this.run.value;
    throw this.error(`${quote(token)} is not a finite number.`);
  }

  private isSeparator(byte: number, mark: number): boolean {
    return isBlank(byte) || byte === SEMICOLON || (byte === COMMA && mark !== COMMA);
  }

  private skipSeparators(): number {
    const { text } = this;
    let at = this.offset;
    for (; at < text.length; at++) {
      if (this.isSeparator(text[at], POINT)) continue;
      if (text[at] >= STAR || !COMMENTS.includes(text[at])) break;
      at = lineEnd(text, at);
    }
    return (this.offset = Math.min(at, text.length));
  }
}
