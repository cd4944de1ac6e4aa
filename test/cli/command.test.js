import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { readMesh } from 'trivortex/io';
import { beforeAll, expect, test } from 'vitest';
import { filesOf, MAIN, trivortex } from '../support/command.js';
import { scratchFolder } from '../support/files.js';
import { seededRandom } from '../support/inputs.js';

const file = scratchFolder();

const scenario = file(
  'small.json',
  JSON.stringify({
    version: 1,
    fields: [-0.6, 0.6].map((x) => ({ type: 'gaussian', center: [x, 0], radius: 0.45 })),
    mesh: { type: 'adaptive', tolerance: 0.02 },
    patches: [{ type: 'ellipse', a: 0.2, b: 0.2, center: [0, 1.5], nodes: 64 }],
    tracers: [[0.3, 0.3]],
    integrator: 'ab2',
    dt: 0.05,
    endTime: 3,
    output: {
      every: 0.3,
      probes: [[1, 1]],
      pictures: { width: 200 },
      checkpointSeconds: 0.05,
    },
  }),
);
let whole;
beforeAll(() => {
  expect(trivortex('run', scenario, '--out', file('whole')).status).toBe(0);
  whole = filesOf(file('whole'));
});

/** Resumes a run, and sends it a signal some milliseconds after it reports an output. Returns its exit status. */
async function interrupt(folder, signal, delay) {
  const child = spawn(process.execPath, [MAIN, 'run', scenario, '--out', folder, '--resume']);
  const closed = once(child, 'close');
  await Promise.race([once(child.stderr, 'data'), closed]);
  await setTimeout(delay);
  child.kill(signal);
  return (await closed)[0];
}

test('a run writes its tables, snapshots, frames and animation', () => {
  const rows = readFileSync(file('whole/diagnostics.csv'), 'utf8').trim().split('\n');
  expect(rows[0]).toBe(
    'time,circulation,impulseX,impulseY,secondMoment,enstrophy,energy,' +
      'circulationBalance,impulseBalance,secondMomentBalance,energyBalance,enstrophyBalance,restored,vertices,peakVorticity',
  );
  expect(
    rows
      .slice(1)
      .map((row) => row.split(',')[0])
      .join(' '),
  ).toBe('0 0.3 0.6 0.9 1.2 1.5 1.8 2.1 2.4 2.7 3');
  expect(Object.keys(whole)).toHaveLength(8 + 3 * 11);
  expect(atob(whole['animation.gif']).slice(0, 6)).toBe('GIF89a');
  expect(Math.max(...readMesh(file('whole/snapshots/mesh-00010.vtu')).vorticity)).toBeNear(1, {
    relative: 0.05,
  });
});

test(
  'after kills at random moments, the resumed files are those of an unbroken run',
  { tags: 'long' },
  async () => {
    const random = seededRandom(5);
    for (let kill = 0; kill < 7; kill++) await interrupt(file('killed'), 'SIGKILL', 200 * random());
    expect(trivortex('run', scenario, '--out', file('killed'), '--resume').status).toBe(0);
    expect(filesOf(file('killed'))).toEqual(whole);
  },
);

test('streamlines change the frames', { tags: 'long' }, () => {
  const sets = ['--set', 'output.pictures.streamlines=5', '--set', 'endTime=0.05'];
  expect(trivortex('run', scenario, '--out', file('lines'), ...sets).status).toBe(0);
  const lined = filesOf(file('lines'));
  const first = Object.keys(whole)
    .sort()
    .find((name) => name.endsWith('.png'));
  expect(lined[first].length).toBeGreaterThan(1.05 * whole[first].length);
});

test('signals leave a checkpoint, and a conventional status', { tags: 'long' }, async () => {
  expect([
    await interrupt(file('stopped'), 'SIGINT', 0),
    await interrupt(file('stopped'), 'SIGTERM', 0),
  ]).toEqual([130, 143]);
  expect(trivortex('run', scenario, '--out', file('stopped'), '--resume').status).toBe(0);
  expect(filesOf(file('stopped'))).toEqual(whole);
});

