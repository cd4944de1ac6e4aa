// npm run validate -- [group …]
import { selected } from '../support/groups.js';
import * as beyond from './beyond-the-paper.js';
import * as russoStrain from './russo-strain.js';
import * as viscosityAndWalls from './viscosity-and-walls.js';
import * as rivals from './rival-methods.js';
import * as space from './treecode.js';

for (const [name, run] of selected(
  { ...russoStrain, ...beyond, ...viscosityAndWalls, ...rivals, ...space },
  process.argv.slice(2),
)) {
  console.log(name);
  run();
}
console.log(process.exitCode ? 'Some values missed their targets.' : 'All values met their targets.');
