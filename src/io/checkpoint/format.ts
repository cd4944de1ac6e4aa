// A checkpoint file: a line with the format's name and version, a line of JSON, the bytes of the arrays that the
// JSON refers to (little-endian), and the SHA-256 of all that.
import { constants } from 'node:buffer';
import { createHash } from 'node:crypto';
import { CHECKPOINT_VERSION } from '../../compat/checkpoint-migrations.js';
import { FileError } from '../files/file-error.js';

const NAME = 'trivortex checkpoint ';
const DIGEST_BYTES = 32;
export const MAX_CHECKPOINT_BYTES = 2e9;
const VIEWS: Record<string, new (buffer: ArrayBuffer) => ArrayBufferView> = {
  Float64Array,
  Float32Array,
  Int8Array,
  Uint8Array,
  Uint8ClampedArray,
  Int16Array,
  Uint16Array,
  Int32Array,
  Uint32Array,
  BigInt64Array,
  BigUint64Array,
  DataView,
};
/** From version 2 on, a key of this form that is no reference is written with one more $. */
const RESERVED_KEY = /^\$+array$/;

interface Reference {
  $array: string;
  offset: number;
  bytes: number;
}

const digestOf = (bytes: Uint8Array): Buffer => createHash('sha256').update(bytes).digest();

export function encodeCheckpoint(contents: object): Buffer {
  const arrays: Uint8Array[] = [];
  let offset = 0;
  const json = JSON.stringify(contents, function (this: Record<string, unknown>, name, converted: unknown) {
    // A Buffer's toJSON has already made a list of it.
    const value = this[name];
    if (!ArrayBuffer.isView(value)) return withKeys(converted, (key) => `$${key}`);
    const kind = Object.prototype.toString.call(value).slice('[object '.length, -1);
    if (!Object.hasOwn(VIEWS, kind)) throw new TypeError(`A checkpoint cannot hold a ${kind}.`);
    arrays.push(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
    const reference = { $array: kind, offset, bytes: value.byteLength };
    offset += value.byteLength;
    return reference;
  });
  const head = Buffer.from(`${NAME}${CHECKPOINT_VERSION}\n${json}\n`);
  if (head.length > constants.MAX_STRING_LENGTH || head.length + offset + DIGEST_BYTES > MAX_CHECKPOINT_BYTES)
    throw new RangeError(
      `The checkpoint would be past the limit of ${MAX_CHECKPOINT_BYTES / 1e9} GB, or its JSON past 500 MB.`,
    );
  const body = Buffer.concat([head, ...arrays]);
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
  const contents = revived(JSON.parse(body.toString('utf8', jsonStart, arraysStart)), (value) => {
    if (!isReference(value)) return version === 1 ? value : withKeys(value, (key) => key.slice(1));
    const start = arraysStart + value.offset;
    return new VIEWS[value.$array](new Uint8Array(body.subarray(start, start + value.bytes)).buffer);
  });
  return { version, contents };
}

function isReference(value: object): value is Reference {
  const { $array, offset, bytes } = value as Reference;
  return (
    typeof $array === 'string' &&
    Object.hasOwn(VIEWS, $array) &&
    Number.isInteger(offset) &&
    Number.isInteger(bytes)
  );
}

/** The value with its reserved keys renamed; the same value if it has none. */
function withKeys<Value>(value: Value, rename: (key: string) => string): Value | object {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  if (!Object.keys(value).some((key) => RESERVED_KEY.test(key))) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, entry]) => [RESERVED_KEY.test(key) ? rename(key) : key, entry]),
  );
}

/** Does what a reviver of JSON.parse does, but without recursion, which would fail on nesting that could be written. */
function revived(root: object, revive: (value: object) => object): object {
  const pending = [root as Record<string, unknown>];
  for (let holder = pending.pop(); holder; holder = pending.pop()) {
    for (const [key, value] of Object.entries(holder)) {
      if (typeof value !== 'object' || value === null) continue;
      const result = (holder[key] = revive(value));
      if (!ArrayBuffer.isView(result)) pending.push(result as Record<string, unknown>);
    }
  }
  return root;
}
