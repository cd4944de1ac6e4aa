import { mkdirSync, writeFileSync } from 'node:fs';
import { velocity } from 'trivortex';
import { plotSvg } from 'trivortex/render';
import { clusteredPoints, noisyMesh, uniformPoints } from '../support/inputs.js';
import { relativeError } from '../support/measures.js';
import { runOutside } from './outside.js';
import { delaunatorBuild, race, report } from './timing.js';

const inputs = { uniform: uniformPoints, clusters: clusteredPoints };
const N = 200_000;

export function evaluator({ outside }) {
  for (const [name, pointsOf] of Object.entries(inputs)) {
    const mesh = noisyMesh(pointsOf(N));
    const time = race(
      {
        build: delaunatorBuild(mesh.points),
        one: () => velocity(mesh, { threads: 1 }),
        two: () => velocity(mesh, { threads: 2 }),
        tight: () => velocity(mesh, { threads: 1, tolerance: 1e-12 }),
        direct: () => velocity(mesh, { method: 'direct', targets: mesh.points.subarray(0, 10) }),
      },
      7,
    );
    report(`${name}, N = ${N}: seconds on one thread`, time.one);
    report(
      `${name}: achieved error`,
      relativeError(velocity(mesh), velocity(mesh, { tolerance: 1e-12 })),
      '≤ 1e-6',
    );
    report(`${name}: in Delaunator builds`, time.one / time.build, '≤ 5.5');
    report(`${name}: gain from a second thread`, time.one / time.two, '≥ 1.6');
    report(`${name}: cost of 1e-12 over 1e-6`, time.tight / time.one, '≤ 3');
    report(`${name}: gain over the direct sum, from 5 targets`, (time.direct * N) / 5 / time.one);
    if (!outside) continue;
    const { seconds, error } = runOutside(outside, mesh.points, mesh.vorticity);
    report(`${name}: the outside command's achieved error`, error);
    report(`${name}: our time over the outside command's`, time.one / seconds, '≤ 1');
  }
}

export function scaling() {
  const sizes = [1000, 2000, 5000, 20_000, 50_000, N];
  const series = Object.entries(inputs).map(([label, pointsOf]) => {
    const tasks = sizes.map((size) => {
      const mesh = noisyMesh(pointsOf(size));
      return [size, () => Array.from({ length: N / size }, () => velocity(mesh, { threads: 1 }).length)];
    });
    const time = race(Object.fromEntries(tasks), 4);
    report(
      `${label}: worst time per vertex from N = 1000, over that at ${N}`,
      Math.max(...Object.values(time)) / time[N],
      '≤ 1.5',
    );
    return { label, x: sizes, y: sizes.map((size) => (time[size] * size) / N) };
  });
  mkdirSync('output', { recursive: true });
  writeFileSync(
    'output/scaling.svg',
    plotSvg(series, {
      title: 'One evaluation, one thread, tolerance 1e-6',
      xLabel: 'vertices',
      yLabel: 'seconds',
      logX: true,
      logY: true,
    }),
  );
}
