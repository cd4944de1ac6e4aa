import { closeSync, fsyncSync, openSync, renameSync, rmSync, writeFileSync } from 'node:fs';

export const PARTIAL = '.partial';

/** Runs a write, and names the file and the cause if it fails. */
export function writing<Result>(path: string, write: () => Result): Result {
  try {
    return write();
  } catch (cause) {
    const { code = '', message } = cause as NodeJS.ErrnoException;
    const reasons: Record<string, string> = {
      ENOSPC: 'the disk is full',
      EDQUOT: 'the disk quota is used up',
      EFBIG: 'the file size limit is reached',
      ENOENT: 'its folder does not exist',
    };
    throw new Error(
      `Cannot write ${path}: ${reasons[code] ?? message}. What was written before is unharmed.`,
      { cause },
    );
  }
}

/** Writes or appends, and returns once the bytes are on the disk. */
export function writeDurably(path: string, flags: 'w' | 'a', contents: string | Uint8Array): void {
  const file = openSync(path, flags);
  try {
    writeFileSync(file, contents);
    fsyncSync(file);
  } finally {
    closeSync(file);
  }
}

/** Whatever happens, the file holds either its old contents or all of the new. */
export function writeAtomically(path: string, contents: string | Uint8Array): void {
  writing(path, () => {
    try {
      writeDurably(path + PARTIAL, 'w', contents);
      renameSync(path + PARTIAL, path);
    } finally {
      rmSync(path + PARTIAL, { force: true });
    }
  });
}
