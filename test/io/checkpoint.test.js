import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { Simulation } from 'trivortex';
import { readCheckpoint, writeCheckpoint } from 'trivortex/io';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/files.js';
import { flows, patches } from '../support/flows.js';

const file = scratchFolder();

test.each(Object.keys(flows))('a flow with %s goes on bit for bit', (name) => {
  const flow = flows[name]();
  for (let i = 0; i < 4; i++) flow.step();
  writeCheckpoint(file('a.bin'), flow, { note: 'mine' });
  const { flow: resumed, metadata } = readCheckpoint(file('a.bin'), { threads: 2 });
  expect(metadata).toEqual({ note: 'mine' });
  const [first, second] = [flow, resumed].map((each) => {
    for (let i = 0; i < 6; i++) each.step();
    writeCheckpoint(file('b.bin'), each);
    return readFileSync(file('b.bin'));
  });
  expect(second.equals(first)).toBe(true);
  expect(resumed.velocity()).toEqual(flow.velocity());
  expect(resumed.balances?.()).toEqual(flow.balances?.());
});

test('any damage is refused', () => {
  writeCheckpoint(file('a.bin'), new Simulation({ patches }));
  const whole = readFileSync(file('a.bin'));
  fc.assert(
    fc.property(fc.nat(whole.length - 1), fc.boolean(), (place, cut) => {
      const damaged = cut
        ? whole.subarray(0, place)
        : whole.map((byte, i) => (i === place ? byte ^ 1 : byte));
      expect(() => readCheckpoint(file('bad.bin', damaged))).toThrow(/bad.bin: .*(damaged|empty)/);
    }),
  );
  expect(() => readCheckpoint(file('new.bin', 'trivortex checkpoint 99\n{}\n'))).toThrow(
    /version 99.*Upgrade/,
  );
});

test('a write that fails names the cause', () => {
  expect(() => writeCheckpoint(file('missing/a.bin'), new Simulation({ patches }))).toThrow(
    /folder does not exist/,
  );
});

test('whatever metadata can be written is read back', () => {
  const flow = new Simulation({ patches });
  const keys = fc.constantFrom('$array', '$$array', 'offset', 'bytes', '__proto__', 'a');
  const arrays = [fc.float32Array, fc.int8Array, fc.uint8Array, fc.uint16Array, fc.bigInt64Array].map(
    (kind) => kind().map((array) => array.subarray(1)),
  );
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom('Float64Array', 0, 8, null, true),
      fc.oneof(...arrays),
      fc.array(tie('value'), { maxLength: 3 }),
      fc.dictionary(keys, tie('value'), { noNullPrototype: true }),
    ),
  }));
  fc.assert(
    fc.property(value, (metadata) => {
      writeCheckpoint(file('a.bin'), flow, metadata);
      expect(readCheckpoint(file('a.bin')).metadata).toEqual(metadata);
    }),
    { examples: [[{ $array: 'Float64Array', offset: 0, bytes: 8 }]] },
  );
});

test('a Buffer in the metadata comes back as bytes', () => {
  writeCheckpoint(file('a.bin'), new Simulation({ patches }), { bytes: Buffer.from([1, 2, 255]) });
  expect(readCheckpoint(file('a.bin')).metadata).toEqual({ bytes: Uint8Array.of(1, 2, 255) });
});
