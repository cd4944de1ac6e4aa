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
    await page.evaluate(() => document.fonts.ready);
    for (const width of [1280, 360]) {
      await page.setViewportSize({ width, height: 800 });
      const excess = await page.evaluate(() => document.documentElement.scrollWidth - innerWidth);
      assert(excess <= 0, `${path} is ${excess} pixels too wide for ${width}.`);
      const cutOff = await page.$$eval('.equations', (blocks) =>
        blocks.filter((block) => block.scrollWidth > block.clientWidth + 1).map((block) => block.textContent),
      );
      assert.deepEqual(cutOff, [], `${path} has equations that are cut off at ${width}.`);
    }
  }
});
console.log(`The links of ${pages.size} pages hold, and ${shown.length} pages fit a desk and a phone.`);

await withPage(resolve('site'), { path: 'documents/Tutorial.html' }, async (page) => {
  const search = async (query) => {
    await page.fill('#tsd-search-input', query);
    return page.locator('#tsd-search-results b').allTextContents();
  };
  await page.click('#tsd-search-trigger');
  for (const [query, title] of [
    ['Simulation.advanceTo', /^Simulation.advanceTo$/],
    ['wallLoads', /wallLoads$/i],
    ['Karman', /Kármán/],
    ['Biot', /Contour dynamics|triangulated method/],
    ['install', /project of your own|Install/],
    ['playground', /^Playground$/],
    ['Nusselt', /^Heat and buoyancy/],
    ['drag coefficient', /body/],
    ['airfoil', /Files|body/],
  ]) {
    const titles = await search(query);
    assert(
      titles.slice(0, 5).some((each) => title.test(each)),
      `${query} finds ${titles.join('; ')}.`,
    );
  }
  assert.deepEqual(await search('<b>zzz('), []);
  assert.match(await page.textContent('#tsd-search-status'), /<b>zzz/);

  // A result on the same page closes the box, by mouse or by keyboard.
  for (const choose of [
    () => page.click('#tsd-search-results a'),
    () => page.keyboard.press('ArrowDown').then(() => page.keyboard.press('Enter')),
  ]) {
    await search('a converged figure');
    await choose();
    await page.waitForSelector('#tsd-search', { state: 'hidden' });
    assert.match(page.url(), /Tutorial.html#.*converged/);
    await page.click('#tsd-search-trigger');
  }
});
console.log("Search finds the manual's text and the API's names.");
