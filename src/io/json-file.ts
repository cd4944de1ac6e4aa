import jsonc from 'jsonc-parser';
import { FileError, lineAt, quote } from './text-file.js';

/** JSON as people write it: comments and trailing commas are allowed, and a key given twice is refused. */
export function parseJson(path: string, text: string): unknown {
  const keys: Set<string>[] = [];
  const fail = (offset: number, problem: string): never => {
    throw new FileError(path, lineAt(text, offset), problem);
  };
  let depth = 0;
  const descend = (offset: number): void => {
    if (++depth > 100) fail(offset, 'the JSON is nested more than 100 deep.');
  };
  jsonc.visit(
    text,
    {
      onArrayBegin: descend,
      onArrayEnd: () => void depth--,
      onObjectBegin: (offset) => void (descend(offset), keys.push(new Set())),
      onObjectEnd: () => void (depth--, keys.pop()),
      onObjectProperty(key, offset) {
        if (keys.at(-1)?.has(key)) fail(offset, `the key ${quote(key)} is given twice.`);
        keys.at(-1)?.add(key);
      },
      onError(code, offset) {
        const problem = jsonc
          .printParseErrorCode(code)
          .replace(/\B[A-Z]/g, ' $&')
          .toLowerCase();
        fail(
          offset,
          `this is not valid JSON: ${problem} at ${offset < text.length ? quote(text.slice(offset, offset + 20)) : 'the end of the file'}.`,
        );
      },
    },
    { allowTrailingComma: true },
  );
  return jsonc.parse(text, undefined, { allowTrailingComma: true });
}
