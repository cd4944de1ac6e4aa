import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import {
  adaptiveMesh,
  circleWall,
  ellipsePatch,
  gaussian,
  perlman,
  randomMesh,
  Simulation,
  uniformMesh,
} from 'trivortex';
import { Delaunay } from '../../build/mesh/triangulation/delaunay.js';
import { delaunatorBuild, race, report } from './timing.js';

export function steps() {
  const script = fileURLToPath(new URL('one-step.js', import.meta.url));
  for (const input of ['uniform', 'clusters']) {
    const [small, large] = [
      [1e5, 5],
      [1e6, 2],
    ].map((args) =>
      JSON.parse(execFileSync(process.execPath, [script, input, ...args], { encoding: 'utf8' })),
    );
    report(`${input}: seconds for an RK4 step at N = 1,000,000`, large.seconds);
    report(`${input}: its cost per vertex over that at 100,000`, large.seconds / small.seconds / 10, '≤ 1.5');
    report(`${input}: peak memory in GiB`, large.gibibytes, '< 0.6');
  }
}

export function repair() {
  const meshes = {
    random: randomMesh(perlman(), { count: 1e5 }),
    grid: uniformMesh(perlman(), { spacing: 2.4 / 315 }),
  };
  for (const [name, mesh] of Object.entries(meshes)) {
    const flow = new Simulation({ mesh });
    flow.advanceTo(2);
    const { points } = flow.mesh;
    const moved = flow.velocity().map((speed, i) => points[i] + 0.5 * flow.dt * speed);
    const start = new Delaunay().build(points);
    const copies = Array.from({ length: 12 }, () => new Delaunay());
    for (const copy of copies) copy.copyFrom(start);
    const time = race(
      {
        repair: () => copies.pop().moveTo(moved),
        rebuild: () => new Delaunay().build(moved),
        plain: delaunatorBuild(moved),
      },
      12,
    );
    report(`Perlman, ${name}, N = 100,000: a rebuild over a repair`, time.rebuild / time.repair, '≥ 3');
    report(`Perlman, ${name}: a bare Delaunator build over a repair`, time.plain / time.repair, '≥ 3');
  }
}

export function orders() {
  for (const threads of [1, 2]) {
    const mesh = adaptiveMesh(perlman(), { tolerance: 1e-4 });
    const [second, third] = [2, 3].map((order) => new Simulation({ mesh, order, threads }));
    const time = race({ second: () => second.step(), third: () => third.step() }, 8);
    report(
      `N = ${mesh.vorticity.length}, ${threads} thread(s): a step at order 3 over one at order 2`,
      time.third / time.second,
      '≤ 2',
    );
  }
}

export function effects() {
  const mesh = adaptiveMesh(gaussian({ radius: 0.5 }), { tolerance: 5.4e-5 });
  const options = {
    plain: {},
    'viscosity 1e-3': { viscosity: 1e-3 },
    'viscosity 1e-2': { viscosity: 1e-2 },
    'a container of 1,000 nodes': { walls: [circleWall({ radius: 3, fluid: 'inside', nodes: 1000 })] },
    'a body of 1,000 nodes': { walls: [circleWall({ center: [3, 0], nodes: 1000 })] },
  };
  for (const threads of [1, 2]) {
    // Several steps at a time, as the mesh does not grow at each.
    const tasks = Object.entries(options).map(([name, more]) => {
      const flow = new Simulation({ mesh, threads, dt: 0.25, ...more });
      return [name, () => flow.advanceTo(flow.time + 1.5)];
    });
    const { plain, ...others } = race(Object.fromEntries(tasks), 3);
    for (const [name, time] of Object.entries(others))
      report(
        `N = ${mesh.vorticity.length}, ${threads} thread(s): added by ${name}`,
        time / plain - 1,
        '≤ 0.3',
      );
  }
}

export function watching() {
  const runs = {
    "the paper's method": { mesh: adaptiveMesh(perlman(), { tolerance: 1e-3 }) },
    'accuracy 3e-3': { field: perlman(), accuracy: 3e-3 },
    'the same with viscosity': { field: perlman(), accuracy: 3e-3, viscosity: 1e-3 },
    'a patch': { patches: [ellipsePatch({ a: 1, b: 0.5 })] },
  };
  for (const [name, options] of Object.entries(runs)) {
    const flow = new Simulation({ ...options, threads: 1 });
    let spent = race({ baseline: () => flow.monitorFrom() }, 1).baseline;
    for (const method of ['watch', 'isRisky']) {
      const plain = flow.monitor[method].bind(flow.monitor);
      flow.monitor[method] = (first, ...rest) => {
        // The step needs this reconstruction anyway.
        if (method === 'watch') void first.state.sources;
        const start = performance.now();
        const result = plain(first, ...rest);
        spent += (performance.now() - start) / 1000;
        return result;
      };
    }
    // 201 steps is the dearest length: it sums the energy both at the start and at the end. The monitor does the first.
    spent += race({ energy: () => flow.domain.invariants(flow.state.sources) }, 1).energy;
    const { run } = race({ run: () => flow.advanceTo(201 * flow.dt) }, 1);
    report(`${name}: the monitor's part of a run`, spent / run, '≤ 0.03');
  }
}
