// Replaces TypeDoc's search, which knows only the names of the API, by one over the text of every section of the built site.
import { readFileSync } from 'node:fs';
import { build } from 'esbuild';
import { parse } from 'node-html-parser';
import { filesIn } from './code-blocks.js';

/** Lists of other sections' names, and equations, would only add false hits. */
const UNSEARCHED = '.tsd-index-group, .tsd-hierarchy, .tsd-breadcrumb, .tsd-sources, .katex, summary, button';
/** How readily a kind of page is found, against 1 for the rest of the manual. */
const WEIGHTS = { guide: 2, example: 0.7, api: 0.5 };
const guides = new Set(
  filesIn('docs/guides', '.md').map((path) => /^# (.*)/.exec(readFileSync(path, 'utf8'))[1]),
);
const CODE = /<pre.*?<\/pre>/gs;
const SECTION = /<h[23] [^>]*?id="([^"]*)"[^>]*>(.*?)<\/h[23]>/s;

const textOf = (html) => parse(html, { blockTextElements: {} }).structuredText.replace(/\s+/g, ' ').trim();

/** Excerpts come from the prose, and words in code count for less. */
const partsOf = (html) => ({
  text: textOf(html.replace(CODE, '')),
  code: textOf(html.match(CODE)?.join(' ') ?? ''),
});

function sectionsOf(path) {
  const content = parse(readFileSync(path, 'utf8'), { blockTextElements: { script: true } }).querySelector(
    '.col-content',
  );
  for (const element of content.querySelectorAll(UNSEARCHED)) element.remove();
  const heading = content.querySelector('h1');
  const isApi = !/^site\/(documents\/|index)/.test(path);
  const page = isApi ? path.split('.').at(-2) : heading.text;
  heading.remove();
  const url = path.replace('site/', '');
  const [opening, ...rest] = content.innerHTML.split(SECTION);
  const sections = [{ url, title: page, ...partsOf(opening) }];
  for (let i = 0; i < rest.length; i += 3) {
    const [anchor, name, body] = rest.slice(i, i + 3);
    sections.push({
      url: `${url}#${anchor}`,
      title: `${page}${isApi ? '.' : ' › '}${textOf(name)}`,
      ...partsOf(body),
    });
  }
  const weight = isApi
    ? WEIGHTS.api
    : /\/Gallery\./.test(path)
      ? WEIGHTS.example
      : guides.has(page)
        ? WEIGHTS.guide
        : 1;
  return sections.map((section) => ({ ...section, weight }));
}

export async function writeSearch() {
  const pages = filesIn('site', '.html').filter(
    (path) => !/^site\/(modules|hierarchy|playground)/.test(path),
  );
  const playground = {
    url: 'playground/index.html',
    title: 'Playground',
    text: 'Run flows live in the browser, place vortices, and download the scenario.',
    weight: 1,
  };
  await build({
    entryPoints: ['docs/site-search.js'],
    outfile: 'site/assets/search.js',
    bundle: true,
    minify: true,
    charset: 'utf8',
    define: { SECTIONS: JSON.stringify(JSON.stringify([playground, ...pages.flatMap(sectionsOf)])) },
  });
}
