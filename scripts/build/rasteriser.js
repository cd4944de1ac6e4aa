// Writes build/render/resvg.js, which holds the rasteriser and its font, so that a bundle needs no file beside it.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { deflateSync } from 'node:zlib';

const { resolve } = createRequire(import.meta.url);
const packed = (path) => deflateSync(readFileSync(resolve(path))).toString('base64');

export function embedRasteriser() {
  const bindings = readFileSync(join(dirname(resolve('@resvg/resvg-wasm')), 'index.mjs'), 'utf8');
  const fontLicence = readFileSync(resolve('dejavu-fonts-ttf/LICENSE'), 'utf8');
  // The package starts only asynchronously, and only once. Inside a function, its bindings can do so at once and anew.
  const source = `/*! resvg-js, under the Mozilla Public License 2.0. Source: https://github.com/thx/resvg-js

DejaVu Sans:
${fontLicence.replaceAll('*/', '* /')}*/
export const binary = '${packed('@resvg/resvg-wasm/index_bg.wasm')}';
export const font = '${packed('dejavu-fonts-ttf/ttf/DejaVuSans.ttf')}';
export function instantiate(compiled) {
${bindings.slice(0, bindings.lastIndexOf('export {'))}
__wbg_finalize_init(new WebAssembly.Instance(compiled, __wbg_get_imports()), compiled);
initialized = true;
return { Resvg: Resvg2, memory: wasm.memory };
}
`;
  mkdirSync('build/render', { recursive: true });
  writeFileSync('build/render/resvg.js', source);
}
