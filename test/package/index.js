// Installs the packed library in an empty folder, and uses it there as the README and the guides say.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, posix } from 'node:path';
import { adaptiveMesh, perlman, velocity } from 'trivortex';
import { readCheckpoint } from 'trivortex/io';
import { build } from 'vite';
import { filesIn } from '../../scripts/docs/code-blocks.js';
import { withPage } from './browser.js';
import { runManual } from './manual.js';

const OLDEST_TYPESCRIPT = '5.0';
/** Later ones may need a later TypeScript. */
const OLDEST_NODE_TYPES = '20.19.0';

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
const entries = Object.keys(manifest.exports)
  .filter((entry) => !entry.endsWith('.json'))
  .map((entry) => posix.join('trivortex', entry));
const folder = mkdtempSync(join(tmpdir(), 'trivortex-'));
const run = (command, ...args) =>
  execFileSync(command, args, { cwd: folder, stdio: ['ignore', 'ignore', 'inherit'] });

function checkInstalledSize() {
  const bytes = filesIn(join(folder, 'node_modules'), '').reduce((sum, path) => sum + statSync(path).size, 0);
  console.log(`The install takes ${(bytes / 1e6).toFixed(1)} MB.`);
  assert(bytes < 20e6);
}

/** The oldest TypeScript that the manual names and the project's own both accept the declarations, without the DOM's. */
function checkDeclarations() {
  writeFileSync(
    join(folder, 'entries.ts'),
    entries.map((entry, i) => `export * as entry${i} from '${entry}';`).join('\n'),
  );
  const { typescript, '@types/node': nodeTypes } = manifest.devDependencies;
  for (const [compiler, types] of [
    [OLDEST_TYPESCRIPT, OLDEST_NODE_TYPES],
    [typescript, nodeTypes],
  ]) {
    run('npm', 'install', `typescript@${compiler}`, `@types/node@${types}`, '--loglevel=error');
    const options =
      '--noEmit --strict --module nodenext --target es2022 --lib es2022 --types node entries.ts';
    execFileSync('npx', ['tsc', ...options.split(' ')], { cwd: folder, stdio: 'inherit' });
  }
  console.log(`The declarations hold from TypeScript ${OLDEST_TYPESCRIPT} on.`);
}

function checkRequire() {
  run(
    process.execPath,
    '--input-type=commonjs',
    '-e',
    entries.map((entry) => `require('${entry}');`).join(''),
  );
  console.log('CommonJS can require the package.');
}

function checkWithMeshio(path) {
  const script =
    'import json, sys, meshio; m = meshio.read(sys.argv[1]); print(json.dumps([a.ravel().tolist() for a in (m.points[:, :2], m.point_data["vorticity"], m.cells_dict["triangle"])]))';
  const theirs = JSON.parse(execFileSync('/usr/bin/python3', ['-c', script, path], { encoding: 'utf8' }));
  const { flow } = readCheckpoint(join(folder, 'results/checkpoint.bin'));
  assert.deepEqual(
    theirs,
    [flow.mesh.points, flow.mesh.vorticity, flow.mesh.triangles].map((array) => Array.from(array)),
  );
  console.log('meshio reads a snapshot back with equal values.');
}

/** An app with no configuration gives Node's velocity, with shared memory and without. */
async function checkViteApp() {
  writeFileSync(
    join(folder, 'index.html'),
    '<link rel="icon" href="data:,"><script type="module" src="./app.js"></script>',
  );
  const app = `import { adaptiveMesh, perlman, velocity } from 'trivortex';
    const mesh = adaptiveMesh(perlman(), { tolerance: 5e-4 });
    velocity(mesh, { threads: 2 });
    setTimeout(() => (window.result = velocity(mesh, { threads: 2 })[2001]), 500);`;
  writeFileSync(join(folder, 'app.js'), app);
  await build({ root: folder, configFile: false, logLevel: 'warn' });
  const isolated = {
    'Cross-Origin-Opener-Policy': 'same-origin',
    'Cross-Origin-Embedder-Policy': 'require-corp',
  };
  for (const headers of [undefined, isolated]) {
    await withPage(join(folder, 'dist'), { headers }, async (page) => {
      const result = await (await page.waitForFunction(() => window.result)).jsonValue();
      assert(Math.abs(result / velocity(adaptiveMesh(perlman(), { tolerance: 5e-4 }))[2001] - 1) < 1e-9);
      assert.equal(page.workers().length, headers ? 1 : 0);
    });
  }
  console.log('A Vite app runs, on one thread and on two.');
}

try {
  run('npm', 'pack', process.cwd(), '--loglevel=error');
  const [tarball] = readdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  run('npm', 'install', `./${tarball}`, '--loglevel=error');
  checkInstalledSize();
  checkRequire();

  runManual(folder);
  run('npx', 'trivortex', 'init', '--force');
  run(
    'npx',
    'trivortex',
    'run',
    'scenario.json',
    '--out',
    'results',
    '--force',
    '--quiet',
    '--set',
    'endTime=2',
  );
  checkWithMeshio(join(folder, 'results/snapshots/mesh-00002.vtu'));
  await checkViteApp();
  checkDeclarations();
} finally {
  rmSync(folder, { recursive: true });
}
