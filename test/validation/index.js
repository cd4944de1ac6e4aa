// npm run validate -- [group …]
import { selected } from '../support/groups.js';
import * as russoStrain from './russo-strain.js';

for (const [name, run] of selected({ ...russoStrain }, process.argv.slice(2))) {
  console.log(name);
  run();
}
console.log(process.exitCode ? 'Some values missed their targets.' : 'All values met their targets.');
