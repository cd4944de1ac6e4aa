import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import Papa from 'papaparse';
import { readMesh } from 'trivortex/io';
import { expect, test } from 'vitest';
import { trivortex } from '../support/command.js';
import { scratchFolder } from '../support/files.js';

const file = scratchFolder();

test(
  'a heated channel runs from a scenario, resumes, and writes its fluxes under any name',
  { tags: 'long' },
  () => {
    const name = '=T, "K"';
    const path = file(
      'channel.json',
      JSON.stringify({
        version: 1,
        period: [1],
        walls: [
          {
            type: 'flat',
            y: 0,
            fluid: 'above',
            noSlip: true,
            scalars: { [name]: { value: '2 - y', where: 'y < 0.5' } },
          },
          {
            type: 'polygon',
            points: [
              [0, 1],
              [1, 1],
            ],
            fluid: 'below',
            noSlip: true,
            scalars: { [name]: 1 },
          },
        ],
        scalars: { [name]: { initial: '2 - y', diffusivity: 0.5, buoyancy: [0, 1] } },
        pressureGradient: -4,
        viscosity: 0.5,
        accuracy: 0.03,
        endTime: 0.5,
        output: { every: 0.5, animation: false, pictures: { width: 100 } },
      }),
    );
    const out = join(dirname(path), 'channel');
    expect(trivortex('run', path, '--out', out).stderr).not.toMatch(/trivortex:/);
    expect(trivortex('run', path, '--out', out, '--resume', '--set', 'endTime=1.5').status).toBe(0);
    const { data } = Papa.parse(readFileSync(join(out, 'forces.csv'), 'utf8').trim(), {
      header: true,
      dynamicTyping: true,
    });
    expect(data.slice(-2)).toMatchObject(
      [0.5, -0.5].map((flux) => ({
        time: 1.5,
        forceX: expect.closeTo(2, 1),
        [`'${name}Flux`]: expect.closeTo(flux, 2),
      })),
    );
    expect(data.flatMap(Object.values).every(Number.isFinite)).toBe(true);
    const { statistics } = JSON.parse(readFileSync(join(out, 'run-summary.json'), 'utf8'));
    expect(statistics.walls[0][`${name}Flux`].mean).toBeCloseTo(0.5, 2);
    expect(readFileSync(join(out, 'snapshots/walls-00003.vtu'), 'utf8')).toMatch(/K&#34;Flux/);
    expect(
      Math.max(...readMesh(join(out, 'snapshots/mesh-00003.vtu'), { onWarning() {} }).vorticity),
    ).toBeCloseTo(4, 1);
  },
);
