// Times outside codes. docs/performance.md gives what their commands must read and write.
import { execSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { relativeError } from '../support/measures.js';

const SAMPLES = 300;

function inScratchFolder(use) {
  const folder = mkdtempSync(join(tmpdir(), 'trivortex-'));
  try {
    return use(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export function runSpectral(command, casePath, grid) {
  return inScratchFolder((folder) => {
    const output = join(folder, 'result.json');
    const printed = execSync(`${command} "${casePath}" ${grid} "${output}"`, { encoding: 'utf8' });
    const { velocity } = JSON.parse(readFileSync(output, 'utf8'));
    return { velocity, seconds: Number(/(\S+) s\s*$/.exec(printed)[1]) };
  });
}

export function outsideDragError(command, { times, drag }) {
  const rows = execSync(command, { encoding: 'utf8' })
    .trim()
    .split('\n')
    .map((line) => line.trim().split(/\s+/).map(Number));
  const dragAt = (time) => rows.find((row) => Math.abs(row[0] - time) < 1e-6)?.[1];
  return Math.max(...times.map((time, i) => Math.abs(dragAt(time) / drag[i] - 1)));
}

export function runOutside(command, points, charges) {
  return inScratchFolder((folder) => {
    const [input, output] = [join(folder, 'charges'), join(folder, 'gradients')];
    writeFileSync(
      input,
      Float64Array.from({ length: 3 * charges.length }, (_, i) =>
        i % 3 < 2 ? points[2 * Math.floor(i / 3) + (i % 3)] : charges[(i - 2) / 3],
      ),
    );
    const seconds = Number(execSync(`${command} "${input}" "${output}"`, { encoding: 'utf8' }));
    const gradients = new Float64Array(new Uint8Array(readFileSync(output)).buffer);
    return {
      seconds,
      error: relativeError(gradients.slice(0, 2 * SAMPLES), directGradients(points, charges)),
    };
  });
}

function directGradients(points, charges) {
  const gradients = new Float64Array(2 * SAMPLES);
  for (let i = 0; i < SAMPLES; i++) {
    for (let j = 0; j < charges.length; j++) {
      const [dx, dy] = [points[2 * i] - points[2 * j], points[2 * i + 1] - points[2 * j + 1]];
      if (i === j) continue;
      gradients[2 * i] += (charges[j] * dx) / (dx * dx + dy * dy);
      gradients[2 * i + 1] += (charges[j] * dy) / (dx * dx + dy * dy);
    }
  }
  return gradients;
}
