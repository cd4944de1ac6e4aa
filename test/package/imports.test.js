import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { filesIn } from '../../scripts/docs/code-blocks.js';

/** The source files that a file imports, for their types too. AssemblyScript's paths have no extension. */
const importsOf = (file) =>
  [...readFileSync(file, 'utf8').matchAll(/\bfrom '(\.[^']*?)(?:\.js)?'/g)].map(([, path]) =>
    join(dirname(file), `${path}.ts`),
  );

test('no source files import each other in a circle', () => {
  const imports = new Map(filesIn('src', '.ts').map((file) => [file, importsOf(file)]));
  expect([...imports.values()].flat().length).toBeGreaterThan(imports.size);
  const done = new Set();
  const circles = [];
  const visit = (file, chain) => {
    if (chain.includes(file)) circles.push([...chain.slice(chain.indexOf(file)), file].join(' → '));
    else if (!done.has(file)) {
      for (const next of imports.get(file) ?? []) visit(next, [...chain, file]);
      done.add(file);
    }
  };
  for (const file of imports.keys()) visit(file, []);
  expect(circles).toEqual([]);
});
