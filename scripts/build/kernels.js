// Compiles the AssemblyScript kernels, and embeds them in modules, so that the package is plain JavaScript.
import { mkdirSync, writeFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';
import binaryen from 'assemblyscript/binaryen';
import { loopInversion } from './loop-inversion.js';

const flags =
  '--outFile kernels.wasm -O3 --debug --noAssert --runtime stub --enable simd,threads --use abort= --disableWarning 112 ' +
  '--importMemory --noExportMemory --sharedMemory --initialMemory 2 --maximumMemory 65536';

/** Links the kernels of the folders into one module, which the first of them holds. */
export async function embedKernels(...folders) {
  const [folder] = folders;
  const entries = folders.map((each) => `${each}/assembly/index.ts`);
  let compiled;
  const { error, stderr } = await asc.main([...entries, '--baseDir', 'src', ...flags.split(' ')], {
    transforms: [loopInversion],
    writeFile: (name, contents) => void (compiled = contents),
  });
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
  mkdirSync(`build/${folder}`, { recursive: true });
  writeFileSync(`build/${folder}/binary.js`, `export const binary = '${base64}';\n`);
}
