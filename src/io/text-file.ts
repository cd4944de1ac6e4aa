// The one place where input files are opened and decoded.
import { readFileSync, statSync } from 'node:fs';

const MAX_BYTES = 500e6;

/** An error in a file, with the line where that is known. */
export class FileError extends Error {
  constructor(path: string, line: number | undefined, problem: string) {
    super(`${path}${line === undefined ? '' : `, line ${line}`}: ${problem}`);
  }
}

export function readBytes(path: string, maxBytes = MAX_BYTES): Buffer {
  if (typeof path !== 'string') throw new TypeError(`A path must be a string, but got ${String(path)}.`);
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats) throw new FileError(path, undefined, 'there is no such file.');
  if (!stats.isFile()) throw new FileError(path, undefined, 'this is not a regular file.');
  if (stats.size > maxBytes)
    throw new FileError(
      path,
      undefined,
      `its ${stats.size} bytes are past the limit of ${maxBytes / 1e6} MB.`,
    );
  if (stats.size === 0) throw new FileError(path, undefined, 'the file is empty.');
  return readFileSync(path);
}

export function isUtf16(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if ((bytes[0] === 0xff && bytes[1] === 0xfe) || (bytes[0] !== 0 && bytes[1] === 0 && bytes[3] === 0))
    return 'utf-16le';
  if ((bytes[0] === 0xfe && bytes[1] === 0xff) || (bytes[0] === 0 && bytes[1] !== 0 && bytes[2] === 0))
    return 'utf-16be';
  return undefined;
}

/**
 * UTF-8 or UTF-16, with or without a byte-order mark, with lines that end in \n. Anything else is read as Windows-1252,
 * in which numbers are the same; but with a `path` it is refused, for files whose words matter.
 */
export function decodeText(bytes: Uint8Array, path?: string): string {
  let text: string;
  try {
    text = new TextDecoder(isUtf16(bytes) ?? 'utf-8', { fatal: true }).decode(bytes);
  } catch {
    text = new TextDecoder('windows-1252').decode(bytes);
    if (path)
      throw new FileError(
        path,
        lineAt(text, text.search(/[^\p{ASCII}]/u)),
        'this is neither UTF-8 nor UTF-16. Save the file as UTF-8.',
      );
  }
  // DOS programs end a file with Ctrl-Z.
  return (text.endsWith('\x1a') ? text.slice(0, -1) : text).replace(/\r+\n?/g, '\n');
}

export function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let at = text.indexOf('\n'); at >= 0 && at < offset; at = text.indexOf('\n', at + 1)) line++;
  return line;
}

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?$/;

/** A decimal number, also with Fortran's exponents (1.5D-3, 1.5-100) or a typographic minus. NaN for anything else. */
export function parseNumber(token: string): number {
  if (DECIMAL.test(token)) return Number(token);
  const plain = token
    .replaceAll('−', '-')
    .replace(/[dDqQ]/, 'e')
    .replace(/(\.\d+)([+-]\d{3})$/, '$1e$2');
  return DECIMAL.test(plain) ? Number(plain) : NaN;
}

/** A piece of a file as a message shows it. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}…` : text);
}
