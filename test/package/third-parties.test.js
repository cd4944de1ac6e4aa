import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

const notices = readFileSync('dist/THIRD-PARTY-NOTICES.txt', 'utf8');

test('the notices name the rasteriser of this version, and each crate whose source paths are in its binary', () => {
  const { version } = JSON.parse(readFileSync('node_modules/@resvg/resvg-wasm/package.json', 'utf8'));
  expect(notices).toContain(`The Rust crates inside @resvg/resvg-wasm ${version}`);
  const binary = readFileSync('node_modules/@resvg/resvg-wasm/index_bg.wasm', 'latin1');
  const crates = new Set(
    Array.from(binary.matchAll(/\/([a-z][\w-]*)-\d+\.\d+\.\d+\/src\//g), ([, name]) => name),
  );
  expect(crates).toContain('tiny-skia');
  expect([...crates].filter((name) => !new RegExp(`(^|, )${name}[,:]`, 'm').test(notices))).toEqual([]);
});

test("they hold the notices of the kernels' mathematical functions", () => {
  for (const holder of ['Rich Felker', 'Arm Limited', 'Sun Microsystems']) expect(notices).toContain(holder);
});

test('the package depends on no prerelease', () => {
  const { dependencies, devDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
  expect(
    Object.entries({ ...dependencies, ...devDependencies }).filter(([, range]) => range.includes('-')),
  ).toEqual([]);
});
