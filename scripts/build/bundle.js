// Node spends most of an import on finding and linking files, so the entry points are bundled into a few. The package's
// `dependencies` stay outside. Of zod and mathjs the bundle takes the parts that are used, which saves 15 MB. It also takes
// jsonc-parser, whose build for Node loads its files in a way that users' bundlers cannot follow.
import { chmodSync, readFileSync, writeFileSync } from 'node:fs';
import commonjs from '@rollup/plugin-commonjs';
import { nodeResolve } from '@rollup/plugin-node-resolve';
import { build } from 'esbuild';
import { rollup } from 'rollup';
import { noticesOf } from './notices.js';

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));

export async function bundle() {
  const sources = await Promise.all([bundleEntryPoints(), bundleFormulaParser()]);
  writeFileSync('dist/THIRD-PARTY-NOTICES.txt', noticesOf(sources.flat()));
  chmodSync(manifest.bin.trivortex, 0o755);
}

/** Rollup keeps the names of classes and constants, and runs on every Node 20. Returns the files that it took. */
async function bundleEntryPoints() {
  const paths = [
    ...Object.values(manifest.exports).flatMap((files) => files.default ?? []),
    manifest.bin.trivortex,
  ];
  const entries = paths.map((path) => /dist\/(.*)\.js/.exec(path)[1]);
  const modules = await rollup({
    input: Object.fromEntries(entries.map((entry) => [entry, `build/${entry}.js`])),
    external: (id) =>
      id.startsWith('node:') ||
      Object.keys(manifest.dependencies).some((name) => `${id}/`.startsWith(`${name}/`)),
    // As in Node, a CommonJS module's default export is all that it exports.
    plugins: [nodeResolve(), commonjs({ include: /node_modules/, defaultIsModuleExports: true })],
    // The libraries' own warnings are not ours to mend.
    onwarn: (warning, warn) => warning.message.includes('node_modules') || warn(warning),
  });
  const { output } = await modules.write({
    dir: 'dist',
    chunkFileNames: 'chunks/[name].js',
    minifyInternalExports: false,
    hoistTransitiveImports: false,
  });
  return output.flatMap(({ moduleIds }) => moduleIds.filter((id) => !id.startsWith('\0')));
}

/** mathjs has a thousand modules, which esbuild takes far sooner. */
async function bundleFormulaParser() {
  const outfile = manifest.imports['#mathjs'];
  const { metafile } = await build({
    entryPoints: ['scripts/build/mathjs.js'],
    outfile,
    bundle: true,
    format: 'cjs',
    minify: true,
    metafile: true,
  });
  return Object.values(metafile.outputs).flatMap(({ inputs }) => Object.keys(inputs));
}
