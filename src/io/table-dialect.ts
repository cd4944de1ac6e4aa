// How a table of numbers is written: what parts its cells, and which mark its decimals have.
import Papa from 'papaparse';
import { COMMA, isMissing, parseNumber, POINT } from './numbers.js';
import { FileError, lineAt, quote } from './text-file.js';

// A spreadsheet's error value starts with # too, but belongs to a row.
const COMMENT = /^"?(?!#(DIV\/0|N\/A|VALUE!|REF!|NUM!|NAME\?|NULL!)|#+[,;\t][-+.\d])(#|%|!|\/\/)+/;
export const BLANKS = ' ';
const SEPARATORS = ['\t', ';', '|', ',', BLANKS];
/** Enough to outnumber any title rows, and few enough to cost nothing in a large file. */
const SAMPLE_LINES = 300;

export function isComment(line: string): boolean {
  return COMMENT.test(line.trimStart());
}

/** The cells of a line, trimmed, without a comment at its end or the mark of one at its start. */
export function cellsOf(line: string, separator: string): string[] {
  const content = (isComment(line) ? line.trimStart().replace(COMMENT, '') : line).replace(
    /\s[#!][^"]*$/,
    '',
  );
  const blanks = separator === BLANKS;
  let cells: string[];
  if (content.includes('"')) {
    const tidy = blanks ? content.trim().replace(/\s+/g, ' ') : content.replace(/(^|[,;|\t]) +"/g, '$1"');
    cells = Papa.parse<string[]>(tidy, { delimiter: separator }).data[0] ?? [];
  } else {
    cells = blanks ? content.trim().split(/\s+/) : content.split(separator);
  }
  return cells.map((cell) => cell.trim());
}

export function filledWidth(cells: string[]): number {
  return cells.findLastIndex((cell) => cell !== '') + 1;
}

/** Whether a cell is a number with either decimal mark. */
export function isNumeric(cell: string): boolean {
  return !Number.isNaN(parseNumber(cell.replace(',', '.')));
}

/** The separator that makes the most numbers, and leaves no cell that is several numbers run together. */
export function findSeparator(lines: string[]): string {
  const sample = lines.filter((line) => /\d/.test(line) && !isComment(line)).slice(0, SAMPLE_LINES);
  const scoreOf = (separator: string): number =>
    sample.reduce((score, line) => {
      const cells = cellsOf(line.slice(0, 10_000), separator);
      const numbers = cells.filter(isNumeric).length;
      const garbled = cells.some(
        (cell) => !isNumeric(cell) && /^[-+.,;|\s\deEdD]+$/.test(cell) && /[\s,;|]/.test(cell),
      );
      return score + (numbers < 2 ? 0 : garbled ? 0.1 : 1);
    }, 0);
  const scores = SEPARATORS.map(scoreOf);
  // Tabs that align columns come in runs, which mean no empty cells.
  const best = SEPARATORS[scores.indexOf(Math.max(...scores))];
  const widths = new Set(sample.slice(-20).map((line) => line.trimEnd().split('\t').length));
  return best === '\t' && widths.size > 1 && sample.some((line) => /\S\t\t+\S/.test(line)) ? BLANKS : best;
}

/** Reads numbers, and makes sure that their commas and points can mean only one thing. */
export class NumberReader {
  /** The decimal mark that needs no more checks, as a byte; 0 until there is one. */
  mark = 0;
  private firstPoint?: [offset: number, cell: string];
  private firstComma?: [offset: number, cell: string];
  private commaIsDecimal: boolean;

  constructor(
    private readonly path: string,
    private readonly text: Buffer,
    separator: string,
    private readonly decimal?: '.' | ',',
  ) {
    this.commaIsDecimal = separator === ';' || decimal === ',';
  }

  /** @param offset Where the cell's row is in the text. */
  read(cell: string, offset: number, column: string, mayBeMissing = false): number {
    if (mayBeMissing && (cell === '' || isMissing(cell))) return NaN;
    if (mayBeMissing && /^(true|false)$/i.test(cell)) return Number(/^t/i.test(cell));
    let plain = cell;
    if (this.decimal === '.') plain = cell.replace(/(?<=\d),(?=\d{3}(\D|$))/g, '');
    if (this.decimal === ',') plain = cell.replace(/(?<=\d)\.(?=\d{3}(\D|$))/g, '');
    if (plain.includes('.')) {
      this.firstPoint ??= [offset, cell];
      if (this.decimal !== ',') this.mark = POINT;
    }
    if (plain.includes(',') && this.decimal !== '.') {
      this.firstComma ??= [offset, cell];
      this.commaIsDecimal ||= !/^[+-]?[1-9]\d{0,2},\d{3}$/.test(cell);
      if (this.commaIsDecimal) this.mark = COMMA;
      plain = plain.replace(',', '.');
    }
    const value = parseNumber(plain);
    if (Number.isFinite(value)) return value;
    const hint = /\d[.,]\d{3}[.,]\d/.test(cell)
      ? ` If it has thousands separators, give the decimal mark (decimal: '.' or ',').`
      : '';
    throw new FileError(
      this.path,
      lineAt(this.text, offset),
      `${column} is ${cell ? quote(cell) : 'missing'}, where a finite number is needed.${hint}`,
    );
  }

  checkMarks(): void {
    if (!this.firstComma) return;
    const [line, cell] = [lineAt(this.text, this.firstComma[0]), this.firstComma[1]];
    if (this.firstPoint) {
      throw new FileError(
        this.path,
        line,
        `${quote(cell)} has a comma, but ${quote(this.firstPoint[1])} on line ${lineAt(this.text, this.firstPoint[0])} has a point. Give the decimal mark (decimal: '.' or ',') if the other one parts thousands.`,
      );
    }
    if (!this.commaIsDecimal) {
      throw new FileError(
        this.path,
        line,
        `${quote(cell)} is ambiguous: its comma may mark decimals or thousands. Give the decimal mark (decimal: '.' or ',').`,
      );
    }
  }
}
