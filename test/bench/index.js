// npm run bench -- [group …] [--release folder] [--outside "command"] [--spectral "command"] [--cylinder "command"] [--inline "command"] [--thermal "command"] [--rolls "command"] [--drift "command"] [--lammps lmp] [--skfem python]
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { selected } from '../support/groups.js';
import * as evaluator from './evaluator.js';
import * as files from './files.js';
import * as finiteElements from './finite-elements.js';
import * as geophysical from './geophysical.js';
import * as heat from './heat.js';
import * as imports from './imports.js';
import * as meshing from './meshing.js';
import * as moving from './moving.js';
import * as particles from './particles.js';
import * as periodic from './periodic.js';
import * as release from './release.js';
import * as space from './space.js';
import * as steps from './steps.js';
import * as wholeRuns from './whole-runs.js';

const { values, positionals } = parseArgs({
  options: {
    release: { type: 'string' },
    outside: { type: 'string' },
    spectral: { type: 'string' },
    cylinder: { type: 'string' },
    inline: { type: 'string' },
    thermal: { type: 'string' },
    rolls: { type: 'string' },
    drift: { type: 'string' },
    lammps: { type: 'string' },
    skfem: { type: 'string' },
  },
  allowPositionals: true,
});
console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.versions.node}`);
for (const [name, run] of selected(
  {
    ...evaluator,
    ...steps,
    ...wholeRuns,
    ...release,
    ...moving,
    ...periodic,
    ...heat,
    ...geophysical,
    ...meshing,
    ...finiteElements,
    ...particles,
    ...space,
    ...files,
    ...imports,
  },
  positionals,
)) {
  console.log(name);
  await run(values);
}
