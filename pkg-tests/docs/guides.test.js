// Each guide works from an empty folder, and its page does what the guide tells the reader to expect.

import assert from 'node:assert/strict';
import { after, it } from 'node:test';
import { skipWithoutChromium } from '../support/chromium.js';
import { skipWithoutTools } from '../toolbox/index.js';
import { skipWithoutServers, stopServers } from './desk.js';
import { GUIDES, readPage } from './manual.js';
import { follow } from './reader.js';

after(stopServers);

/** The text of the element, once it has `part` in it. */
const textWith = async (page, selector, part) =>
  (await page.locator(selector, { hasText: part }).textContent()).trimEnd();

async function replace(page, old, replacement) {
  await page.fill('#text', (await page.inputValue('#text')).replace(old, replacement));
}

/** What the reader does once the last command has run. */
const TRIALS = {
  async 'docs/guides/diff-preview.md'({ page, shown }) {
    await textWith(page, '#preview', 'No changes');
    await replace(page, 'Ghent', 'Gent');
    assert.deepEqual([await textWith(page, '#preview', 'Gent')], shown);
    await replace(page, 'ex:city "Gent" ; ex:number 7', 'ex:number 7 ;\n\n ex:city "Gent"');
    assert.deepEqual([await textWith(page, '#preview', 'Gent')], shown);
    await replace(page, '] .', ']');
    assert.match(await page.textContent('#preview'), /line \d+, column \d+/);
  },

  async 'docs/guides/editor-with-review.md'({ page, shown }) {
    const press = (name, draft) => page.locator('li', { hasText: draft }).getByRole('button', { name }).click();
    await textWith(page, '#published', 'Laponica');
    await replace(page, 'Laponica', 'Lapponica');
    await page.click('#save');
    assert.deepEqual([await textWith(page, 'li pre', 'Lapponica')], shown);
    assert.match(await page.textContent('#published'), /Laponica/);

    await replace(page, 'Lapponica', 'Suecica');
    await page.click('#save');
    await textWith(page, 'li pre', 'Suecica');
    await press('Approve', 'Lapponica');
    await textWith(page, '#published', 'Lapponica');
    await press('Approve', 'Suecica');
    await textWith(page, '#message', 'conflict');
    await press('Reject', 'Suecica');
    await page.locator('li').waitFor({ state: 'detached' });
    assert.match(await page.textContent('#published'), /Lapponica/);
  },

  // The outputs of its commands are all that this guide promises.
  'docs/guides/search-service.md': ({ shown }) => assert.deepEqual(shown, []),
};

for (const path of GUIDES) {
  const { samples } = readPage(path);
  const code = samples.map((sample) => sample.code).join('\n');
  const skip = skipWithoutTools() || skipWithoutServers(code) || (code.includes('npx vite') && skipWithoutChromium());
  it(path, { skip }, async (t) => TRIALS[path](await follow(samples, t)));
}
