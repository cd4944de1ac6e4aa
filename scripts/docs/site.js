// npm run docs: builds the manual, the gallery, the API reference and the playground into site/.
import { cpSync } from 'node:fs';
import katex from 'katex';
import { Application } from 'typedoc';
import { build } from 'vite';
import { groupBySubject, subjects } from './api-subjects.js';
import { writeSearch } from './search-index.js';
import { sections, writePages } from './site-pages.js';

/** Equations that stand side by side are set apart, and as inline mathematics. So a narrow screen breaks between them, and then at their signs. */
function typeset(source) {
  const equations = source
    .split('\\qquad')
    .map((part) => katex.renderToString(`\\displaystyle ${part}`, { strict: true }));
  return `<div class="equations">${equations.join('')}</div>`;
}

/** Typesets `math` blocks, lets tables scroll, and keeps short code and numbers such as 1e-3 on one line. */
function markdownItLoader({ renderer: { rules } }) {
  const { fence, text, code_inline: code } = rules;
  rules.fence = (tokens, i, ...rest) =>
    tokens[i].info === 'math' ? typeset(tokens[i].content) : fence(tokens, i, ...rest);
  rules.table_open = () => '<div class="table"><table>';
  rules.table_close = () => '</table></div>';
  rules.code_inline = (tokens, i, ...rest) => {
    if (tokens[i].content.length <= 30) tokens[i].attrSet('class', 'unbroken');
    return code(tokens, i, ...rest);
  };
  rules.text = (...args) => text(...args).replace(/[\d.]+e-\d+/g, '<span class="unbroken">$&</span>');
}

const app = await Application.bootstrapWithPlugins({
  ...writePages(),
  markdownItLoader,
  categoryOrder: [...Object.keys(sections), 'API', ...Object.keys(subjects)],
});
groupBySubject(app.converter);
const project = await app.convert();
if (project) {
  app.validate(project);
  await app.generateOutputs(project);
}
if (app.logger.hasErrors() || app.logger.hasWarnings()) process.exit(1);

await writeSearch();
cpSync('node_modules/katex/dist/katex.min.css', 'site/assets/katex/katex.min.css');
cpSync('node_modules/katex/dist/fonts', 'site/assets/katex/fonts', { recursive: true });
await build({
  root: 'docs/playground',
  base: './',
  logLevel: 'warn',
  build: { outDir: '../../site/playground', emptyOutDir: true },
});
