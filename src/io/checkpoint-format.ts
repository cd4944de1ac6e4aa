// A checkpoint file: a line with the format's name and version, a line of JSON, the bytes of the arrays that the
// JSON refers to (little-endian), and the SHA-256 of all that.
import { createHash } from 'node:crypto';
import { CHECKPOINT_VERSION } from './checkpoint-migrations.js';
import { FileError } from './text-file.js';

const NAME = 'trivortex checkpoint ';
const DIGEST_BYTES = 32;
const ARRAYS = { Float64Array, Int32Array, Uint32Array };

interface Reference {
  $array: keyof typeof ARRAYS;
  offset: number;
  bytes: number;
}

const digestOf = (bytes: Uint8Array): Buffer => createHash('sha256').update(bytes).digest();

export function encodeCheckpoint(contents: object): Buffer {
  const arrays: Uint8Array[] = [];
  let offset = 0;
  const json = JSON.stringify(contents, (_, value: unknown) => {
    if (!ArrayBuffer.isView(value)) return value;
    arrays.push(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
    const reference = { $array: value.constructor.name, offset, bytes: value.byteLength };
    offset += value.byteLength;
    return reference;
  });
  const body = Buffer.concat([Buffer.from(`${NAME}${CHECKPOINT_VERSION}\n${json}\n`), ...arrays]);
  return Buffer.concat([body, digestOf(body)]);
}

export function decodeCheckpoint(path: string, file: Buffer): { version: number; contents: unknown } {
  const jsonStart = file.indexOf('\n') + 1;
  const title = file.toString('latin1', 0, Math.min(jsonStart, 40));
  if (!title.startsWith(NAME))
    throw new FileError(path, undefined, 'this is not a trivortex checkpoint, or its start is damaged.');
  const version = Number(title.slice(NAME.length));
  if (version > CHECKPOINT_VERSION)
    throw new FileError(
      path,
      undefined,
      `this checkpoint has version ${version}, but this release reads only up to ${CHECKPOINT_VERSION}. Upgrade trivortex.`,
    );
  const body = file.subarray(0, -DIGEST_BYTES);
  if (!digestOf(body).equals(file.subarray(-DIGEST_BYTES))) {
    throw new FileError(
      path,
      undefined,
      'the checkpoint is damaged or cut short: its checksum does not match.',
    );
  }
  const arraysStart = body.indexOf('\n', jsonStart) + 1;
  const contents: unknown = JSON.parse(
    body.toString('utf8', jsonStart, arraysStart),
    (_, value: Reference | null) => {
      if (!value?.$array) return value;
      const start = arraysStart + value.offset;
      return new ARRAYS[value.$array](new Uint8Array(body.subarray(start, start + value.bytes)).buffer);
    },
  );
  return { version, contents };
}
