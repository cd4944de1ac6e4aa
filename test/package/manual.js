// Runs the code of the manual and of the API's examples, as a user would, in a folder where the package is installed.
import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { codeBlocksIn, filesIn } from '../../scripts/docs/code-blocks.js';

export function runManual(folder) {
  const run = (command, ...args) =>
    execFileSync(command, args, {
      cwd: folder,
      stdio: ['ignore', 'ignore', 'inherit'],
    });
  const blocks = ['README.md', ...filesIn('docs', '.md'), ...filesIn('src', '.ts')].flatMap(codeBlocksIn);

  mkdirSync(join(folder, 'manual'));
  const programs = blocks.map(({ path }, i) => `manual/${path.replace(/\W/g, '-')}-${i}`);
  const typed = blocks.flatMap(({ language, code }, i) => {
    if (language !== 'ts') return [];
    writeFileSync(join(folder, `${programs[i]}.ts`), code);
    return `${programs[i]}.ts`;
  });
  const options = ['--strict', '--module', 'nodenext', '--target', 'es2022', '--types', 'node'];
  execFileSync(
    resolve('node_modules/.bin/tsc'),
    [...options, '--typeRoots', resolve('node_modules/@types'), ...typed],
    {
      cwd: folder,
      stdio: 'inherit',
    },
  );

  for (const [i, { path, language, code }] of blocks.entries()) {
    const command = {
      ts: [process.execPath, `${programs[i]}.js`],
      bash: ['bash', '-ec', code],
      python: ['/usr/bin/python3', '-c', code],
    }[language];
    if (!command) continue;
    console.log(`${path}: ${code.trim().split('\n').at(-1)}`);
    run(...command);
  }
}
