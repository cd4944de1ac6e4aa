// The rows of a run's probes, tracers and forces.
import { Simulation } from '../simulation/simulation.js';
import type { RunFolder } from './run-folder.js';
import type { PlaneFlow } from './scenario-method.js';

export function appendRows(folder: RunFolder, flow: PlaneFlow, probes: [number, number][] = []): void {
  const { time, tracers } = flow;
  if (probes.length > 0) {
    const [velocity, vorticity] = [flow.velocity(probes.flat()), flow.vorticity(probes.flat())];
    folder.append(
      'probes.csv',
      ['time', 'probe', 'x', 'y', 'u', 'v', 'vorticity'],
      probes.map(([x, y], i) => [time, i, x, y, velocity[2 * i], velocity[2 * i + 1], vorticity[i]]),
    );
  }
  if (tracers.length > 0) {
    folder.append(
      'tracers.csv',
      ['time', 'tracer', 'x', 'y'],
      Array.from({ length: tracers.length / 2 }, (_, i) => [time, i, tracers[2 * i], tracers[2 * i + 1]]),
    );
  }
  if (flow instanceof Simulation && flow.walls.length > 0) {
    const forces = flow.forces();
    folder.append(
      'forces.csv',
      ['time', 'wall', 'forceX', 'forceY'],
      flow.walls.map((_, i) => [time, i, forces[2 * i], forces[2 * i + 1]]),
    );
  }
}
