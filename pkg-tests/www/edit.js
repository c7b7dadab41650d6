// The Edit view: the live diff, saving, and all the ways in which typed text could be lost.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { at } from './site.js';

export function edit(visit) {
  test('marks the changed words of a hit, and keeps text and publication over a reload', async (t) => {
    const tab = await visit(t);
    await tab.follow('Micrographia');
    await tab.replace('in folding', 'as large');
    await tab.sees('1 removal, 1 addition');
    assert.deepEqual(await tab.texts('.change :is(.sign, del, ins)'), ['−', 'in folding', '+', 'as large']);

    await tab.page.keyboard.type('<');
    await tab.sees(/line \d+/, '.failure');
    assert.ok(await tab.role('button', 'Publish').isDisabled());
    await tab.fill('Reason', 'Not all of them fold');
    const typed = await tab.code();
    await tab.page.reload();
    assert.equal(await tab.code(), typed);

    await tab.setCode(`${typed.replace(/<\s*$/, '')} :hooke rdfs:label "Overwritten" .`);
    await tab.press('Publish');
    await tab.sees('also describes <https://example.org/books/hooke>');
    await tab.publish(':hooke rdfs:label "Overwritten" .', '');
    await tab.page.reload();
    await tab.follow('History');
    await tab.sees('Not all of them fold', '.timeline .published');
    await tab.follow('Search');
    await tab.sees('large engravings', 'article');
  });

  test('merges when another tab saved first, and each tab keeps its own text', async (t) => {
    const ours = await visit(t, at('edit', 'micrographia'));
    await ours.replace('1665', '1667');
    await ours.replace('folding', 'large');
    const theirs = await ours.another(at('edit', 'micrographia'));
    await theirs.replace('"London"', '"Londinium"');
    await theirs.publish('1665', '1664');

    await ours.page.reload();
    await ours.sees('Someone else has changed this record');
    await ours.press('Publish');
    await ours.sees('Someone else saved first');
    assert.match(await ours.code(), /1667/);
    assert.ok(await ours.role('button', 'Continue with the merged text').isDisabled());
    await ours.page.getByRole('radio', { name: /Published meanwhile.*1664/ }).check();
    await ours.press('Continue with the merged text');
    await ours.press('Publish');

    await theirs.sees('large engravings', '.cm-content');
    assert.match(await theirs.code(), /1664/);
    assert.match(await theirs.code(), /Londinium/);
    assert.doesNotMatch(await theirs.code(), /1667/);
  });

  test('keeps the writes of two tabs that race, and the text of a tab that was closed', async (t) => {
    const one = await visit(t, at('edit', 'fuchs'));
    const other = await one.another(at('edit', 'hooke'));
    await one.replace('Leonhart', 'Leonhard');
    await other.replace('Robert', 'Dr Robert');
    await Promise.all([one, other].map((tab) => tab.sees('1 removal')));
    const pressAtOnce = (button, time) => void setTimeout(() => button.click(), time - Date.now());
    const time = Date.now() + 300;
    await Promise.all([one, other].map((tab) => tab.role('button', 'Publish').evaluate(pressAtOnce, time)));
    await Promise.all([one, other].map((tab) => tab.sees('Type in the Turtle')));

    await other.go(at('edit', 'fuchs'));
    await other.replace('Leonhard', 'Leonhardus');
    await other.sees('1 removal');
    await other.page.close();
    await one.press('Continue with it');
    await one.sees('Leonhardus', '.cm-content');
    await one.go(at('edit', 'hooke'));
    await one.sees('Dr Robert Hooke', 'h1');
  });

  test('creates a record, whose markup and javascript: IRI stay text in every view', async (t) => {
    const markup = '<img src=x onerror=alert(1)><b>bold</b>';
    const tab = await visit(t, 'edit');
    const isInert = async () => {
      await tab.sees(markup, 'main');
      await tab.sees('alert(2)', 'main');
      assert.equal(await tab.page.locator('main :is(img, b, a:not([href^="#/"]))').count(), 0);
    };
    await tab.fill('Name or IRI of a new record', 'markup');
    await tab.press('Start it');
    await tab.replace(
      '""',
      `"${markup}" ; a <https://schema.org/Book> ; <https://schema.org/author> <javascript:alert(2)> ;
      <https://schema.org/description> "${markup}" ; <https://schema.org/copyrightYear> 1`,
    );
    await isInert();
    await tab.press('Publish');
    await tab.follow('History of this record');
    await isInert();
    await tab.follow('Search');
    await isInert();
  });
}
