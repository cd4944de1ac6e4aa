// The files in fixtures/version-N were written by a release, and must open in every later one.
import { execFileSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { readCheckpoint } from 'trivortex/io';
import { describe, expect, test } from 'vitest';
import { scratchFolder } from '../support/files.js';
import { relativeL2 } from '../support/measures.js';

const file = scratchFolder();
const numbersOf = (path) =>
  readFileSync(path, 'utf8').trim().split(/[\n,]/).map(Number).filter(Number.isFinite);

describe.each(readdirSync('test/fixtures').filter((name) => name.startsWith('version-')))('%s', (version) => {
  const folder = `test/fixtures/${version}`;

  test.each(readdirSync(`${folder}/checkpoints`))('%s opens whole and goes on', (name) => {
    const { flow, metadata } = readCheckpoint(`${folder}/checkpoints/${name}`, { onWarning() {} });
    const { kind, time, steps, tracers, probes, velocity, velocityAfterTwoSteps } = metadata;
    expect([flow.constructor.name, flow.time, flow.steps, [...flow.tracers]]).toEqual([
      kind,
      time,
      steps,
      tracers,
    ]);
    expect(relativeL2(flow.velocity(probes), velocity)).toBeLessThan(1e-5);
    flow.step();
    flow.step();
    expect(relativeL2(flow.velocity(probes), velocityAfterTwoSteps)).toBeLessThan(1e-3);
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
    const [found, released] = [out, folder].map((place) => numbersOf(`${place}/probes.csv`));
    expect(found.length).toBe(released.length);
    expect(relativeL2(found, released)).toBeLessThan(1e-3);
  });
});
