import { execFileSync } from 'node:child_process';
import { report } from './timing.js';

/** Each import is timed in a new process, as it is shipped and module by module. */
export function imports() {
  const seconds = (specifier) => {
    const code = `const start = performance.now(); await import('${specifier}'); console.log(performance.now() - start);`;
    return Number(execFileSync(process.execPath, ['--input-type=module', '-e', code])) / 1000;
  };
  for (const entry of ['', '/io', '/render']) {
    const rounds = Array.from({ length: 11 }, () =>
      [`trivortex${entry}`, `./build${entry}/index.js`].map(seconds),
    );
    const [bundled, separate] = [0, 1].map((k) => Math.min(...rounds.map((round) => round[k])));
    report(`import of trivortex${entry}: seconds`, bundled);
    report('  over that of its separate modules', bundled / separate, entry === '/io' ? '≤ 1/3' : '');
  }
}
