import { execFileSync } from 'node:child_process';
import { report } from './timing.js';

/** Each import is timed in a new process. */
export function imports() {
  for (const entry of ['', '/io', '/render']) {
    const code = `const start = performance.now(); await import('trivortex${entry}'); console.log(performance.now() - start);`;
    const times = Array.from({ length: 11 }, () =>
      Number(execFileSync(process.execPath, ['--input-type=module', '-e', code])),
    );
    report(`import of trivortex${entry}: seconds`, Math.min(...times) / 1000, '≤ 1/3');
  }
}
