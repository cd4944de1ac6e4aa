// npm run gallery -- [example …]: runs the examples, keeps what they print and the pictures that they show, and lists them.
import { execFileSync } from 'node:child_process';
import { cpSync, rmSync, writeFileSync } from 'node:fs';
import { examples, subjects } from './examples.js';

const chosen = process.argv.slice(2);
const unknown = chosen.filter((wanted) => !examples.some(({ name }) => name === wanted));
if (unknown.length > 0) throw new Error(`There is no example ${unknown.join(', ')}.`);

for (const { name, pictures } of examples.filter(
  ({ name }) => chosen.length === 0 || chosen.includes(name),
)) {
  const start = performance.now();
  const printed = execFileSync(process.execPath, ['--import', 'tsx', `examples/${name}.ts`], {
    encoding: 'utf8',
  });
  rmSync(`docs/images/${name}`, { recursive: true, force: true });
  for (const { file } of pictures) cpSync(`output/${name}/${file}`, `docs/images/${name}/${file}`);
  writeFileSync(`docs/images/${name}/printed.txt`, printed.replace(/^wrote .*\n/gm, ''));
  console.log(`${name}: ${Math.round((performance.now() - start) / 1000)} s`);
}

const rowOf = ({ name, title, summary, pictures: [{ file, description }] }) =>
  `| <img src="images/${name}/${file}" alt="${description}" width="260"> | **[${title}](../examples/${name}.ts)**<br>${summary} |`;
const sections = Object.keys(subjects).map(
  (subject) =>
    `## ${subject}\n\n| | |\n| --- | --- |\n${examples
      .filter((example) => example.subject === subject)
      .map(rowOf)
      .join('\n')}`,
);
const opening = `# Gallery

Each example is a narrated script. In a clone, after \`npm ci\`, one command runs it and writes its pictures to \`output/\`:
\`npx tsx examples/merger.ts\`. Most plane flows also have a [scenario](guides/cluster.md), in \`examples/scenarios\`.`;
writeFileSync('docs/gallery.md', `${[opening, ...sections].join('\n\n')}\n`);
