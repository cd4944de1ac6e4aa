/** @module-tag long */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readFileSync, rmSync, statSync, utimesSync } from 'node:fs';
import { decode } from 'fast-png';
import { describe, expect, test } from 'vitest';
import { filesOf, MAIN, trivortex } from '../support/command.js';
import { scratchFolder } from '../support/files.js';

const file = scratchFolder();
const fault = (name) => `test/fixtures/faults/${name}.json`;
const sets = (...entries) => entries.flatMap((entry) => ['--set', entry]);
const run = (scenario, folder, ...more) =>
  trivortex('run', scenario, '--out', file(folder), '--quiet', ...more);
const summaryOf = (folder) => JSON.parse(readFileSync(file(`${folder}/run-summary.json`)));
const timesOf = (folder) =>
  readFileSync(file(`${folder}/diagnostics.csv`), 'utf8')
    .match(/^[\d.]+/gm)
    .map(Number);

/** Starts a run, and returns once it has said something. */
async function started(...args) {
  const child = spawn(process.execPath, [MAIN, 'run', ...args]);
  const closed = once(child, 'close');
  await once(child.stderr, 'data');
  return { child, closed };
}

describe('pictures', () => {
  const small = sets('output.every=4', 'output.pictures.width=200');
  const redPixels = (path) =>
    decode(readFileSync(file(path))).data.filter(
      (red, i, data) => i % 800 < 650 && i % 4 === 0 && red > data[i + 2] + 50,
    ).length;

  test('the view follows a patch that travels, unless it has bounds', () => {
    expect(run(fault('patch-leaves-view'), 'follows', ...small).status).toBe(0);
    expect(redPixels('follows/frames/frame-00003.png')).toBeNear(
      redPixels('follows/frames/frame-00000.png'),
      { relative: 0.03 },
    );
    expect(
      run(fault('patch-leaves-view'), 'fixed', ...small, ...sets('output.pictures.bounds=[-1,-1,1,1]'))
        .status,
    ).toBe(0);
    expect([redPixels('fixed/frames/frame-00003.png'), summaryOf('fixed').warnings]).toEqual([0, []]);
  });

  test('pictures that fail are a warning', () => {
    mkdirSync(file('blocked/frames'), { recursive: true });
    expect(run(fault('patch-leaves-view'), 'blocked', ...small, ...sets('endTime=4')).status).toBe(0);
    file('blocked/frames/frame-00000.png', 'damaged');
    mkdirSync(file('blocked/frames/frame-00002.png'));
    expect(run(fault('patch-leaves-view'), 'blocked', ...small, '--resume').status).toBe(0);
    expect(summaryOf('blocked')).toMatchObject({
      status: 'finished',
      time: 12,
      warnings: [
        expect.stringMatching(/A frame could not be made, at t = 8/),
        expect.stringMatching(/The animation could not/),
      ],
    });
  });
});

describe('a finished run', () => {
  test('goes on, to the files of one that was never ended', () => {
    const coarse = sets('mesh.tolerance=0.02');
    expect(run(fault('resume-longer'), 'longer', ...coarse).status).toBe(0);
    const series = statSync(file('longer/flow.pvd'));
    expect(run(fault('resume-longer'), 'longer', ...coarse, '--resume', ...sets('endTime=13')).status).toBe(
      0,
    );
    run(fault('resume-longer'), 'unbroken', ...coarse, ...sets('endTime=13'));
    const [longer, unbroken] = ['longer', 'unbroken'].map((folder) => ({
      ...filesOf(file(folder)),
      'checkpoint.bin': '',
    }));
    expect(longer).toEqual(unbroken);
    expect(statSync(file('longer/flow.pvd')).size).toBeGreaterThan(series.size);
    expect(run(fault('resume-longer'), 'longer', ...coarse, '--resume')).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/at t = 13 already/),
    });
  });

  test('keeps its own interval and its last output', () => {
    const own = sets('output.every=null', 'dt=0.5');
    run(fault('two-runs'), 'default', ...own, ...sets('endTime=2'));
    for (const end of [2.25, 2.5])
      run(fault('two-runs'), 'default', ...own, '--resume', ...sets(`endTime=${end}`));
    expect(timesOf('default').slice(19)).toEqual([1.9, 2, 2.1, 2.2, 2.25, 2.3, 2.4, 2.5]);
    const listed = readFileSync(file('default/flow.pvd'), 'utf8').matchAll(/timestep="(.*?)"/g);
    expect(Array.from(listed, ([, time]) => Number(time))).toEqual(timesOf('default'));
  });
});

