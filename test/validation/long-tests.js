import { spawnSync } from 'node:child_process';
import { atMost } from './check.js';

/** The tests that run a flow for long, or stop and resume the command many times. */
export function longTests() {
  const { status } = spawnSync('npx vitest run --tags-filter=long', { shell: true, stdio: 'inherit' });
  atMost('exit status of the tests tagged long', status ?? 1, 0);
}
