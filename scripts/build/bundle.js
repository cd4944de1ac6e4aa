// Node spends most of an import on finding and linking files, so the entry points are bundled into a few, with the
// parts of other libraries that they use. Only the package's `dependencies` stay outside.
import { chmodSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { build } from 'rolldown';

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
// Not 'node', which would give every chunk a `require` that browsers lack.
const common = { platform: 'neutral', resolve: { mainFields: ['module', 'main'] } };

export async function bundle() {
  const paths = [
    ...Object.values(manifest.exports).flatMap((files) => files.default ?? []),
    manifest.bin.trivortex,
  ];
  const entries = paths.map((path) => /dist\/(.*)\.js/.exec(path)[1]);
  const results = await build([
    {
      ...common,
      input: Object.fromEntries(entries.map((entry) => [entry, `build/${entry}.js`])),
      external: [/^node:/, 'stream', ...Object.keys(manifest.dependencies)],
      output: {
        dir: 'dist',
        chunkFileNames: 'chunks/[name].js',
        comments: { jsdoc: false },
        minifyInternalExports: false,
      },
    },
    {
      ...common,
      input: 'scripts/build/mathjs.js',
      output: { file: manifest.imports['#mathjs'], format: 'cjs', minify: true },
    },
  ]);
  writeFileSync('dist/THIRD-PARTY-NOTICES.txt', noticesOf(results));
  chmodSync(manifest.bin.trivortex, 0o755);
}

/** The name, version and licence text of each library that has code in the bundles. */
function noticesOf(results) {
  const folders = results
    .flatMap(({ output }) => output.flatMap(({ moduleIds }) => moduleIds))
    .flatMap((path) => /^.*node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/.exec(path)?.[0] ?? []);
  const notices = [...new Set(folders)].sort().map((folder) => {
    const { name, version, license, author } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
    const texts = readdirSync(folder)
      .filter((file) => /^(licen[cs]e|notice)/i.test(file))
      .map((file) => readFileSync(`${folder}/${file}`, 'utf8').trim());
    const credit = texts.length > 0 ? texts : [`By ${author?.name ?? author}.`];
    return [`${name} ${version} (${license})`, ...credit].join('\n\n');
  });
  return `${notices.join(`\n\n${'='.repeat(80)}\n`)}\n`;
}
