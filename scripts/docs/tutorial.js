// Runs the programs of the README and the tutorial, and puts their pictures and what they print into the pages.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { codeBlocksIn } from './code-blocks.js';

const FOLDER = 'output/tutorial';

mkdirSync(FOLDER, { recursive: true });
for (const path of ['README.md', 'docs/tutorial.md']) {
  let page = readFileSync(path, 'utf8');
  for (const { code } of codeBlocksIn(path).filter(({ language }) => language === 'ts')) {
    writeFileSync(`${FOLDER}/program.ts`, code);
    const printed = execFileSync(process.execPath, ['--import', 'tsx', 'program.ts'], {
      cwd: FOLDER,
      encoding: 'utf8',
    });
    const [before, after] = page.split(code);
    page = before + code + after.replace(/^(```\n\n```text\n)[^`]*/, (_, opening) => opening + printed);
  }
  writeFileSync(path, page);
  for (const [picture, file] of page.matchAll(/images\/(?:readme|tutorial)\/([\w.]+)/g))
    cpSync(`${FOLDER}/${file}`, `docs/${picture}`);
}
