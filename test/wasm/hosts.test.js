import { spawnSync } from 'node:child_process';
import { buildSync } from 'esbuild';
import { describe, expect, test } from 'vitest';
import { withAddressLimit } from '../support/command.js';
import { scratchFolder } from '../support/files.js';

const file = scratchFolder();
const program = `
  import { adaptiveMesh, perlman, velocity } from 'trivortex';
  import { readMesh } from 'trivortex/io';
  import { animatedGif, vorticityPng } from 'trivortex/render';
  const mesh = adaptiveMesh(perlman(), { tolerance: 3e-4 });
  velocity(mesh, { threads: 64 });
  setTimeout(() => {
    const speed = velocity(mesh, { targets: [2, 0], threads: 64 })[1];
    const counts = process.argv.slice(-2).map((path) => readMesh(path).vorticity.length);
    console.log(JSON.stringify([(32 * speed).toFixed(2), counts, animatedGif([vorticityPng(mesh, { width: 100 })]).length > 1000]));
  }, 300);`;
const inputs = [
  file('a.json', '[[0,0,1],[1,0,1],[0,1,1],/* fine */]'),
  file('a.csv', '"x","y","w"\n0,0,1 # a\n1,0,1\n0,1,1'),
];
const answer = '["1.00",[3,3],true]\n';

test.each(['esm', 'cjs'])(
  'an esbuild bundle for Node (%s) needs no file beside it',
  { tags: 'long' },
  (format) => {
    const outfile = file(`bundle.${format === 'esm' ? 'mjs' : 'cjs'}`);
    const stdin = { contents: program.replaceAll('64', '2'), resolveDir: process.cwd() };
    expect(buildSync({ stdin, outfile, format, bundle: true, platform: 'node' }).warnings).toEqual([]);
    expect(spawnSync(process.execPath, [outfile, ...inputs], { encoding: 'utf8' })).toMatchObject({
      stdout: answer,
      stderr: '',
    });
  },
);

describe.runIf(process.platform === 'linux')('under ulimit -v', () => {
  const args = ['--input-type=module', '-e', program, ...inputs];

  test('the remedy is named', () => {
    expect(withAddressLimit(4, ...args).stderr).toMatch(/ulimit -v.*--disable-wasm-trap-handler/);
  });

  test('with it, a call for 64 threads gets as many as fit', { tags: 'long' }, () => {
    expect(withAddressLimit(4, '--disable-wasm-trap-handler', ...args)).toMatchObject({
      status: 0,
      stdout: answer,
    });
  });
});

test.each(['', '/fem', '/io', '/render', '/particles', '/treecode', '/tetrahedra'])(
  'the bundle of trivortex%s keeps the names of its functions and classes',
  async (entry) => {
    const exported = Object.entries(await import(`trivortex${entry}`));
    expect(exported.map(([, value]) => value.name)).toEqual(exported.map(([name]) => name));
  },
);
