import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';

export const MAIN = 'dist/cli/main.js';

export const trivortex = (...args) => spawnSync(process.execPath, [MAIN, ...args], { encoding: 'utf8' });

/** Runs Node with a limit on its address space, in GiB. */
export const withAddressLimit = (gibibytes, ...args) =>
  spawnSync('bash', ['-c', `ulimit -v ${gibibytes * 2 ** 20}; exec "$@"`, '-', process.execPath, ...args], {
    encoding: 'utf8',
  });

/** The contents of all files under a folder, in base64, by name. */
export const filesOf = (folder) =>
  Object.fromEntries(
    readdirSync(folder, { recursive: true })
      .filter((name) => statSync(join(folder, name)).isFile())
      .map((name) => [name, readFileSync(join(folder, name), 'base64')]),
  );
