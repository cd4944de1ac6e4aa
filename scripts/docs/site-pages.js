// The manual's pages as TypeDoc takes them: with their titles and sections in front, and a page for each example.
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { filesIn } from './code-blocks.js';
import { examples, PICTURE, subjects } from './examples.js';

const FOLDER = 'build/pages';

const inDocs = (folder, names) => names.split(' ').map((name) => `docs/${folder}${name}.md`);
/** The navigation's order. TypeDoc gives the section `none` no heading. */
export const sections = {
  none: inDocs('', 'tutorial gallery'),
  Studies: inDocs(
    'guides/',
    'resolution bodies moving-bodies periodic channels dye heat geophysical forcing measured-data finite-elements',
  ),
  'Running and results': inDocs('guides/', 'analysis cluster python-and-paraview'),
  Method: inDocs(
    'method/',
    'triangles remeshing-and-order walls-and-periods heat-and-channels screening moving-walls particle-methods treecode ewald tetrahedra papers',
  ),
  Reference: [
    ...inDocs(
      'reference/',
      'conventions balances command scenario files validation performance architecture',
    ),
    'CHANGELOG.md',
    'CONTRIBUTING.md',
  ],
};

/** Returns the paths of the README and of the other pages. */
export function writePages() {
  const listed = Object.values(sections).flat();
  const unlisted = filesIn('docs', '.md').filter((path) => !listed.includes(path));
  if (unlisted.length > 0) throw new Error(`Give ${unlisted.join(', ')} a section in ${import.meta.url}.`);

  rmSync(FOLDER, { recursive: true, force: true });
  for (const path of ['docs/images', 'docs/scenario.schema.json', 'CITATION.cff'])
    cpSync(path, `${FOLDER}/${path}`, { recursive: true });
  for (const example of examples) writePage(`examples/${example.name}.md`, examplePage(example), {});
  const children = examples.map(({ name }) => `../examples/${name}.md`);
  return {
    readme: writePage('README.md', readFileSync('README.md', 'utf8')),
    projectDocuments: Object.entries(sections).flatMap(([category, paths]) =>
      paths.map((path) =>
        path === 'docs/gallery.md'
          ? writePage(path, withCards(readFileSync(path, 'utf8')), { category, children })
          : writePage(path, readFileSync(path, 'utf8'), { category }),
      ),
    ),
  };
}

function writePage(path, text, frontMatter) {
  const [, title] = text.match(/^# (.*)/);
  const entries = Object.entries({ title, ...frontMatter }).map(
    ([key, value]) => `${key}: ${JSON.stringify(value)}`,
  );
  const front = frontMatter ? `---\n${entries.join('\n')}\n---\n\n` : '';
  mkdirSync(dirname(`${FOLDER}/${path}`), { recursive: true });
  writeFileSync(`${FOLDER}/${path}`, front + text.replace(/(examples\/[\w-]+)\.ts\)/g, '$1.md)'));
  return `${FOLDER}/${path}`;
}

function examplePage({ name, parts }) {
  const folder = `docs/images/${name}`;
  const story = parts.map(({ prose, code }) =>
    prose ? prose.replace(PICTURE, `![$1](../${folder}/$2)`) : `\`\`\`ts\n${code}\n\`\`\``,
  );
  const printed = readFileSync(`${folder}/printed.txt`, 'utf8');
  const run = `## Run it\n\n\`\`\`text\n$ npx tsx examples/${name}.ts\n${printed}\`\`\``;
  return `${[...story, run].join('\n\n')}\n`;
}

/** The gallery's opening, and cards in place of its tables. */
function withCards(gallery) {
  const cardOf = ({ name, title, summary, pictures: [{ file, description }] }) =>
    `- <a href="../examples/${name}.md"><img src="images/${name}/${file}" alt="${description}"><b>${title}</b></a> ${summary}`;
  const groups = Object.keys(subjects).map((subject) => {
    const cards = examples.filter((example) => example.subject === subject).map(cardOf);
    return `## ${subject}\n\n<div class="cards">\n\n${cards.join('\n')}\n\n</div>`;
  });
  return [gallery.split('\n## ')[0], ...groups].join('\n\n');
}
