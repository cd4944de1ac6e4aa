import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readMesh } from 'trivortex/io';
import { afterAll } from 'vitest';

/** A folder that goes when the test file ends. Returns a function that gives a path in it, and writes there if given contents. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'trivortex-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  return (name, contents) => {
    if (contents !== undefined) writeFileSync(join(folder, name), contents);
    return join(folder, name);
  };
}

/** Reads a mesh, and gives its warnings with it. */
export function readWithWarnings(path, options) {
  const warnings = [];
  return { ...readMesh(path, { ...options, onWarning: (message) => warnings.push(message) }), warnings };
}

/** Lines of text, each from a string or from cells. */
export const textOf = (rows, separator = ' ') =>
  `${rows.map((row) => [row].flat().join(separator)).join('\n')}\n`;
