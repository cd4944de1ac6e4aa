// Drives the built site's playground in Chromium, at a phone's width. Run `npm run docs` first.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { decode } from 'fast-png';
import { hostOf } from '../../build/cli/host.js';
import { loadScenario } from '../../build/scenario/load.js';
import { flowOf } from '../../build/scenario/method.js';
import { presets } from '../../docs/playground/presets.js';
import { withPage } from './browser.js';

const viewport = { width: 360, height: 740 };
await withPage(resolve('site'), { path: 'playground/index.html', viewport }, async (page) => {
  const reading = (row) => page.locator('dd').nth(row).textContent().then(Number);
  const until = (row, test, value) =>
    page.waitForFunction(`Number(document.querySelectorAll('dd')[${row}]?.textContent) ${test} ${value}`);
  const [TIME, CIRCULATION] = [0, 2];
  const picture = () => page.evaluate(() => document.querySelector('canvas').toDataURL());
  const changesAfter = async (action) => {
    const before = await picture();
    await action();
    await page.waitForFunction((old) => document.querySelector('canvas').toDataURL() !== old, before);
  };
  const clickAt = async (across, down) => {
    const { width, height } = await page.locator('canvas').boundingBox();
    await page.click('canvas', { position: { x: across * width, y: down * height } });
  };
  const loaded = () => page.waitForSelector('#loading', { state: 'hidden' });
  const openPaused = async (name) => {
    await page.click('#play');
    await page.selectOption('#flow', name);
    await loaded();
    await until(TIME, '===', 0);
  };
  const saved = async (button) => {
    const [download] = await Promise.all([page.waitForEvent('download'), page.click(button)]);
    return download.path();
  };
  await until(TIME, '>', 1);

  // Each flow runs, takes a vortex without starting again, and is a scenario that the command accepts.
  for (const name of Object.keys(presets)) {
    await openPaused(name);
    await changesAfter(() => clickAt(0.35, 0.2));
    await changesAfter(() => page.check('#mesh'));
    await page.uncheck('#mesh');
    await changesAfter(() => page.selectOption('#quantity', 'speed'));
    await changesAfter(() => page.selectOption('#quantity', 'vorticity'));
    assert.equal(await page.isDisabled('#viscosity'), await page.isVisible('#inviscid'), name);
    const scenario = loadScenario(await saved('#download'), []);
    assert.equal(scenario.fields.length, (presets[name].entries.fields?.length ?? 0) + 1, name);
    flowOf(scenario, hostOf()).step();

    await page.click('#play');
    await until(TIME, '>', 0.5);
    const [time, circulation] = [await reading(TIME), await reading(CIRCULATION)];
    await clickAt(0.65, 0.2);
    await until(CIRCULATION, '>', circulation + 0.3);
    assert((await reading(TIME)) >= time, name);
    await until(TIME, '>', (await reading(TIME)) + 0.2);
    assert.equal(await page.textContent('#hint'), '', name);
  }

  await openPaused('A dipole meets a cylinder');
  await page.click('#play');
  await clickAt(0.5, 0.5);
  await page.waitForSelector('#hint:has-text("solid")');
  await clickAt(0.5, 0.15);
  assert.equal(await page.textContent('#hint'), '');
  await page.waitForURL(/vortices=/);
  await until(TIME, '>', (await reading(TIME)) + 1);

  // Another viscosity starts again with the vortices that were placed.
  await page.selectOption('#flow', 'Empty: place your own');
  await page.waitForSelector('#legend:has-text("place")');
  await clickAt(0.3, 0.5);
  await until(TIME, '>', 0.5);
  const ofOne = await reading(CIRCULATION);
  await clickAt(0.7, 0.5);
  await until(CIRCULATION, '>', 1.9 * ofOne);
  await page.click('#play');
  await page.selectOption('#viscosity', '0.01');
  await until(TIME, '===', 0);
  assert(Math.abs((await reading(CIRCULATION)) / ofOne - 2) < 0.05);
  await page.click('#play');

  await openPaused("Kirchhoff's ellipse");
  await changesAfter(() => page.check('#mesh'));
  assert.match(await page.textContent('#legend'), /nodes of its contour/);
  await page.uncheck('#mesh');
  await page.click('#play');

  // A vortex that the keyboard adds shows in the dye, and the scenario draws that dye.
  await openPaused('A shear layer rolls up');
  await page.selectOption('#sign', '-1');
  await page.focus('canvas');
  for (const key of ['ArrowUp', 'ArrowUp', 'ArrowUp', 'ArrowUp', 'ArrowUp', 'ArrowRight'])
    await page.keyboard.press(key);
  assert(await page.isVisible('#cursor'));
  await changesAfter(() => page.keyboard.press('Enter'));
  await page.waitForSelector('#legend:has-text("Rings")');
  const { fields, output } = loadScenario(await saved('#download'), []);
  assert.deepEqual([fields[1].center, fields[1].peak, output.pictures.quantity], [[15.12, 3.6], -1.5, 'dye']);
  assert.equal(decode(readFileSync(await saved('#picture'))).width, 1080);

  await changesAfter(() => page.selectOption('#quantity', 'vorticity'));
  await changesAfter(() => page.check('#mesh'));
  await changesAfter(() => page.uncheck('#tracers'));
  assert(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));

  // The address holds everything, after a visit to the manual and after a reload.
  await page.selectOption('#viscosity', '0.01');
  const choices = async () => {
    await loaded();
    const controls = await page.$$eval('select, input', (all) =>
      all.map(({ value, checked }) => checked ?? value),
    );
    return [controls, readFileSync(await saved('#download'), 'utf8'), Math.round(await reading(CIRCULATION))];
  };
  const before = await choices();
  await page.click('text=install the library');
  await page.waitForSelector('#a-project-of-your-own');
  await page.goBack();
  assert.deepEqual(await choices(), before);
  await page.reload();
  assert.deepEqual(await choices(), before);

  // A damaged link says what it has lost, and the sign of loading shows until the flow does.
  const isLoading = await page.evaluate(async () => {
    location.hash = '#flow=karman-vortex-street&viscosity=7&vortices=3_1_1*0_0_1*__1';
    await new Promise((resolve) => addEventListener('hashchange', resolve));
    return document.querySelector('#loading').checkVisibility();
  });
  assert(isLoading);
  await loaded();
  assert.match(await page.textContent('#hint'), /vortices, viscosity.*in a solid/);
  assert.match(page.url(), /karman-vortex-street&viscosity=0.01&.*vortices=3_1_1$/);

  // Vortices outlast a restart and a visit to another flow, until they are removed.
  await page.click('#restart');
  await page.selectOption('#flow', 'Two vortices merge');
  await loaded();
  await page.goBack();
  await page.waitForSelector('#clear');
  assert.match(page.url(), /karman.*vortices=3_1_1$/);
  await page.click('#clear');
  assert.doesNotMatch(page.url(), /vortices=/);
});
console.log('The playground runs every flow with a clean console.');
