// The Compare view.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { apply, diff, memoryStore } from 'recension';

export function compare(visit) {
  test('compares a paste with a dropped file, and downloads the change in each format', async (t) => {
    const before = '<urn:x:mill> <urn:x:name> "Old Mill" ; <urn:x:built> 1850 .';
    const after = '{ "@id": "urn:x:mill", "urn:x:name": "Town Mill", "urn:x:built": 1850 }';
    const tab = await visit(t, 'compare');
    await tab.fill('Before, as text', '<urn:x:mill>\n<urn:x:name> .');
    await tab.press('Compare');
    await tab.sees(/before.*line 2|line 2.*before/, '[role=alert]');

    await tab.fill('Before, as text', before);
    const dataTransfer = await tab.page.evaluateHandle((text) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], 'mill.jsonld'));
      return transfer;
    }, after);
    await tab.role('region', 'After').dispatchEvent('drop', { dataTransfer });
    await tab.press('Compare');
    await tab.sees('1 removal, 1 addition');

    assert.match(await tab.download('Text'), /^\+.*"Town Mill"/m);
    for (const format of ['RDF Patch', 'ChangeSet']) {
      assert.ok(diff(apply(before, await tab.download(format)), after).isEmpty, format);
    }
    const store = memoryStore();
    await store.load(before);
    await store.update(await tab.download('SPARQL Update'));
    assert.ok(diff(await store.dump(), after).isEmpty);
  });

  test('warns of an imperfect IRI, and compares all the same', async (t) => {
    const tab = await visit(t, 'compare');
    await tab.fill('Before, as text', '<urn:x:mill> <urn:x:map> <urn:x:old map> .');
    await tab.fill('After, as text', '<urn:x:mill> <urn:x:map> <urn:x:old%20map> .');
    await tab.press('Compare');
    await tab.sees('1 removal, 1 addition');
    await tab.sees(/1 imperfect term.*before, line 1/s, '.notice.warning');
  });

  test('tells apart two literals that look alike', async (t) => {
    const tab = await visit(t, 'compare');
    await tab.fill('Before, as text', '<urn:x:bridge> <urn:x:name> "Br\u00FCcke" .');
    await tab.fill('After, as text', '<urn:x:bridge> <urn:x:name> "Bru\u0308cke" .');
    await tab.press('Compare');
    await tab.sees('1 removal, 1 addition');
    const lines = ['<urn:x:bridge>', '−<urn:x:name> "Br\u00FCcke"', '+<urn:x:name> "Bru\\u0308cke"'];
    assert.deepEqual(await tab.texts('.change'), lines);
  });

  test('lists 100,000 changes with few elements, to the last, and filters them', async (t) => {
    const file = (word) =>
      Array.from({ length: 50_000 }, (_, n) => `<urn:s:${1e5 + n}> <urn:p> "${word} ${n}" .\n`).join('');
    const tab = await visit(t, 'compare');
    await tab.sees('2 removals, 3 additions');
    await tab.upload('Choose a file', 'old.nt', file('old'), '[aria-label=Before]');
    await tab.upload('Choose a file', 'new.nt', file('new'), '[aria-label=After]');
    // The worker is held back, so that there is progress to see however quick it is.
    const held = new Promise((resolve) => void tab.page.context().route(/worker/, resolve, { times: 1 }));
    await tab.press('Compare');
    await tab.role('progressbar', 'Progress').waitFor();
    await (await held).continue();
    await tab.sees('50,000 removals, 50,000 additions');

    await tab.role('group', 'List of changes').press('End');
    await tab.sees('"new 49999"');
    assert.ok((await tab.texts('.change')).length < 100);
    await tab.fill('Filter', 'new 31415');
    await tab.sees('leaves 1 change');
    assert.deepEqual(await tab.texts('.change'), ['<urn:s:131415>', '+<urn:p> "new 31415"']);
  });
}
