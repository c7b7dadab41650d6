// The Search view, and with it `recension/codemirror` in a browser.

import assert from 'node:assert/strict';
import { test } from 'node:test';

export function search(visit) {
  test('opens on results, which have pages, addresses and their SPARQL', async (t) => {
    const tab = await visit(t);
    await tab.finds(14);
    assert.equal((await tab.texts('article h3')).length, 10);
    assert.match((await tab.texts('article .dependent'))[0], /Leonhart Fuchs.*1501/);

    await tab.press('Next');
    await tab.sees('Page 2 of 2');
    assert.equal((await tab.texts('article h3')).at(-1), 'Kunstformen der Natur');
    await tab.page.goBack();
    await tab.sees('Page 1 of 2');

    await tab.page.getByText('Generated SPARQL').click();
    await tab.sees(/^10 rows in [\d.]+ ms$/);
    await tab.sees('Main query');
    assert.match((await tab.texts('pre'))[0], /SELECT[^]*LIMIT 10/);

    await tab.choose('Example', 'Everything');
    await tab.finds(27);
    await tab.choose('Example', 'Authors and their books');
    await tab.finds(12);
    await tab.choose('Example', 'Printed in London after 1700');
    await tab.finds(2);
    await tab.choose('Example', 'Books with woodcuts');
    await tab.finds(3);
    const shared = await tab.another(tab.page.url().split('#/')[1]);
    await shared.finds(3);
    assert.match(await shared.code(), /woodcut\*/);
  });

  test('underlines, mends, completes and explains a query, which survives a reload', async (t) => {
    const tab = await visit(t);
    const { page } = tab;
    await tab.choose('Example', 'A query with mistakes to mend');
    await page.locator('.cm-lintRange-warning', { hasText: 'schema:autor' }).hover();
    await page.locator('.cm-diagnosticAction', { hasText: 'schema:author' }).click();
    await tab.seesNo('schema:autor');
    await tab.role('list', 'Problems').getByRole('button').click();
    await tab.sees('?year = 1665', '.cm-content');
    await tab.press('Run');
    await tab.finds(1);

    await page.locator('.cm-content').getByText('?author').hover();
    await tab.sees('?author: https://schema.org/Person', '.cm-tooltip');

    await tab.setCode('CONSTRUCT { } WHERE { ?who a <https://schema.org/Person> ; ');
    await page.keyboard.type('birt');
    await page.getByRole('option', { name: /birthDate/ }).click();
    const completed = await tab.code();
    assert.match(completed, /^PREFIX (\w+): <https:\/\/schema.org\/>[^]*; \1:birthDate/);
    await page.reload();
    assert.equal(await tab.code(), completed);
  });

  test('shows each viewer of the herbarium only what they may see', async (t) => {
    const tab = await visit(t);
    await tab.choose('Data', 'Herbarium (Knora)');
    await tab.finds(4);
    const results = async () => (await tab.texts('article')).join();
    assert.doesNotMatch(await results(), /slipper|habitat|donor/);

    await tab.choose('View as', 'A project member');
    await tab.finds(5);
    assert.doesNotMatch(await results(), /habitat|donor/);
    await tab.choose('View as', 'A curator');
    await tab.sees('habitat', 'article');
    await tab.choose('View as', 'The project’s admin');
    await tab.sees('A private donor', 'article');

    await tab.choose('Example', 'Collected before 1800, in any calendar');
    await tab.finds(1);
    await tab.choose('Example', 'A date compared with a text');
    await tab.role('list', 'Problems').getByRole('button').click();
    await tab.press('Run');
    await tab.sees('Maidenhair fern', 'article');
  });
}
