// The routes for changes, tags and the whole dataset give what the dataset's methods give.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { diff, memoryStore, openDataset, prefixesOf } from 'recension';
import { createHandler } from 'recension/http';
import {
  authenticate,
  BOOKS,
  changePath,
  client,
  FAUNA,
  FLORA,
  forEachChangeRequest,
  library,
  libraryWithChanges,
  recordPath,
  setUpBy,
  TITLE,
  titled,
  user,
} from './support.js';

const at = (path, query) => `/datasets/books/${path}${query ? `?${new URLSearchParams(query)}` : ''}`;
const asJson = (value) => JSON.parse(JSON.stringify(value));
const effects = ({ records }) => records.map(({ iri, action }) => `${action} ${iri.replace(BOOKS, '')}`);
const titleOf = async (books, iri) =>
  (await books.read(iri)).quads.find((it) => it.predicate.value === TITLE).object.value;
const none = { json: {} };

test('a commit creates, replaces and deletes in one change, and one that changes nothing gets 204', async () => {
  const put = titled(FLORA, 'Changed') + titled('fungi', 'Fungi');
  const reason = 'Tidying <b> & "more"\r\n';
  for (const [path, options] of [
    [at('changes', { remove: FAUNA, reason }), { body: put }],
    [at('changes'), { json: { put, remove: [FAUNA], reason } }],
    [at('changes'), { json: { put: { data: put, format: 'turtle' }, remove: [FAUNA], reason } }],
  ]) {
    const { send, books } = await library();
    const { status, json, headers } = await send('POST', path, options);
    assert.deepEqual([status, effects(json)], [201, ['deleted fauna', 'updated flora', 'created fungi']]);
    assert.deepEqual([json.reason, json.performer], [reason, user('editor')]);
    assert.deepEqual(json, asJson((await books.changes.list({ limit: 1 }))[0]));
    const location = new URL(headers.get('location'), `http://localhost${path}`);
    assert.deepEqual((await send('GET', location)).json, asJson(await books.changes.get(json.iri)));
    const again = await send('POST', at('changes'), { body: put });
    assert.deepEqual([again.status, again.text], [204, '']);
  }
});

test('a commit takes versions in the query or the body', async () => {
  const { send, store, flora } = await library();
  const before = await store.dump();
  const put = titled(FLORA, 'Changed');
  const requests = (version) => [
    [at('changes', { ifVersion: `${FLORA} ${version}` }), { body: put }],
    [at('changes'), { json: { put, ifVersion: { [FLORA]: version } } }],
    [at('changes'), { json: { put, ifVersion: version } }],
  ];
  for (const request of requests('old')) {
    const { status, json } = await send('POST', ...request);
    assert.deepEqual([status, json.code], [412, 'conflict']);
  }
  assert.equal(await store.dump(), before);
  for (const index of requests(flora.version).keys()) {
    const fresh = await library();
    assert.equal((await fresh.send('POST', ...requests(fresh.flora.version)[index])).status, 201);
  }
});

