// npm run released: fails if a name that a release has published is gone. With --add, at a release, it adds today's.
import { readFileSync, writeFileSync } from 'node:fs';
import { publicNames } from './public-names.js';

const LIST = 'test/fixtures/released-names.txt';
const released = readFileSync(LIST, 'utf8').trim().split(/\r?\n/);
const present = await publicNames();
const gone = released.filter((name) => !present.has(name));
if (gone.length > 0) {
  console.error(`These released names are gone, which breaks users' programs:\n  ${gone.join('\n  ')}`);
  process.exit(1);
}
console.log(
  `All ${released.length} released names are there, and ${present.size - released.length} new ones.`,
);
if (process.argv.includes('--add')) writeFileSync(LIST, `${[...present].join('\n')}\n`);
