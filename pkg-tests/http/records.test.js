// Records as REST resources.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { diff, memoryStore, openDataset, serialize } from 'recension';
import { createHandler } from 'recension/http';
import { authenticate, BOOKS, client, FAUNA, FLORA, library, recordPath, setUpBy, TITLE, titled } from './support.js';

const RECORDS = '/datasets/books/records';
const flora = recordPath(FLORA);
const titleOf = async (dataset, iri) => (await dataset.read(iri)).quads[0].object.value;

const syntaxes = {
  'text/turtle': 'turtle',
  'application/n-triples': 'ntriples',
  'application/n-quads': 'nquads',
  'application/trig': 'trig',
  'application/rdf+xml': 'rdfxml',
  'application/ld+json': 'jsonld',
};

test('a created record is at its Location, with its version as the ETag', async () => {
  const { send, books } = await library();
  const iri = `${BOOKS}Linn%C3%A9/växter?vol=1#a+b`;
  const created = await send('POST', RECORDS, { body: titled(iri, 'Växter') });
  const { version } = await books.read(iri);
  assert.deepEqual(
    [created.status, created.json, created.headers.get('etag')],
    [201, [{ iri, version }], `"${version}"`],
  );
  const read = await send('GET', new URL(created.headers.get('location'), `http://localhost${RECORDS}`));
  assert.deepEqual([read.status, read.headers.get('etag')], [200, `"${version}"`]);
  assert.ok(diff(read.text, titled(iri, 'Växter')).isEmpty);
});

test('a document of several records is created whole or not at all', async () => {
  const { send, books } = await library();
  const refused = await send('POST', RECORDS, { body: titled('a', 'A') + titled('flora', 'Again') });
  assert.deepEqual([refused.status, refused.json.code, refused.json.osfCode], [409, 'exists', 'WS-CRUD-CREATE-312']);
  assert.equal((await books.records()).length, 2);
  const { json, headers } = await send('POST', RECORDS, { body: titled('a', 'A') + titled('b', 'B') });
  assert.deepEqual([json.map(({ iri }) => iri), headers.get('location')], [[`${BOOKS}a`, `${BOOKS}b`], null]);
});

test('PUT creates only with If-None-Match: *', async () => {
  const { send } = await library();
  const put = (headers) => send('PUT', recordPath(`${BOOKS}a`), { body: titled('a', 'A'), ...headers });
  assert.equal((await put()).status, 404);
  assert.equal((await put({ 'if-match': '*' })).status, 412);
  assert.equal((await put({ 'if-none-match': '*' })).status, 201);
  assert.equal((await put({ 'if-none-match': '*' })).status, 412);
});

test('a request for a draft never makes a live record', async () => {
  const { send, books } = await library();
  const body = titled('a', 'A');
  assert.equal((await send('POST', `${RECORDS}?status=staging`, { body })).status, 400);
  assert.equal(
    (await send('PUT', `${recordPath(`${BOOKS}a`)}?status=staging`, { body, 'if-none-match': '*' })).status,
    400,
  );
  assert.equal((await books.records()).length, 2);
});

test('mode says whether a create reaches the search index', async () => {
  const indexed = [];
  const index = { put: (records) => indexed.push(...records.map(({ iri }) => iri)), remove() {} };
  const datasets = { books: openDataset(memoryStore(), BOOKS, { index }) };
  const send = client(createHandler({ datasets, authenticate, authorize: () => true }), 'editor');
  const create = async (mode) => (await send('POST', `${RECORDS}?mode=${mode}`, { body: titled(FLORA, 'A') })).status;
  assert.deepEqual([await create('triplestore'), indexed], [201, []]);
  assert.deepEqual([await create('searchindex'), indexed], [200, [FLORA]]);
});

test('every syntax is read by Content-Type and written by Accept', async () => {
  const { send } = await library();
  for (const [type, format] of Object.entries(syntaxes)) {
    const record = `<${FLORA}> <${TITLE}> "Ängsblommor <${format}>"@sv, [ <${TITLE}> 01 ] .`;
    const put = await send('PUT', flora, {
      body: serialize(record, { format }),
      'content-type': `${type}; charset=UTF-8`,
    });
    assert.equal(put.status, 200, put.text);
    const { text, headers } = await send('GET', flora, { accept: type });
    assert.equal(headers.get('content-type').split(';')[0], type);
    assert.ok(diff(record, { data: text, format }).isEmpty, type);
  }
});

