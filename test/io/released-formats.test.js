// The files in fixtures/version-N were written by a release, and must open in every later one.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { readCheckpoint } from 'trivortex/io';
import { describe, expect, test } from 'vitest';
import { scratchFolder } from '../support/files.js';
import { relativeL2 } from '../support/measures.js';

const file = scratchFolder();
const columnsOf = (path, ...names) => {
  const [header, ...rows] = readFileSync(path, 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  return rows.flatMap((row) => names.map((name) => Number(row[header.indexOf(name)])));
};
// The first release interpolated linearly at order 3, so its probe's vorticity is judged by a run on a mesh of
// tolerance 1e-3, remeshed to 2e-3.
const convergedVorticity = { 'version-1': [9.57e-5, 2.27e-4, 5.62e-4, 1.18e-3, 2.62e-3, 5.25e-3, 1.022e-2] };

describe.each(readdirSync('test/fixtures').filter((name) => name.startsWith('version-')))('%s', (version) => {
  const folder = `test/fixtures/${version}`;

  const checkpoints = ['checkpoints', 'with-functions']
    .filter((kind) => existsSync(`${folder}/${kind}`))
    .flatMap((kind) => readdirSync(`${folder}/${kind}`).map((name) => [name, kind]));

  test.each(checkpoints)('%s opens whole and goes on', async (name, place) => {
    const functions =
      place === 'with-functions' && (await import(`../fixtures/${version}/functions.js`)).default[name];
    const { flow, metadata } = readCheckpoint(`${folder}/${place}/${name}`, { ...functions, onWarning() {} });
    const { kind, time, steps, tracers, probes, velocity, velocityAfterTwoSteps } = metadata;
    expect([flow.constructor.name, flow.time, flow.steps, [...flow.tracers]]).toEqual([
      kind,
      time,
      steps,
      tracers,
    ]);
    expect(relativeL2(flow.velocity(probes), velocity)).toBeLessThan(1e-5);
    for (const [law, fraction] of Object.entries(metadata.balances ?? {}))
      expect(flow.balances()[law]).toBeNear(fraction, { absolute: 1e-5 });
    for (const [scalar, values] of Object.entries(metadata.scalars ?? {}))
      expect(relativeL2(flow.scalar(scalar, probes), values)).toBeLessThan(1e-3);
    flow.step();
    flow.step();
    expect(relativeL2(flow.velocity(probes), velocityAfterTwoSteps)).toBeLessThan(1e-3);
    if (kind === 'Simulation') expect(flow.balances().energy).toBeLessThan(0.02);
  });

  test.each(['afresh', 'from its stopped run'])('the scenario runs %s', (how) => {
    const out = file(`${version} ${how}`);
    if (how !== 'afresh') cpSync(`${folder}/stopped-run`, out, { recursive: true });
    execFileSync(process.execPath, [
      'dist/cli/main.js',
      'run',
      `${folder}/scenario.json`,
      '--out',
      out,
      '--resume',
      '--quiet',
    ]);
    const rows = readFileSync(`${out}/diagnostics.csv`, 'utf8').trim().split('\n');
    expect(new Set(rows.map((row) => row.split(',').length)).size).toBe(1);
    const both = (...names) => [out, folder].map((place) => columnsOf(`${place}/probes.csv`, ...names));
    expect(both('time', 'probe', 'x', 'y')[0]).toEqual(both('time', 'probe', 'x', 'y')[1]);
    expect(relativeL2(...both('u', 'v'))).toBeLessThan(1e-3);
    const [found, released] = both('vorticity');
    const reference = convergedVorticity[version] ?? released;
    expect(relativeL2(found, reference)).toBeLessThan(relativeL2(released, reference) + 1e-3);
  });
});
