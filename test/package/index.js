// Installs the packed library in an empty folder, and runs every code block of the README and the guides there.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const folder = mkdtempSync(join(tmpdir(), 'trivortex-'));
const run = (command, ...args) =>
  execFileSync(command, args, { cwd: folder, stdio: ['ignore', 'ignore', 'inherit'] });
try {
  run('npm', 'pack', process.cwd(), '--loglevel=error');
  const [tarball] = readdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  run('npm', 'install', `./${tarball}`, '--loglevel=error');

  for (const page of [
    'README.md',
    ...readdirSync('docs')
      .filter((name) => name.endsWith('.md'))
      .map((name) => `docs/${name}`),
  ]) {
    for (const [, code] of readFileSync(page, 'utf8').matchAll(/^```js\n(.*?)^```/gms)) {
      console.log(`${page}: ${code.trim().split('\n').at(-1)}`);
      writeFileSync(join(folder, 'block.js'), code);
      run(process.execPath, 'block.js');
    }
  }
} finally {
  rmSync(folder, { recursive: true });
}
