// Drives the built site's playground in Chromium. Run `npm run docs` first.
import assert from 'node:assert/strict';
import { resolve } from 'node:path';
import { loadScenario } from '../../build/cli/scenario.js';
import { presets } from '../../docs/playground/presets.js';
import { withPage } from './browser.js';

await withPage(resolve('site'), { path: 'playground/index.html' }, async (page) => {
  const reaches = (time) =>
    page.waitForFunction((least) => Number(document.querySelector('dd')?.textContent) >= least, time);
  const picture = () => page.evaluate(() => document.querySelector('canvas').toDataURL());
  const changesAfter = async (action) => {
    const before = await picture();
    await action();
    await page.waitForFunction((old) => document.querySelector('canvas').toDataURL() !== old, before);
  };
  await reaches(0);
  await changesAfter(() => reaches(2));

  for (const name of Object.keys(presets).slice(1)) {
    await page.click('#play');
    await changesAfter(() => page.selectOption('#preset', name));
    await page.waitForFunction(() => document.querySelector('dd').textContent === '0.0');
    if (!presets[name].fields && !presets[name].patches) await changesAfter(() => page.click('canvas'));
    await page.click('#play');
    await reaches(0.5);
    assert.equal(await page.textContent('#message'), '', name);
  }

  await page.click('#play');
  await changesAfter(() => page.selectOption('#viscosity', '0.01'));
  await changesAfter(() => page.check('#mesh'));
  const [download] = await Promise.all([page.waitForEvent('download'), page.click('#download')]);
  const { fields, viscosity } = loadScenario(await download.path(), []);
  assert.deepEqual([fields.length, viscosity], [1, 0.01]);
});
console.log('The playground runs every flow with a clean console.');