describe('a folder', () => {
  test('is refused to a second run, and free once the first is dead', async () => {
    const { child, closed } = await started(
      fault('two-runs'),
      '--out',
      file('shared'),
      ...sets('output.checkpointSeconds=0'),
    );
    child.kill('SIGSTOP');
    for (const flag of ['--resume', '--force'])
      expect(run(fault('two-runs'), 'shared', flag)).toMatchObject({
        status: 2,
        stderr: expect.stringMatching(`in use by another run \\(process ${child.pid} `),
      });
    child.kill('SIGKILL');
    await closed;
    expect(run(fault('two-runs'), 'shared', '--resume').status).toBe(0);
    expect(timesOf('shared')).toHaveLength(81);
    expect(Object.keys(filesOf(file('shared'))).filter((name) => name.endsWith('.lock'))).toEqual([]);
  });

  test('goes to one of several runs that start at once', async () => {
    const children = [1, 2, 3].map(() =>
      spawn(process.execPath, [MAIN, 'run', fault('two-runs'), '--out', file('raced'), '--quiet']),
    );
    const statuses = await Promise.all(children.map(async (child) => (await once(child, 'close'))[0]));
    expect([statuses.sort(), timesOf('raced').length]).toEqual([[0, 2, 2], 81]);
  });

  test('that a run on another machine claims is refused while the claim is touched, and free when it is old', async () => {
    mkdirSync(file('remote'));
    const claim = file('remote/.run-7-123-node42.lock', '');
    const { closed } = await started(fault('two-runs'), '--out', file('remote'));
    utimesSync(claim, new Date(), new Date());
    expect((await closed)[0]).toBe(2);
    utimesSync(claim, new Date(), new Date(Date.now() - 121_000));
    expect(run(fault('two-runs'), 'remote', ...sets('endTime=0.1')).status).toBe(0);
  });
});

test('a signal during set-up ends the command, and leaves no folder', async () => {
  // The message about the mesh comes before the walls' equations are factored.
  const walls = 'walls=[{"type":"circle","center":[9,9],"nodes":4000}]';
  const { child, closed } = await started(fault('vtu-two-squares'), '--out', file('early'), ...sets(walls));
  child.kill('SIGTERM');
  expect([await closed, existsSync(file('early'))]).toEqual([[null, 'SIGTERM'], false]);
});

test('the series is added to in place', async () => {
  const { child, closed } = await started(fault('two-runs'), '--out', file('series'));
  const { ino } = statSync(file('series/flow.pvd'));
  child.stderr.resume();
  await closed;
  expect(statSync(file('series/flow.pvd')).ino).toBe(ino);
  expect(readFileSync(file('series/flow.pvd'), 'utf8')).toMatch(
    /<Collection>\n(<DataSet .*\/>\n){81}<\/Collection>\n<\/VTKFile>\n$/,
  );
});

test('the command says what it read, keeps the warnings, and notices a changed wall', () => {
  file('body.dat', 'PLATE\n1 0\n0.5 0.1\n0 0\n0.5 -0.1\n');
  const wall = sets(
    `walls=[${JSON.stringify({ type: 'file', path: file('body.dat'), center: [3, 0], angle: -0.1 })}]`,
  );
  const { stderr } = run(fault('piv-mask-rows-removed'), 'read', ...wall);
  expect(stderr).toMatch(/the vorticity is "vorticity \[1\/s\]", on 380 of its 380 points/);
  expect(summaryOf('read').warnings[0]).toMatch(/grid has gaps/);
  expect(existsSync(file('read/forces.csv'))).toBe(true);
  file('body.dat', 'PLATE\n1 0\n0.5 0.2\n0 0\n0.5 -0.1\n');
  expect(run(fault('piv-mask-rows-removed'), 'read', ...wall, '--resume').stderr).toMatch(
    /a wall's file is different/,
  );
  expect(
    trivortex('velocity', 'test/fixtures/faults/piv-nan-mask.txt', '--velocity', 'u,v', '--no-holes').stderr,
  ).toMatch(/curl of "u \[m\/s\]" and "v \[m\/s\]", on 380 of its 441 points/);
});

test('a series that is removed during a run is written again', async () => {
  const { child, closed } = await started(fault('two-runs'), '--out', file('removed'));
  child.kill('SIGSTOP');
  rmSync(file('removed/flow.pvd'));
  child.kill('SIGCONT');
  child.stderr.resume();
  expect((await closed)[0]).toBe(0);
  expect(readFileSync(file('removed/flow.pvd'), 'utf8').match(/<DataSet/g)).toHaveLength(81);
});

test("a no-slip scenario writes its wall's loads and stresses, and resumes as if it had not stopped", () => {
  const scenario = file(
    'spinning.json',
    JSON.stringify({
      version: 1,
      walls: [{ type: 'circle', nodes: 100, noSlip: true, speed: 'x^2 + y^2' }],
      viscosity: 0.1,
      accuracy: 0.1,
      endTime: 0.2,
      output: { every: 0.1, frames: false },
    }),
  );
  run(scenario, 'spinning');
  run(scenario, 'halves', ...sets('endTime=0.1'));
  run(scenario, 'halves', '--resume');
  const [whole, resumed] = ['spinning', 'halves'].map((name) =>
    readFileSync(file(`${name}/forces.csv`), 'utf8'),
  );
  expect(resumed).toBe(whole);
  const [header, , , last] = whole.split('\n').map((line) => line.split(','));
  // For short times the torque is −2πν·(1/√(πνt) + 3/2).
  const torque = -0.2 * Math.PI * (1 / Math.sqrt(0.02 * Math.PI) + 1.5);
  expect(Number(last[header.indexOf('frictionMoment')])).toBeNear(torque, { relative: 0.05 });
  expect(readFileSync(file('spinning/snapshots/walls-00002.vtu'), 'utf8')).toMatch(
    /"pressure"[^]*"shearStress"/,
  );
});
