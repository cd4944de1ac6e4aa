import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { adaptiveMesh, lambDipole } from 'trivortex';
import { writeVtu } from 'trivortex/io';
import { vorticityPng } from 'trivortex/render';
import { gridOf, noisyMesh, rowsOf, uniformPoints } from '../support/inputs.js';
import { report } from './timing.js';

const csv = (header, rows) => `${header}\n${rows.join('\n')}\n`;

function asciiVtu({ points, vorticity, triangles }) {
  const count = triangles.length / 3;
  const array = (name, values) => `<DataArray type="Float64" Name="${name}">${values.join(' ')}</DataArray>`;
  const offsets = new Uint32Array(count).map((_, t) => 3 * t + 3);
  return `<VTKFile><UnstructuredGrid><Piece NumberOfPoints="${vorticity.length}" NumberOfCells="${count}">
    <PointData>${array('vorticity', vorticity)}</PointData>
    <Points>${array(
      'Points',
      rowsOf(points).map(([x, y]) => `${x} ${y} 0`),
    )}</Points>
    <Cells>${array('connectivity', triangles)}${array('offsets', offsets)}${array(
      'types',
      offsets.map(() => 5),
    )}</Cells>
    </Piece></UnstructuredGrid></VTKFile>`;
}

function bestRead(path) {
  // A process inherits its parent's peak of memory, so a shell stands between.
  const command = ['-c', '"$@"; true', '-', process.execPath, 'test/bench/one-read.js', path];
  const runs = [1, 2, 3].map(() => JSON.parse(execFileSync('sh', command)));
  return runs.sort((a, b) => a.seconds - b.seconds)[0];
}

export function reading() {
  const folder = mkdtempSync(join(tmpdir(), 'trivortex-'));
  const mesh = noisyMesh(uniformPoints(1e6));
  const grid = rowsOf(gridOf(1000).map((k) => k / 1000));
  const text = (contents) => (path) => writeFileSync(path, contents());
  const readable = {
    'scattered.csv': text(() =>
      csv(
        'x,y,vorticity',
        rowsOf(mesh.points).map((row, i) => [...row, mesh.vorticity[i]]),
      ),
    ),
    'grid.csv': text(() =>
      csv(
        'x,y,vorticity',
        grid.map((row, i) => [...row, mesh.vorticity[i]]),
      ),
    ),
    'velocity.csv': text(() =>
      csv(
        'x,y,u,v',
        grid.map(([x, y]) => [x, y, -y, x].map((value) => value.toExponential(4))),
      ),
    ),
    'ascii.vtu': text(() => asciiVtu(mesh)),
    'zlib.vtu': (path) => writeVtu(path, mesh),
  };
  const refused = {
    '5.1-million-points.json': text(() => `[${'[0.25,0.5],'.repeat(5.1e6)}[0,0]]`),
    '140-MB-of-blank-lines.csv': text(() => Buffer.alloc(140e6, '\n')),
  };
  try {
    for (const [name, write] of Object.entries({ ...readable, ...refused })) {
      const path = join(folder, name);
      write(path);
      const [{ isRefused, seconds, bytes }, { size }] = [bestRead(path), statSync(path)];
      assert.equal(isRefused, name in refused);
      if (isRefused) report(`${name}: seconds to refuse`, seconds);
      else {
        report(
          `${name}, 1M points, ${Math.round(size / 1e6)} MB: seconds`,
          seconds,
          name.endsWith('.csv') ? '≤ 2' : '',
        );
        report(`${name}: added peak memory over the file's size`, bytes / size, '≤ 5');
      }
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export function frames() {
  const mesh = adaptiveMesh(lambDipole(), { tolerance: 0.02 });
  const start = performance.now();
  // The highest of each stretch, since the garbage collector makes a sawtooth.
  const peaks = [0, 1, 2, 3].map(() =>
    Math.max(
      ...Array.from({ length: 500 }, () => vorticityPng(mesh).length && process.memoryUsage.rss() / 2 ** 20),
    ),
  );
  report('seconds a frame, 720 pixels wide', (performance.now() - start) / 2e6);
  peaks.forEach((peak, k) => report(`MiB in frames ${500 * k + 1} to ${500 * k + 500}`, peak, 'flat'));
}
