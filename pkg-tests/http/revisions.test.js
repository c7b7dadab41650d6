// Revisions as REST resources.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { apply, diff } from 'recension';
import { diffPath, everyRequest, FLORA, library, recordPath, revisionPath, setUpBy, titled, user } from './support.js';

const record = recordPath(FLORA);
const statusPath = (revision) => `${revisionPath(FLORA, revision)}/status`;

test('a draft waits in the queue until a moderator publishes it', async () => {
  const { send, flora } = await library();
  const saved = await send('PUT', `${record}?status=staging&reason=R%C3%A4tta`, { body: titled(FLORA, 'Mended') });
  assert.equal(saved.headers.get('etag'), `"${flora.version}"`);
  assert.match((await send('GET', record)).text, /Lapponica/);

  const [draft] = (await send('GET', '/datasets/books/pending')).json;
  assert.deepEqual([draft.iri, draft.reason, draft.stale], [saved.json.revision, 'Rätta', false]);
  const approve = (version) =>
    send('PUT', statusPath(draft.iri), {
      json: { status: 'published' },
      'if-match': `"${version}"`,
      'x-user': 'moderator',
    });
  assert.equal((await approve('old')).status, 412);
  assert.equal((await approve(draft.baseVersion)).status, 200);

  assert.match((await send('GET', record)).text, /Mended/);
  assert.equal((await send('GET', statusPath(draft.iri))).json.status, 'published');
  const [blame] = (await send('GET', `${record}/blame`)).json;
  assert.deepEqual(
    [blame.quad.object.value, blame.performer, blame.publishedBy],
    ['Mended', user('editor'), user('moderator')],
  );
});

test('setting a status withdraws, restores and reverts, and the log tells of it', async () => {
  const { send, flora } = await library();
  await send('PUT', statusPath(flora.published), { json: { status: 'archive' } });
  assert.equal((await send('GET', record)).status, 404);
  await send('PUT', statusPath(flora.published), { json: { status: 'published' } });
  await send('PUT', statusPath(flora.archived), { json: { status: 'published' } });
  assert.match((await send('GET', record)).text, /Laponica/);
  const log = (await send('GET', `${record}/log?limit=3`)).json;
  assert.deepEqual([log[0].action, log[2].action], ['reverted', 'withdrawn']);
});

test('a body that names no status is refused', async () => {
  const { send, flora } = await library();
  for (const body of ['{', 'null', '"published"', '{"status": 1}', '{"status": "final"}']) {
    const { status } = await send('PUT', statusPath(flora.draft), { body, 'content-type': 'application/json' });
    assert.equal(status, 400, body);
  }
});

test("a revision reads as the record, or in OSF's form", async () => {
  const { send, flora } = await library();
  const path = revisionPath(FLORA, flora.archived);
  assert.ok(diff((await send('GET', path)).text, titled(FLORA, 'Flora Laponica')).isEmpty);
  const { text } = await send('GET', `${path}?as=revision`, { accept: 'application/n-triples' });
  assert.ok(text.includes(`<${flora.archived}> <http://purl.org/ontology/wsf#revisionUri> <${FLORA}>`));
});

test('a diff comes in each of its forms', async () => {
  const { send, flora } = await library();
  const get = (accept) => send('GET', diffPath(FLORA, flora.archived, flora.published), { accept });
  for (const accept of [undefined, 'application/ld+json', 'application/rdf-patch']) {
    const patched = apply(titled(FLORA, 'Flora Laponica'), (await get(accept)).text);
    assert.ok(diff(patched, titled(FLORA, 'Flora Lapponica')).isEmpty, accept);
  }
  assert.equal((await get('application/json')).json.additions[0].object.value, 'Flora Lapponica');
  assert.match((await get('application/sparql-update')).text, /DELETE[^]*Laponica[^]*INSERT[^]*Lapponica/);
  assert.match((await get('text/plain')).text, /Laponica[^]*Lapponica/);
  assert.equal((await send('GET', `${record}/diff`)).status, 400);
});

test('revisions can be deleted, all but the published one singly', async () => {
  const { send, books, flora } = await library();
  const published = await send('DELETE', revisionPath(FLORA, flora.published));
  assert.deepEqual([published.status, published.json.code], [409, 'published']);
  assert.equal((await send('DELETE', revisionPath(FLORA, flora.draft))).status, 204);
  assert.equal((await send('GET', revisionPath(FLORA, flora.draft))).status, 404);
  assert.equal((await send('DELETE', `${record}/revisions`)).status, 204);
  assert.deepEqual([await books.revisions.list(FLORA), (await books.read(FLORA)).version], [[], flora.version]);
});

test('following the links of a list gives each item once', async () => {
  const { send, books } = await library();
  await books.update(titled(FLORA, 'Another draft'), { ...setUpBy, status: 'staging' });
  const lists = {
    '/datasets/books/records': await books.records(),
    '/datasets/books/pending': await books.revisions.pending(),
    [`${record}/revisions`]: await books.revisions.list(FLORA),
    [`${record}/log`]: await books.revisions.log(FLORA),
  };
  for (const [path, items] of Object.entries(lists)) {
    const pages = [];
    for (let query = '?limit=1'; query;) {
      const { json, headers } = await send('GET', path + query);
      pages.push(json.map(({ iri }) => iri));
      query = /^<(.*)>; rel="next"$/.exec(headers.get('link'))?.[1];
    }
    assert.deepEqual(
      pages,
      items.map(({ iri }) => [iri]),
      path,
    );
    for (const limit of [0, 1001, 1.5]) assert.equal((await send('GET', `${path}?limit=${limit}`)).status, 400);
  }
  assert.deepEqual((await send('GET', `${record}/revisions?before=2000-01-01`)).json, []);
});

test('GET, HEAD and OPTIONS change nothing, whatever they carry', async () => {
  const { send, store, flora } = await library();
  const before = await store.dump();
  for (const [original, path] of everyRequest(flora)) {
    for (const method of ['GET', 'HEAD', 'OPTIONS']) await send(method, path, { 'x-http-method-override': original });
  }
  assert.equal(await store.dump(), before);
});