test('Accept is weighed by quality, then by how exact a range is', async () => {
  const { send } = await library();
  const given = async (accept) => {
    const { status, headers } = await send('GET', flora, { accept });
    return status === 200 ? headers.get('content-type').split(';')[0] : status;
  };
  assert.equal(await given(undefined), 'text/turtle');
  assert.equal(await given('text/turtle;q=0.5, Application/N-Quads'), 'application/n-quads');
  assert.equal(await given('*/*, application/trig'), 'application/trig');
  assert.equal(await given('text/turtle;q=0, */*'), 'application/ld+json');
  assert.equal(await given('application/ld+json;profile="a,b;q=0", text/*;q=0.9'), 'application/ld+json');
  assert.equal(await given('text/html'), 406);
});

test('a record that RDF/XML cannot hold is a 406 in it', async () => {
  const { send, books } = await library();
  await books.update(`<flora> <https://example.org/1> "A" .`, setUpBy);
  assert.equal((await send('GET', flora, { accept: 'application/rdf+xml' })).status, 406);
});

test('a triple term is a 406 in JSON-LD, and an IRI that SPARQL cannot spell is one in an update', async () => {
  const { send, books } = await library();
  await books.update(`<flora> <${TITLE}> "A" {| <scan> <page 1.png> |} .`, { ...setUpBy, onWarning() {} });
  assert.equal((await send('GET', flora, { accept: 'application/ld+json' })).status, 406);
  const [{ iri }] = await books.changes.list();
  const path = `/datasets/books/changes/${encodeURIComponent(iri)}/diff`;
  assert.equal((await send('GET', path, { accept: 'application/sparql-update' })).status, 406);
  assert.equal((await send('GET', path, { accept: 'application/rdf-patch' })).status, 200);
});

test('a body that cannot be read is refused with its place, and changes nothing', async () => {
  const { send, store } = await library();
  const before = await store.dump();
  const { status, json } = await send('PUT', flora, { body: `\n<flora> <${TITLE}> .` });
  assert.deepEqual([status, json.code, json.location.line], [400, 'syntax', 2]);
  assert.equal((await send('PUT', flora, { body: ' ' })).status, 400);
  assert.equal((await send('POST', RECORDS, { body: ' ' })).status, 400);
  assert.equal(
    (await send('PUT', flora, { body: titled(FLORA, 'A'), 'content-type': 'application/ld+json' })).status,
    400,
  );
  assert.equal((await send('PUT', flora, { body: titled(FLORA, 'A'), 'content-encoding': 'gzip' })).status, 415);
  assert.equal(await store.dump(), before);
});

test('of several writers with one If-Match, one wins and the others get 412', async () => {
  const { send, books } = await library();
  const etag = (await send('GET', flora)).headers.get('etag');
  const edit = (n) => send('PUT', flora, { body: titled(FLORA, `Edit ${n}`), 'if-match': etag });
  const answers = await Promise.all([0, 1, 2, 3].map(edit));
  assert.deepEqual(answers.map(({ status }) => status).sort(), [200, 412, 412, 412]);
  const winner = answers.findIndex(({ status }) => status === 200);
  assert.equal(await titleOf(books, FLORA), `Edit ${winner}`);
  assert.equal(answers[winner].headers.get('etag'), (await send('GET', flora)).headers.get('etag'));
});

test('If-Match takes a list, a star and a tag that a proxy has weakened', async () => {
  const { send, books } = await library();
  const forms = [
    (v) => `"other", "${v}"`,
    (v) => `W/"${v}"`,
    () => '*',
    () => '"other", "another"',
    () => '',
    () => '"*"',
  ];
  const statuses = [];
  for (const form of forms) {
    const tags = form((await books.read(FLORA)).version);
    statuses.push((await send('PUT', flora, { body: titled(FLORA, statuses.length), 'if-match': tags })).status);
  }
  assert.deepEqual(statuses, [200, 200, 200, 412, 412, 412]);
});

test('a condition that a write cannot honour is refused', async () => {
  const { send, store } = await library();
  const before = await store.dump();
  const body = titled(FLORA, 'A');
  assert.equal((await send('PATCH', RECORDS, { body, 'if-match': '"old"' })).status, 400);
  assert.equal((await send('PUT', flora, { body, 'if-none-match': '"old"' })).status, 400);
  assert.equal((await send('DELETE', `${flora}/revisions`, { 'if-match': '"old"' })).status, 400);
  assert.equal(await store.dump(), before);
});

