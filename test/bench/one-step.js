// Prints the seconds of an RK4 step and the peak memory, in a process of its own.
import { Simulation } from 'trivortex';
import { clusteredPoints, noisyMesh, uniformPoints } from '../support/inputs.js';
import { race } from './timing.js';

const [input, count, rounds] = process.argv.slice(2);
const flow = new Simulation({
  mesh: noisyMesh((input === 'uniform' ? uniformPoints : clusteredPoints)(Number(count))),
  onWarning() {},
});
const { step } = race({ step: () => flow.step() }, Number(rounds));
console.log(
  JSON.stringify({ seconds: step, gibibytes: process.resourceUsage().maxRSS / 2 ** 20, ...flow.regrids }),
);
