// The Settings view: export and import, and SPARQL endpoints.

import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { test } from 'node:test';
import { openDataset, sparqlEndpoint } from 'recension';
import { oxigraph } from '../servers/index.js';
import { BOOKS, at } from './site.js';

export function settings(visit) {
  test('exports and imports records with their history, and a bad file changes nothing', async (t) => {
    const tab = await visit(t, at('edit', 'fuchs'));
    await tab.publish('Leonhart', 'Leonhard');
    await tab.follow('Settings');
    const exported = await tab.download('Export');
    const importing = async (text) => {
      await tab.upload('Import', 'data.nq', text);
      await tab.press('Replace');
    };

    await importing('not RDF');
    await tab.sees('line 1', '[role=alert]');
    assert.equal(await tab.download('Export'), exported);
    await tab.press('Reset to the example');
    await tab.press('Replace');
    await tab.sees('The example collection is back');
    assert.doesNotMatch(await tab.download('Export'), /Leonhard/);

    await importing(exported);
    await tab.sees('Imported data.nq');
    await tab.go(at('history', 'fuchs'));
    await tab.sees('Leonhard', 'ins');
  });

  test('imports imperfect terms with a warning, keeps them over a reload, and lets them be mended', async (t) => {
    const tab = await visit(t, 'settings');
    await tab.upload('Import', 'fuchs.ttl', '<fuchs> <name> "Leonhart"@de_DE ; <page> <find?tag[]=fuchs> .');
    await tab.press('Replace');
    await tab.sees('2 imperfect terms', '.notice.warning');
    await tab.go(at('edit', 'fuchs'));
    await tab.page.reload();
    await tab.sees('2 imperfect terms', '.notice.warning');
    await tab.publish('de_de', 'de');
    await tab.page.reload();
    await tab.sees('1 imperfect term', '.notice.warning');
    assert.match(await tab.code(), /"Leonhart"@de ;.*tag\[\]=fuchs/s);
  });

  test('leaves the data of a newer version alone', async (t) => {
    const tab = await visit(t);
    await tab.finds(14);
    await tab.page.evaluate(async () => {
      const done = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
      const db = await done(indexedDB.open('recension'));
      const dumps = db.transaction('dumps', 'readwrite').objectStore('dumps');
      await done(dumps.put({ format: 2, serial: 9, nquads: '# newer' }, 'current'));
      await done(db.transaction('dumps').objectStore('dumps').count());
    });
    await tab.page.reload();
    await tab.sees('from a newer version of the editor');
    await tab.follow('Open the settings');
    assert.equal(await tab.download('Export'), '# newer');
  });

  test('works on Oxigraph, and merges with what another client wrote there', { skip: oxigraph.skip() }, async (t) => {
    const server = await oxigraph.start();
    t.after(server.stop);
    const tab = await visit(t, 'settings', { origins: [new URL(server.queryUrl).origin] });
    await tab.fill('Query address', server.queryUrl);
    await tab.fill('Update address, if it differs', server.updateUrl);
    await tab.choose('Server', 'Oxigraph');
    await tab.press('Connect');
    await tab.press('Copy the example collection into it');
    await tab.sees('Copied');
    await tab.page.reload();
    await tab.follow('Search');
    await tab.follow('Leonhart Fuchs');
    await tab.replace('Leonhart', 'Leonhard');

    const books = openDataset(sparqlEndpoint(server.endpoint), BOOKS);
    const place = '<fuchs> <https://schema.org/birthPlace> "Wemding" .';
    await books.update((await tab.code()).replace('Leonhard', 'Leonhart') + place, { performer: 'urn:x:script' });
    await tab.press('Publish');
    await tab.press('Continue with the merged text');
    await tab.press('Publish');
    await tab.sees('Type in the Turtle');
    const values = (await books.read(`${BOOKS}fuchs`)).quads.map(({ object }) => object.value);
    assert.deepEqual(values.sort(), ['1501', 'Leonhard Fuchs', 'Wemding', 'https://schema.org/Person']);

    // What is typed while a save is on its way is kept, and needs no merge.
    const held = new Promise((resolve) => void tab.page.route(server.updateUrl, resolve, { times: 1 }));
    await tab.replace('1501', '1502');
    await tab.press('Publish');
    const request = await held;
    await tab.replace('Wemding', 'Wemding, Bavaria');
    await tab.sees('2 removals');
    await request.continue();
    await tab.sees('1 removal, 1 addition');
    assert.deepEqual(await tab.texts('ins'), [', Bavaria']);

    await server.stop();
    await tab.press('Publish');
    await tab.sees('The server cannot be reached');
    assert.match(await tab.code(), /Bavaria/);
  });

  test('says why an endpoint cannot be used', async (t) => {
    const server = createServer(({ url, method }, response) => {
      const cors = { 'access-control-allow-origin': '*', 'access-control-allow-headers': '*' };
      if (url === '/no-cors') response.writeHead(200).end();
      else response.writeHead(method === 'OPTIONS' ? 204 : Number(url.slice(1)), cors).end();
    });
    const close = () => server.close().closeAllConnections();
    t.after(close);
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const origin = `http://127.0.0.1:${server.address().port}`;
    const tab = await visit(t, 'settings', { origins: [origin] });
    const fails = async (path, words) => {
      await tab.fill('Query address', origin + path);
      await tab.press('Connect');
      await tab.sees(words, '[role=alert]');
    };

    await fails('/no-cors', 'is running, but does not let this page read its answers (CORS)');
    await fails('/401', 'You are not authorised');
    await fails('/404', 'no SPARQL endpoint at that address');
    close();
    await fails('/gone', 'cannot be reached. Check the address');
    await tab.sees('Data in this browser', '.masthead');
  });
}