test('a read answers 304 to the version that the client has, and HEAD as GET without the body', async () => {
  const { send } = await library();
  const [get, head] = [await send('GET', flora), await send('HEAD', flora)];
  assert.deepEqual([head.status, [...head.headers], head.text], [200, [...get.headers], '']);
  const unchanged = await send('GET', flora, { 'if-none-match': get.headers.get('etag') });
  assert.deepEqual([unchanged.status, unchanged.headers.get('etag')], [304, get.headers.get('etag')]);
  assert.equal((await send('GET', flora, { 'if-none-match': '"old"' })).status, 200);
  assert.equal((await send('GET', flora, { 'if-match': '"old"' })).status, 412);
});

test('PATCH updates several records, each at its own version, or none', async () => {
  const { send, books, ...at } = await library();
  const patch = (faunaVersion) => {
    const query = new URLSearchParams(
      [`${FLORA} ${at.flora.version}`, `${FAUNA} ${faunaVersion}`].map((it) => ['ifVersion', it]),
    );
    return send('PATCH', `${RECORDS}?${query}`, { body: titled(FLORA, 'A') + titled(FAUNA, 'B') });
  };
  assert.deepEqual([(await patch('old')).status, await titleOf(books, FLORA)], [412, 'Flora Lapponica']);
  assert.equal((await patch(at.fauna.version)).status, 200);
  assert.deepEqual([await titleOf(books, FLORA), await titleOf(books, FAUNA)], ['A', 'B']);
});

test('DELETE keeps the history unless it is hard', async () => {
  const { send, books, flora: at } = await library();
  assert.equal((await send('DELETE', flora, { 'if-match': '"old"' })).status, 412);
  assert.equal((await send('DELETE', flora, { 'if-match': `"${at.version}"` })).json.revision, at.published);
  assert.equal((await send('GET', flora)).status, 404);
  assert.deepEqual((await send('GET', `${RECORDS}?includeDeleted=true`)).json[1], { iri: FLORA, deleted: true });
  assert.equal((await send('DELETE', `${flora}?hard=true`)).status, 200);
  assert.deepEqual(await books.revisions.list(FLORA), []);
});

test('asOf reads what was live then, and needs a real time with a zone', async () => {
  let now = Date.UTC(2024, 0, 1);
  const books = openDataset(memoryStore(), BOOKS, { clock: () => now });
  await books.create(titled(FLORA, 'January'), setUpBy);
  now = Date.UTC(2024, 5, 1);
  await books.update(titled(FLORA, 'June'), setUpBy);
  const send = client(createHandler({ datasets: { books }, authorize: () => true }));
  const asOf = (time) => send('GET', `${flora}?asOf=${encodeURIComponent(time)}`);
  assert.match((await asOf('2024-06-01T01:59:59+02:00')).text, /January/);
  assert.match((await asOf('2024-06-01')).text, /June/);
  assert.equal((await asOf('2023-01-01')).status, 404);
  for (const time of ['', 'March', '2024-02-30', '2024-13-01', '2024-03-01T12:00'])
    assert.equal((await asOf(time)).status, 400);
});

test('an unknown path is a 404, and an unknown method a 405 that names the others', async () => {
  const { send } = await library();
  for (const path of [
    '/',
    '/datasets/constructor/records',
    `${RECORDS}/${FLORA}`,
    `${flora}/`,
    recordPath(`${BOOKS}none`),
  ]) {
    assert.equal((await send('GET', path)).status, 404, path);
  }
  for (const record of ['%E0%A4', 'flora', encodeURIComponent(`${FLORA}> ?p ?o`)]) {
    assert.equal((await send('GET', `${RECORDS}/${record}`)).status, 400, record);
  }
  const { status, headers } = await send('POST', flora);
  assert.deepEqual([status, headers.get('allow')], [405, 'GET, HEAD, PUT, DELETE, OPTIONS']);
});

test('basePath moves every route', async () => {
  const { send } = await library({ basePath: '/api/' });
  assert.deepEqual([(await send('GET', `/api${flora}`)).status, (await send('GET', flora)).status], [200, 404]);
});

test('options that cannot work are refused at once', () => {
  const wrong = [
    { search: Promise.resolve() },
    { datasets: new Map() },
    { datasets: { books: BOOKS } },
    { authorize: true },
    { basePath: 'api' },
    { maxBodyBytes: NaN },
    { cors: true },
    { cors: ['example.org'] },
    { cors: ['https://*.example.org'] },
    { cors: { origins: '*', credentials: true } },
  ];
  for (const options of wrong)
    assert.throws(() => createHandler(options), { code: 'invalid' }, JSON.stringify(options));
});
