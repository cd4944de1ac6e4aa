import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { readVtu } from '../../build/io/vtk/vtu-reader.js';
import { trivortex } from '../support/command.js';
import { scratchFolder } from '../support/files.js';

const file = scratchFolder();

test('a channel on the beta plane writes the pressure along its walls', { tags: 'long' }, () => {
  const path = file(
    'channel.json',
    JSON.stringify({
      version: 1,
      period: [1],
      walls: [
        { type: 'flat', y: 0, fluid: 'above', noSlip: true },
        { type: 'flat', y: 1, fluid: 'below', noSlip: true },
      ],
      beta: 2,
      pressureGradient: -4,
      viscosity: 0.5,
      accuracy: 0.1,
      endTime: 0.05,
      output: { every: 0.05, animation: false, pictures: { width: 100 } },
    }),
  );
  const out = join(dirname(path), 'channel');
  expect(trivortex('run', path, '--out', out).status).toBe(0);
  const walls = join(out, 'snapshots/walls-00001.vtu');
  const { points, arrays } = readVtu(walls, readFileSync(walls));
  const values = arrays.find(({ name }) => name === 'pressure').read();
  const periodicPart = Array.from(values, (pressure, i) => pressure + 4 * points[2 * i]);
  expect(Math.max(...periodicPart) - Math.min(...periodicPart)).toBeLessThan(0.02);
});