test('what is synced is exported again, in each format and at each kind of point', async () => {
  let now = Date.UTC(2024, 2, 1);
  const books = openDataset(memoryStore(), BOOKS, { clock: () => now });
  const send = client(createHandler({ datasets: { books }, authenticate, authorize: () => true }), 'editor');
  const prefixes = `@prefix dct: <http://purl.org/dc/terms/> . @prefix unused: <urn:unused:> . @prefix : <${BOOKS}> .`;
  const first = `${prefixes} :flora dct:title "Flora" ; dct:creator [ dct:title "Anonymous" ] . :fauna dct:title "Fauna" .`;
  const second = `${prefixes} :flora dct:title "Flora" ; dct:creator [ dct:title "Unknown" ] . :fungi dct:title "Fungi" .`;
  const { json: change } = await send('POST', at('sync'), { body: first });
  assert.equal((await send('PUT', at('tags/2024-03-01', { reason: 'Spring' }))).json.reason, 'Spring');
  now += 86_400_000;
  assert.deepEqual(effects((await send('POST', at('sync'), { json: { doc: second } })).json), [
    'deleted fauna',
    'updated flora',
    'created fungi',
  ]);
  assert.equal((await send('POST', at('sync'), { body: second })).status, 204);

  for (const accept of ['text/turtle', 'application/ld+json', 'application/n-triples', 'application/rdf+xml']) {
    assert.equal(String(diff((await send('GET', at('export'), { accept })).text, second)), '', accept);
  }
  assert.deepEqual(prefixesOf((await send('GET', at('export'))).text), prefixesOf(second));
  const expected = await books.diff('2024-03-01');
  for (const point of ['2024-03-01', change.iri, '2024-03-01T13:00:00+01:00']) {
    assert.equal(String(diff((await send('GET', at('export', { at: point }))).text, first)), '', point);
    assert.equal((await send('GET', at('diff', { older: point }), { accept: 'text/plain' })).text, String(expected));
    assert.equal((await send('GET', at('diff', { older: point, newer: point }), { accept: 'text/plain' })).text, '');
  }
  const { json: full } = await send('GET', at('diff', { older: change.iri }), {
    accept: 'application/vnd.recension.diff+json',
  });
  assert.deepEqual([full.additions, full.context.map((it) => it.subject.value)], [asJson(expected.additions), [FLORA]]);
  const listed = await send('GET', at('records', { asOf: '2024-03-01T12:00:00Z' }));
  assert.deepEqual(
    listed.json.map(({ iri }) => iri),
    [FAUNA, FLORA],
  );

  assert.equal((await send('POST', at('restore'), { json: { at: '2024-03-01' } })).status, 201);
  assert.equal(String(diff((await books.export()).quads, first)), '');
  assert.deepEqual((await send('GET', at('tags'))).json, asJson(await books.tags.list()));
  assert.equal((await send('PUT', at('tags/2024-03-01'))).json.code, 'exists');
  assert.equal((await send('DELETE', at('tags/2024-03-01'))).status, 204);
  assert.equal((await send('GET', at('export', { at: '2024-03-01' }))).status, 404);
  assert.equal((await send('POST', at('sync'), { json: { doc: '' } })).status, 201);
  assert.deepEqual(await books.records(), []);
});

test('a file with a node that belongs to no record is synced and exported', async () => {
  const { send } = await library();
  const body = `${titled(FLORA, 'A')} [] <urn:rule> "Homeless" .`;
  assert.equal((await send('POST', at('changes'), { body })).status, 400);
  assert.equal((await send('POST', at('sync'), { body })).status, 201);
  assert.equal(String(diff((await send('GET', at('export'))).text, body)), '');
  assert.equal((await send('POST', at('sync'), { body })).status, 204);
});

test("a tag's name can be any text, even a time", async () => {
  const { send, books } = await library();
  for (const name of ['2001-01-01T00:00:00Z', 'spring/ü 50%?']) {
    assert.equal((await send('PUT', at(`tags/${encodeURIComponent(name)}`))).json.name, name);
    assert.equal(String(diff((await send('GET', at('export', { at: name }))).text, (await books.export()).quads)), '');
  }
});

test('a rename mends links, and a revert undoes it', async () => {
  const { send, books } = await library();
  await books.create(`<index> <urn:lists> <${FAUNA}> .`, setUpBy);
  const before = await books.export();
  const { json } = await send('POST', at('rename'), { json: { from: FAUNA, to: `${BOOKS}animals` } });
  assert.deepEqual(effects(json), ['created animals', 'deleted fauna', 'updated index']);
  const taken = await send('POST', at('rename'), { json: { from: FLORA, to: `${BOOKS}animals` } });
  assert.deepEqual([taken.status, taken.json.code], [409, 'exists']);

  const path = `${changePath(json)}/revert`;
  const undone = await send('POST', path, { 'content-type': 'application/json' });
  assert.equal(new URL(undone.headers.get('location'), `http://localhost${path}`).pathname, changePath(undone.json));
  assert.deepEqual([undone.json.reverts, String(diff(before.quads, (await books.export()).quads))], [json.iri, '']);
  assert.equal((await send('POST', path, none)).status, 204);
});

