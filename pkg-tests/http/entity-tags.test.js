// Entity tags, as caches and proxies treat them.

import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { test } from 'node:test';
import { launchChromium, skipWithoutChromium } from '../support/chromium.js';
import { FLORA, library, openApi, recordPath, titled } from './support.js';

const flora = recordPath(FLORA);
const TYPES = Object.keys(openApi.paths['/datasets/{dataset}/records/{record}'].get.responses[200].content);

test('each format has a tag of its own, and only that gives a 304', async () => {
  const { send } = await library();
  for (const kept of TYPES) {
    const etag = (await send('GET', flora, { accept: kept })).headers.get('etag');
    for (const accept of TYPES) {
      const { status } = await send('GET', flora, { accept, 'if-none-match': etag });
      assert.equal(status, accept === kept ? 304 : 200, `${kept}, then ${accept}`);
    }
  }
});

test('the tag of any format is the version, also as a proxy that compresses has changed it', async () => {
  const { send } = await library();
  const suffixes = ['', '-gzip', '-br', '-zstd', '--gzip', ';gzip', '-gzip-br'];
  let edits = 0;
  for (const accept of TYPES) {
    for (const suffix of suffixes) {
      const own = (await send('GET', flora, { accept })).headers.get('etag');
      const tag = (edits % 2 ? 'W/' : '') + own.replace(/"$/, `${suffix}"`);
      assert.equal((await send('GET', flora, { accept, 'if-none-match': tag })).status, 304, tag);
      const put = async () => (await send('PUT', flora, { body: titled(FLORA, ++edits), 'if-match': tag })).status;
      assert.deepEqual([await put(), await put()], [200, 412], tag);
      edits++;
    }
  }
});

test("Chromium's cache gives each format that a page asks for", { skip: skipWithoutChromium() }, async (t) => {
  const { handle } = await library({ authorize: () => true });
  const statuses = [];
  const server = createServer(async ({ url, headers }, outgoing) => {
    if (url !== flora) return outgoing.writeHead(200, { 'content-type': 'text/html' }).end();
    const response = await handle(new Request(`http://localhost${url}`, { headers }));
    statuses.push(response.status);
    outgoing.writeHead(response.status, Object.fromEntries(response.headers)).end(await response.text());
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.after(() => server.close().closeAllConnections());
  const browser = await launchChromium();
  t.after(() => browser.close());
  const page = await browser.newPage();
  await page.goto(`http://127.0.0.1:${server.address().port}/`, { timeout: 180_000 });

  const asked = [...TYPES, TYPES[0]].flatMap((type) => [type, type]);
  const shown = [];
  for (const accept of asked) {
    const read = async ([path, accept]) => {
      const response = await fetch(path, { headers: { accept } });
      return [response.headers.get('content-type').split(';')[0], /^\s*[[{]/.test(await response.text())];
    };
    shown.push(await page.evaluate(read, [flora, accept]));
  }
  assert.deepEqual(
    shown,
    asked.map((type) => [type, type.endsWith('json')]),
  );
  assert.ok(statuses.includes(304), 'the browser never used its cache');
});
