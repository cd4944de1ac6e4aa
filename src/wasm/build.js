// Builds dist. The AssemblyScript kernels are embedded in modules, so that the package is plain JavaScript.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, mkdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { embedRasteriser } from '../render/build.js';

// tsc runs beside the kernels' compiler, which is slow to load. Types are checked apart, by `npx tsc --noEmit`.
const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
const emitted = once(spawn(process.execPath, [tsc, '--noCheck'], { stdio: 'inherit' }), 'exit');
const { default: asc } = await import('assemblyscript/asc');
const { default: binaryen } = await import('assemblyscript/binaryen');

const flags =
  '--outFile kernels.wasm -O3 --debug --noAssert --runtime stub --enable simd,threads --use abort= --disableWarning 112 ' +
  '--importMemory --noExportMemory --sharedMemory --initialMemory 2 --maximumMemory 65536';

/** Links the kernels of the folders into one module, which the first of them holds. */
async function build(...folders) {
  const [folder] = folders;
  const entries = folders.map((each) => `${each}/assembly/index.ts`);
  let compiled;
  const { error, stderr } = await asc.main(
    [...entries, '--baseDir', fileURLToPath(new URL('..', import.meta.url)), ...flags.split(' ')],
    {
      writeFile: (name, contents) => void (compiled = contents),
    },
  );
  if (error) throw new Error(`The kernels of ${folders.join(', ')} do not compile:\n${stderr.toString()}`);

  // V8 does not inline WebAssembly calls, so the small helpers are inlined here.
  const kernels = binaryen.readBinary(compiled);
  const features = [
    'Atomics',
    'SIMD128',
    'BulkMemory',
    'BulkMemoryOpt',
    'SignExt',
    'NontrappingFPToInt',
    'MutableGlobals',
  ];
  kernels.setFeatures(features.reduce((all, name) => all | binaryen.Features[name], 0));
  binaryen.setOptimizeLevel(3);
  binaryen.setShrinkLevel(0);
  binaryen.setDebugInfo(true);
  binaryen.setFlexibleInlineMaxSize(230);
  binaryen.setOneCallerInlineMaxSize(0);
  kernels.optimize();

  const base64 = Buffer.from(kernels.emitBinary()).toString('base64');
  mkdirSync(`dist/${folder}`, { recursive: true });
  writeFileSync(`dist/${folder}/binary.js`, `export const binary = '${base64}';\n`);
}

embedRasteriser();
await build('fmm', 'reconstruction', 'remeshing', 'diffusion');
await build('treecode');
const [status] = await emitted;
if (status !== 0) process.exit(1);
chmodSync('dist/cli/main.js', 0o755);