test('If-Match approves only the proposal that was read', async () => {
  const { send, books, proposal } = await libraryWithChanges();
  const path = changePath(proposal);
  const read = await send('GET', path);
  const amended = await send('PATCH', path, { json: { put: titled('fungi', 'Fungi'), remove: [FAUNA] } });
  assert.deepEqual(effects(amended.json), ['deleted fauna', 'updated flora', 'created fungi']);
  for (const [query, options] of [
    ['', { ...none, 'if-match': read.headers.get('etag') }],
    [`?ifVersion=${read.json.version}`, none],
    ['', { json: { ifVersion: read.json.version } }],
  ]) {
    assert.equal((await send('POST', `${path}/approve${query}`, options)).status, 412);
  }
  const text = '<script>"</script>\n} ; DROP ALL';
  const { json: comment } = await send('POST', `${path}/comments`, { json: { text } });
  const again = await send('GET', path);
  assert.deepEqual([again.json.comments, comment.text], [[comment], text]);
  assert.equal(
    (await send('GET', `${path}/diff`, { accept: 'text/plain' })).text,
    String(await books.changes.diff(proposal)),
  );
  const { json } = await send('POST', `${path}/approve`, {
    json: { reason: 'Fine' },
    'if-match': again.headers.get('etag'),
  });
  assert.deepEqual([json.state, json.decision], ['published', { performer: user('editor'), reason: 'Fine' }]);
  for (const verb of ['approve', 'reject']) assert.equal((await send('POST', `${path}/${verb}`, none)).status, 409);
});

test('an amendment that comes during an approval gets it a 412', async () => {
  let meanwhile;
  const { send, books, proposal } = await libraryWithChanges({
    authorize: async ({ action }) => (action === 'publish' && (await meanwhile?.()), true),
  });
  const { version } = await books.changes.get(proposal);
  meanwhile = () => ((meanwhile = undefined), books.changes.amend(proposal, { put: titled(FLORA, 'Unread') }, setUpBy));
  assert.equal((await send('POST', `${changePath(proposal)}/approve`, { json: { ifVersion: version } })).status, 412);
  assert.equal(await titleOf(books, FLORA), 'Flora Lapponica');
});

test('a stale proposal gets a 409 with its problems, unless it is merged', async () => {
  const { send, books, proposal } = await libraryWithChanges();
  await books.update(`${titled(FLORA, 'Flora Lapponica')} <flora> <urn:year> 1737 .`, setUpBy);
  const error = await books.changes.approve(proposal, setUpBy).catch((error) => error);
  const { status, json } = await send('POST', `${changePath(proposal)}/approve`, none);
  assert.deepEqual([status, json.message, json.problems], [409, error.message, error.problems]);
  assert.deepEqual(
    json.problems.map(({ record }) => record),
    [FLORA],
  );
  assert.equal((await send('POST', `${changePath(proposal)}/approve?merge=true`, none)).status, 200);
  assert.deepEqual([await titleOf(books, FLORA), (await books.read(FLORA)).quads.length], ['Proposed', 2]);
});

test('the problems that validate finds reach the client, on every route', async () => {
  let problems = [];
  const { send } = await library({ datasetOptions: { validate: () => problems } });
  problems = [{ record: FLORA, message: 'needs a year' }];
  for (const [method, path] of [
    ['POST', at('changes')],
    ['POST', at('sync')],
    ['PUT', recordPath(FLORA)],
  ]) {
    const { status, json } = await send(method, path, { body: titled(FLORA, 'A') });
    assert.deepEqual([status, json.code, json.problems], [400, 'invalid', problems]);
  }
});

