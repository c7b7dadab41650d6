// The History view.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { at } from './site.js';

export function history(visit) {
  test('compares any two revisions, blames, reverts, deletes and restores', async (t) => {
    const tab = await visit(t, at('history', 'micrographia'));
    await tab.sees('Royal Society', 'ins');
    await tab.seesNo('louse', 'ins');
    await tab.role('radio', 'Compare from revision 1').check();
    await tab.sees('louse', 'ins');
    assert.match(
      await tab.page.locator('.blame > div', { hasText: 'Cork' }).textContent(),
      /Mention the louse.*editor/,
    );

    await tab.press('Revert to 2');
    await tab.sees('Mention the louse', '.timeline .published');
    await tab.seesNo('Royal Society', '.blame');

    await tab.press('Delete');
    await tab.sees('This record is deleted');
    await tab.follow('Search');
    await tab.finds(13);
    await tab.page.goBack();
    await tab.press('Restore');
    await tab.sees('Mention the louse', '.timeline .published');
  });

  test('approves a draft, merges one that has gone stale, and rejects one', async (t) => {
    const tab = await visit(t, at('edit', 'metamorphosis'));
    const draft = async (old, replacement, reason) => {
      await tab.replace(old, replacement);
      await tab.fill('Reason', reason);
      await tab.press('Save as draft');
      await tab.sees('Type in the Turtle');
    };
    const decide = async (reason, name) => {
      await tab.page.locator('article', { hasText: reason }).getByRole('button', { name }).click();
      await tab.seesNo(reason, 'article');
    };
    await draft('the author', 'Gerard Valck', 'Name the publisher');
    await draft('1705', '1075', 'A slip');

    await tab.sees('3 drafts to moderate');

    await tab.go('history');
    await decide('Name the country', 'Approve');
    await tab.sees('has been changed since this draft');
    await decide('Name the publisher', 'Publish the merge');
    await decide('A slip', 'Reject');
    await tab.sees('No draft is waiting');

    await tab.go(at('edit', 'metamorphosis'));
    for (const kept of [/Suriname, with/, /Gerard Valck/, /1705/]) assert.match(await tab.code(), kept);
  });
}
