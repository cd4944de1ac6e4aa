// npm run validate -- [group …]
import { selected } from '../support/groups.js';
import * as beyond from './beyond-the-paper.js';
import * as russoStrain from './russo-strain.js';

for (const [name, run] of selected({ ...russoStrain, ...beyond }, process.argv.slice(2))) {
  console.log(name);
  run();
}
console.log(process.exitCode ? 'Some values missed their targets.' : 'All values met their targets.');