test('the links of the list and of the feed give each change once, also if a proposal moves', async () => {
  const { send, books, proposal } = await libraryWithChanges();
  async function follow(query, between) {
    const seen = [];
    for (let url = new URL(at('changes', query), 'http://localhost'); url; await between?.()) {
      const { json, headers } = await send('GET', url);
      seen.push(...json);
      url = headers.has('link') && new URL(/<(.*)>/.exec(headers.get('link'))[1], url);
    }
    return seen;
  }
  for (const filter of [
    {},
    { after: 0 },
    { state: 'pending' },
    { performer: user('editor') },
    { before: proposal.iri },
  ]) {
    assert.deepEqual(await follow({ ...filter, limit: 2 }), asJson(await books.changes.list(filter)));
  }
  const all = asJson(await books.changes.list());
  const last = (await follow({ after: 0 })).at(-1);
  let approval;
  assert.deepEqual(await follow({ limit: 1 }, () => (approval ??= books.changes.approve(proposal, setUpBy))), all);
  assert.deepEqual(await follow({ after: last.position }), [asJson(await approval)]);
});

test('a client can learn what it needs to stand in for a dataset', async () => {
  const indexed = [];
  const index = { put: (records) => indexed.push(...records.map(({ iri }) => iri)), remove() {} };
  const { send, books, flora } = await library({ datasetOptions: { index } });
  assert.deepEqual((await send('GET', '/datasets/books')).json, { iri: BOOKS });
  assert.equal((await send('GET', at(`revisions/${encodeURIComponent(flora.draft)}`))).json.record, FLORA);
  const body = titled('a', 'A') + titled('b', 'B');
  assert.deepEqual((await send('POST', at('records-in'), { body })).json, asJson(await books.recordsIn(body)));
  indexed.length = 0;
  await send('POST', at('changes', { mode: 'triplestore' }), { body });
  await send('POST', at('reindex'), { json: { records: [`${BOOKS}a`] } });
  assert.deepEqual(indexed, [`${BOOKS}a`]);
});

test('when only the search index fails, the client learns which change was made', async () => {
  const index = { put: () => Promise.reject(new Error('solr.internal refused')), remove() {} };
  const books = openDataset(memoryStore(), BOOKS, { index });
  const handle = createHandler({ datasets: { books }, authenticate, authorize: () => true, onError() {} });
  const { status, json, text } = await client(handle, 'editor')('POST', at('sync'), { body: titled(FLORA, 'A') });
  assert.deepEqual([status, json.change], [502, (await books.changes.list())[0].iri]);
  assert.doesNotMatch(text, /solr/);
});