test('a write that finds no room fails clearly, and the run can go on later', { tags: 'long' }, () => {
  const limited = spawnSync(
    'bash',
    [
      '-c',
      `trap '' XFSZ; ulimit -f 8; "$@"`,
      '-',
      process.execPath,
      MAIN,
      'run',
      scenario,
      '--out',
      file('full'),
    ],
    { encoding: 'utf8' },
  );
  expect([limited.status, limited.stderr]).toEqual([1, expect.stringMatching(/Cannot write .*size limit/)]);
  expect(trivortex('run', scenario, '--out', file('full'), '--resume').status).toBe(0);
  expect(filesOf(file('full'))).toEqual(whole);
});

test(
  'another run, a changed scenario and a damaged checkpoint leave the results alone',
  { tags: 'long' },
  () => {
    const again = (...args) => trivortex('run', scenario, '--out', file('whole'), ...args);
    expect(again()).toMatchObject({ status: 2, stderr: expect.stringMatching(/already holds a run/) });
    expect(again('--resume', '--set', 'dt=0.1')).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/dt was 0.05 and is now 0.1/),
    });
    expect(again('--force', '--set', 'mesh.tolerance=1e-13').status).toBe(2);
    expect(filesOf(file('whole'))).toEqual(whole);
    writeFileSync(file('whole/checkpoint.bin'), atob(whole['checkpoint.bin']).slice(0, 500));
    expect(again('--resume')).toMatchObject({ status: 1, stderr: expect.stringMatching(/damaged/) });
    file('whole/notes.txt', 'mine');
    expect(again('--force', '--set', 'endTime=0.1').status).toBe(0);
    expect([existsSync(file('whole/notes.txt')), existsSync(file('whole/frames/frame-00005.png'))]).toEqual([
      true,
      false,
    ]);
  },
);

test('init and converge', () => {
  expect([trivortex('init', file('new.json')).status, trivortex('init', file('new.json')).status]).toEqual([
    0, 2,
  ]);
  const set = [
    'fields=[{"type":"perlman"}]',
    'remesh=null',
    'order=2',
    'mesh.tolerance=.016',
    'endTime=1',
  ].flatMap((entry) => ['--set', entry]);
  const { stdout } = trivortex('converge', file('new.json'), '--out', file('study'), ...set);
  expect(Number(/exact solution. Observed order: ([\d.]+)\./.exec(stdout)[1])).toBeNear(2, {
    relative: 0.25,
  });
  expect(readdirSync(file('study'))).toEqual(['convergence.csv', 'convergence.svg']);
});

test('velocity', () => {
  const { stdout } = trivortex(
    'velocity',
    file('m.csv', 'x,y\n-1,-1\n1,-1\n1,1\n-1,1'),
    '--formula',
    '-2^2 / 4',
    '--targets',
    file('t.csv', '1000,0'),
  );
  expect(Number(stdout.split(',').at(-1))).toBeNear(-4 / (2000 * Math.PI), { relative: 7e-10 });
});

test('velocity writes only the format that the name of its output promises', () => {
  const mesh = file('triangle.csv', 'x,y,omega\n0,0,5\n1,0,6\n0,1,7');
  for (const name of ['v.vtk', 'v.json']) {
    const { status, stderr } = trivortex('velocity', mesh, '-o', file(name));
    expect([status, existsSync(file(name))]).toEqual([2, false]);
    expect(stderr).toMatch(/cannot be written.*\.csv.*\.vtu/);
  }
  for (const name of ['v.csv', 'v.VTU']) trivortex('velocity', mesh, '-o', file(name));
  expect(readFileSync(file('v.csv'), 'utf8')).toMatch(/^x,y,u,v\n/);
  expect([...readMesh(file('v.VTU')).vorticity]).toEqual([5, 6, 7]);
});

test('help, version and usage errors', () => {
  expect(trivortex('--version').stdout.trim()).toBe(JSON.parse(readFileSync('package.json')).version);
  expect(
    [['--help'], ['walk'], ['run'], ['velocity', file('none.csv')]].map((args) => trivortex(...args).status),
  ).toEqual([0, 2, 2, 1]);
});
