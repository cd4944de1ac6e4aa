// The programs in the manual's pages, and in the source's @example tags.
import { readdirSync, readFileSync } from 'node:fs';
import { sep } from 'node:path';

export const filesIn = (folder, ending) =>
  readdirSync(folder, { recursive: true })
    .filter((file) => file.endsWith(ending))
    .map((file) => `${folder}/${file.replaceAll(sep, '/')}`)
    .sort();

export function codeBlocksIn(path) {
  const source = readFileSync(path, 'utf8');
  const text = path.endsWith('.ts') ? source.replace(/^ +\* ?/gm, '') : source;
  return [...text.matchAll(/^```(\w+)\n(.*?)^```/gms)].map(([, language, code]) => ({
    path,
    language,
    code,
  }));
}
