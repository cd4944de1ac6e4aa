import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { adaptiveMesh, convergenceStudy, Simulation } from 'trivortex';
import { pair } from '../support/inputs.js';
import { atLeast, atMost, near, note } from './check.js';

const pairAt = (tolerance, options) =>
  new Simulation({
    mesh: adaptiveMesh(pair, { tolerance: tolerance / 2 }),
    order: 3,
    remesh: { tolerance },
    onWarning() {},
    ...options,
  });
const countOf = (flow, pattern) => flow.warnings.filter((warning) => pattern.test(warning)).length;

export function longMerger() {
  const flow = pairAt(0.008);
  const start = flow.invariants();
  flow.advanceTo(60);
  const balances = flow.balances();
  near(
    't = 60: the balance of the second moment, and its change',
    balances.secondMoment,
    flow.invariants().secondMoment / start.secondMoment - 1,
    0.05,
  );
  for (const law of ['energy', 'circulation', 'restored']) note(law, balances[law]);
  atLeast('warnings that name the mesh', countOf(flow, /mesh no longer resolves.*remesh.tolerance/), 1);
}

export function faintViscosity() {
  const flow = pairAt(0.008, { viscosity: 1e-5 });
  const start = flow.invariants();
  flow.advanceTo(40);
  note(
    'ν = 1e-5: growth of the second moment by t = 40, over 4νΓt',
    (flow.invariants().secondMoment - start.secondMoment) / (4e-5 * start.circulation * 40),
  );
  atLeast('warnings that name numerical diffusion', countOf(flow, /numerical diffusion/), 1);
}

export function uncorrectedMerger() {
  for (const viscosity of [0, 1e-3]) {
    // Edges go as the root of the tolerance.
    const { errors, order } = convergenceStudy([0.2, 0.1, 0.05], (size) => {
      const flow = pairAt(size ** 2, { viscosity, conserve: false, dt: 0.4 });
      let worst = 0;
      const { circulation } = flow.invariants();
      for (const time of [5, 10, 15, 20, 25]) {
        flow.advanceTo(time);
        worst = Math.max(worst, Math.abs(flow.invariants().circulation / circulation - 1));
      }
      return worst;
    });
    note(`ν = ${viscosity}: drift of the circulation to t = 25, remeshed to 0.0025`, errors[2]);
    atLeast('its order in the size of the edges', order, 1.8);
  }
}

export function firstRun() {
  const folder = mkdtempSync(join(tmpdir(), 'trivortex-'));
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    ['--import', 'tsx', 'examples/merger.ts', folder],
    {
      encoding: 'utf8',
    },
  );
  rmSync(folder, { recursive: true });
  atMost('exit status of npm start, plus the length of its warnings', status + stderr.length, 0);
  for (const law of ['energy', 'secondMoment']) {
    const printed = [...stdout.matchAll(new RegExp(`${law} ([\\d.e+-]+)`, 'g'))].map((match) =>
      Number(match[1]),
    );
    atMost(`the balance of its ${law}`, printed.at(-1), 0.005);
  }
}
