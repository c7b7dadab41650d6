// Use from the keyboard alone, on a narrow screen, and as axe judges it.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import axe from 'axe-core';
import { at } from './site.js';

/** Brings each view to a state with much on the screen, and calls `look` with its name. */
export async function tourOfViews(tab, look) {
  await tab.finds(14);
  await look('search');
  await tab.choose('Data', 'Herbarium (Knora)');
  await tab.finds(4);
  await tab.page.getByText('Generated SPARQL').click();
  await tab.sees('Main query');
  await tab.replace('hasName', 'hasNam');
  await tab.role('list', 'Problems').waitFor();
  await look('herbarium');

  await tab.go(at('edit', 'metamorphosis'));
  await tab.replace('the author', 'Gerard Valck');
  await tab.replace('tropical insects', 'Surinamese insects and their plants');
  await tab.sees('2 removals');
  await look('edit');
  const other = await tab.another('history');
  await other.sees('Name the country');
  await other.sees('3 revisions');
  await look('queue', other);
  await other.press('Approve');
  await tab.sees('Someone else has changed');
  await other.page.close();
  await tab.press('Publish');
  await tab.sees('Someone else saved first');
  await look('merge');

  await tab.go(at('history', 'micrographia'));
  await tab.sees('Royal Society', 'ins');
  await tab.sees('Royal Society', '.blame');
  await look('history');
  await tab.follow('Compare');

  await tab.sees('2 removals, 3 additions');
  await look('compare');
  await tab.follow('Settings');
  await tab.sees('Who you are');
  await look('settings');
}

export function accessibility(visit) {
  for (const [colorScheme, width] of [
    ['light', 1280],
    ['dark', 390],
  ]) {
    test(`every view fits ${width} pixels, and passes axe in the ${colorScheme}`, async (t) => {
      const tab = await visit(t, '', { colorScheme, viewport: { width, height: 900 } });
      await tourOfViews(tab, async (view, { page } = tab) => {
        if (!(await page.evaluate(() => 'axe' in window))) await page.evaluate(axe.source);
        const { violations } = await page.evaluate(() => window.axe.run({ resultTypes: ['violations'] }));
        const findings = violations
          .filter(({ impact }) => ['serious', 'critical'].includes(impact))
          .flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
        assert.deepEqual(findings, [], view);
        assert.ok((await page.evaluate(() => document.documentElement.scrollWidth)) <= width, `${view} is too wide`);
      });
    });
  }

  test('a record is found, edited and published from the keyboard alone', async (t) => {
    const tab = await visit(t);
    const { keyboard } = tab.page;
    async function tabTo(role, name) {
      const target = await tab.role(role, name).elementHandle();
      for (let presses = 0; !(await target.evaluate((element) => element === document.activeElement)); presses++) {
        assert.ok(presses < 30, `Tab does not reach ${name}`);
        await keyboard.press('Tab');
      }
    }

    await tabTo('textbox', 'Query');
    await keyboard.press('ControlOrMeta+End');
    await keyboard.type('OFFSET 1');
    await keyboard.press('ControlOrMeta+Enter');
    await tab.sees('Page 2 of 2');
    await tabTo('link', 'Les Roses');
    await keyboard.press('Enter');
    await tabTo('textbox', 'Turtle');
    await keyboard.press('ControlOrMeta+End');
    await keyboard.type(':les-roses schema:genre "botany" .');
    await tabTo('button', 'Publish');
    await keyboard.press('Enter');
    await tab.sees('Published.');
    await tab.sees('botany', '.cm-content');
  });
}
