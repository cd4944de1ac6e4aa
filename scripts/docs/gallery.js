// Makes gallery.md from the examples: each one's opening comment, what it prints, and its pictures.
import { execFileSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';

const sections = readdirSync('examples')
  .filter((file) => file.endsWith('.js') && file !== 'support.js')
  // The example that `npm start` runs comes first.
  .sort((a, b) => Number(b === 'merger.js') - Number(a === 'merger.js'))
  .map((file) => {
    console.log(file);
    const [title, ...story] = /^(\/\/.*\n)+/
      .exec(readFileSync(`examples/${file}`, 'utf8'))[0]
      .replace(/^\/\/ /gm, '')
      .trim()
      .split('\n');
    const lines = execFileSync(process.execPath, [`examples/${file}`], { encoding: 'utf8' })
      .trim()
      .split('\n');
    const written = lines
      .filter((line) => /^wrote .*\.(png|svg|gif)$/.test(line))
      .map((line) => line.slice('wrote output/'.length));
    const name = file.replace('.js', '');
    rmSync(`docs/images/${name}`, { recursive: true, force: true });
    const pictures = written.slice(-4).map((path) => {
      cpSync(`output/${path}`, `docs/images/${path}`);
      return `<img src="images/${path}" alt="${path}" width="400">`;
    });
    const printed = lines.filter((line) => !line.startsWith('wrote '));
    return [
      `## ${title.replace(/\.$/, '')}`,
      story.join('\n'),
      `\`\`\`text\n$ node examples/${file}\n${printed.join('\n')}\n\`\`\``,
      pictures.join('\n'),
    ].join('\n\n');
  });
const opening =
  '---\ntitle: Gallery\n---\n\n# Gallery\n\n`npm run gallery` makes this page by running the examples. The plane flows also have scenarios, in `examples/scenarios`.';
writeFileSync('docs/gallery.md', `${[opening, ...sections].join('\n\n')}\n`);
