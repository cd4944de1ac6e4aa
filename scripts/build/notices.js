// The name, version and licence text of each library that has code in the package.
import { readdirSync, readFileSync } from 'node:fs';
import { relative, sep } from 'node:path';

/** These reach the bundle as data: the rasteriser with its font, and the standard library that the kernels are linked with. */
const EMBEDDED = ['@resvg/resvg-wasm', 'dejavu-fonts-ttf', 'assemblyscript'].map(
  (name) => `node_modules/${name}`,
);

/** AssemblyScript's mathematical functions are musl's, whose source carries Sun's notice. */
function mathsNotice() {
  const source = readFileSync('node_modules/assemblyscript/std/assembly/math.ts', 'utf8');
  const [notice] = source.match(/^\/\/ Copyright \(C\) 1993 by Sun.*\n(\/\/ .*\n)+/m);
  return `The mathematical functions of assemblyscript\n\n${notice.replaceAll('// ', '').trim()}`;
}

/** For a library that names its licence and ships no text of it. */
const standardTexts = {
  MIT: (holder) => readFileSync('LICENSE', 'utf8').replace(/^Copyright .*/m, `Copyright (c) ${holder}`),
  'MPL-2.0': (holder, repository) =>
    `The licence is at https://mozilla.org/MPL/2.0/, and the source at ${repository}.`,
};

export function noticesOf(sources) {
  const folders = sources
    .map((path) => relative('.', path).replaceAll(sep, '/'))
    .flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []);
  const notices = [...new Set([...folders, ...EMBEDDED])].sort().map(noticeOf);
  notices.push(mathsNotice(), readFileSync('scripts/build/resvg-crates.txt', 'utf8').trim());
  return `${notices.join(`\n\n${'='.repeat(80)}\n`)}\n`;
}

function noticeOf(folder) {
  const { name, version, license, author, repository } = JSON.parse(
    readFileSync(`${folder}/package.json`, 'utf8'),
  );
  const textsOf = (pattern) =>
    readdirSync(folder)
      .filter((file) => pattern.test(file))
      .map((file) => readFileSync(`${folder}/${file}`, 'utf8'));
  const inReadme = textsOf(/^readme/i).flatMap(
    (text) => text.match(/^Copyright\b.*?DEALINGS\s+IN\s+THE\s+SOFTWARE\./ms) ?? [],
  );
  const [own] = [textsOf(/^(licen[cs]e|notice)/i), inReadme].filter((texts) => texts.length > 0);
  const texts = own ?? [standardTexts[license](author?.name ?? author, repository?.url ?? repository)];
  return [`${name} ${version} (${license})`, ...texts.map((text) => text.trim())].join('\n\n');
}