test('bad input gets a clear 4xx, and writes nothing', async () => {
  const { send, store, proposal, published } = await libraryWithChanges();
  const before = await store.dump();
  const put = titled(FLORA, 'A');
  const asIs = (body) => ({ body, 'content-type': 'application/json' });
  const cases = [
    ['POST', at('changes'), { body: '<a> <b>' }, 400, /./],
    ['POST', at('changes'), asIs('{"put":'), 400, /JSON object/],
    ['POST', at('changes'), asIs('[]'), 400, /JSON object/],
    ['POST', at('changes'), { json: { '@id': FLORA } }, 400, /ld\+json/],
    ['POST', at('changes'), { json: { put, drafts: true } }, 400, /not drafts/],
    ['POST', at('changes'), { json: { put, draft: 'true' } }, 400, /true or false/],
    ['POST', at('changes?draft=true'), { json: { put, draft: false } }, 400, /differs/],
    ['POST', at('changes'), { json: { put: [] } }, 400, /put/],
    ['POST', at('changes'), { json: { put: { data: put, limits: {} } } }, 400, /not limits/],
    ['POST', at('changes'), { json: { put: { data: put, format: 'csv' } } }, 400, /csv/],
    ['POST', at('changes'), { json: { put: { data: put, baseIri: 7 } } }, 400, /./],
    ['POST', at('changes'), { json: { put: { data: put, contexts: 7 } } }, 400, /contexts/],
    ['POST', at('changes'), { json: { remove: FLORA } }, 400, /array/],
    ['POST', at('changes'), { json: { remove: ['not an IRI>'] } }, 400, /IRI/],
    ['POST', at('changes'), { json: { put, remove: [FLORA] } }, 400, /flora/],
    ['POST', at('changes'), { json: { put, ifVersion: { [FLORA]: 1 } } }, 400, /ifVersion/],
    ['POST', at('changes?hard=true'), { json: { remove: [FLORA] } }, 400, /hard/],
    ['PUT', `${recordPath(FLORA)}?draft=true`, { body: put }, 400, /draft/],
    ['POST', at('sync'), { 'content-type': 'text/turtle' }, 400, /empty/],
    ['POST', at('sync'), none, 400, /doc/],
    ['POST', at('rename'), { json: { from: FLORA } }, 400, /to/],
    ['POST', at('rename'), { json: { from: `${BOOKS}absent`, to: `${BOOKS}b` } }, 404, /absent/],
    ['POST', at('restore'), { json: { at: 'v0' } }, 404, /v0/],
    ['POST', at('restore'), { json: { at: '2024-03-01T12:00' } }, 400, /time/],
    ['GET', at('export?at='), {}, 400, /tag/],
    ['GET', at('export?asOf=2024-03-01'), {}, 400, /asOf/],
    ['GET', at('export'), { accept: 'image/png' }, 406, /turtle/],
    ['GET', at('diff'), {}, 400, /older/],
    ['GET', at('diff?older=v1&at=v1'), {}, 400, /at/],
    ['GET', at('changes?after=-1'), {}, 400, /position/],
    ['GET', at('changes?after=urn:absent'), {}, 404, /no change/],
    ['GET', at('changes?status=pending'), {}, 400, /state/],
    ['GET', changePath('urn:absent'), {}, 404, /no change/],
    ['POST', `${changePath(proposal)}/comments`, { json: { text: '' } }, 400, /empty/],
    ['POST', `${changePath(proposal)}/approve?draft=true`, none, 400, /draft/],
    ['PATCH', changePath(published), { body: put }, 409, /./],
  ];
  for (const [method, path, options, expected, message] of cases) {
    const { status, json } = await send(method, path, options);
    assert.equal(status, expected, `${method} ${path} ${JSON.stringify(options)}: ${json?.message}`);
    assert.match(json.message, message);
  }
  assert.equal(await store.dump(), before);
});

test('no write ignores a guard, an oversized body, or a type that needs no preflight', () =>
  forEachChangeRequest({ maxBodyBytes: 1000 }, async ([method, path, options], { send, store }) => {
    if (method === 'GET') return;
    const before = await store.dump();
    const refuses = async (statuses, query, more) => {
      const { status } = await send(method, `${path}${path.includes('?') ? '&' : '?'}${query}`, {
        ...options,
        ...more,
      });
      assert.ok(statuses.includes(status), `${method} ${path} ${query} ${JSON.stringify(more)}: ${status}`);
    };
    for (const query of ['ifVersion=old', 'ifversion=old', 'status=staging', 'asOf=2024-03-01'])
      await refuses([400, 412], query);
    await refuses([400, 412], '', { 'if-match': '"old"' });
    if (options.body ?? options.json) {
      await refuses([413], '', { body: ' '.repeat(1001) });
      for (const type of [undefined, 'text/plain'])
        await refuses([415], '', { body: new Uint8Array(), 'content-type': type });
    }
    assert.equal(await store.dump(), before);
  }));

test('a client that goes away ends its read, but not its write', async () => {
  const { handle, books } = await library();
  const init = { headers: { 'x-user': 'editor', 'content-type': 'text/turtle' }, signal: AbortSignal.abort() };
  for (const path of ['export', 'changes', 'tags', 'records', 'pending']) {
    assert.equal((await handle(new Request(`http://localhost${at(path)}`, init))).ok, false, path);
  }
  await handle(
    new Request(`http://localhost${at('changes')}`, { ...init, method: 'POST', body: titled(FLORA, 'Kept') }),
  );
  assert.deepEqual([await titleOf(books, FLORA), await books.claims.list()], ['Kept', []]);
});
