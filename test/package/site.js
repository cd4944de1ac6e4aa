// Checks the built site: every link and picture, and in Chromium the manual's pages, wide and narrow. Run `npm run docs` first.
import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { filesIn } from '../../scripts/docs/code-blocks.js';
import { withPage } from './browser.js';

const pages = new Map(filesIn('site', '.html').map((path) => [path, readFileSync(path, 'utf8')]));

const broken = [...pages].flatMap(([path, html]) =>
  [...html.matchAll(/ (?:href|src)="(?!\w+:|playground\/)([^"#]*)#?([^"]*)"/g)].flatMap(
    ([link, file, anchor]) => {
      const target = file ? join(dirname(path), decodeURI(file)) : path;
      const hasAnchor =
        !anchor || !pages.has(target) || pages.get(target).includes(`id="${decodeURI(anchor)}"`);
      return existsSync(target) && hasAnchor ? [] : `${path}:${link}`;
    },
  ),
);
assert.deepEqual(broken, []);

const shown = [...pages.keys()].filter((path) => !path.includes('/playground/'));
await withPage(resolve('site'), {}, async (page) => {
  const origin = page.url();
  for (const path of shown) {
    await page.goto(origin + path.replace('site/', ''));
    for (const width of [1280, 360]) {
      await page.setViewportSize({ width, height: 800 });
      const excess = await page.evaluate(() => document.documentElement.scrollWidth - innerWidth);
      assert(excess <= 0, `${path} is ${excess} pixels too wide for ${width}.`);
    }
  }
});
console.log(`The links of ${pages.size} pages hold, and ${shown.length} pages fit a desk and a phone.`);
