// Compiles the AssemblyScript kernels into TypeScript modules, so that the package is plain JavaScript.
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import asc from 'assemblyscript/asc';
import binaryen from 'assemblyscript/binaryen';

const flags =
  '--outFile kernels.wasm -O3 --debug --noAssert --runtime stub --enable simd,threads --use abort= --disableWarning 112 ' +
  '--importMemory --noExportMemory --sharedMemory --initialMemory 2 --maximumMemory 65536';

async function build(entry, output) {
  let compiled;
  const { error, stderr } = await asc.main(
    [entry, '--baseDir', fileURLToPath(new URL('.', import.meta.url)), ...flags.split(' ')],
    {
      writeFile: (name, contents) => void (compiled = contents),
    },
  );
  if (error) throw new Error(`${entry} does not compile:\n${stderr.toString()}`);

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
  writeFileSync(
    new URL(output, import.meta.url),
    `// Written by build.js.\nexport const binary: string = '${base64}';\n`,
  );
}

await build('assembly/index.ts', 'binary.ts');
await build('assembly/treecode/index.ts', 'treecode-binary.ts');
