// A parameter or a condition that guards a request is honoured or refused, on every route.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { memoryStore, openDataset } from 'recension';
import { createHandler } from 'recension/http';
import {
  authenticate,
  BOOKS,
  client,
  everyRequest,
  FAUNA,
  FLORA,
  library,
  recordPath,
  revisionPath,
  setUpBy,
  titled,
  TITLES,
} from './support.js';

const RECORDS = '/datasets/books/records';
const flora = recordPath(FLORA);
const body = titled(FLORA, 'Changed');
const adding = (path, query) => `${path}${path.includes('?') ? '&' : '?'}${new URLSearchParams(query)}`;
const writes = (at) => everyRequest(at).filter(([method]) => method !== 'GET');
const statusPath = (revision) => `${revisionPath(FLORA, revision)}/status`;

test('no write goes through with a stale version, however it is given', async () => {
  const { send, store, flora: at } = await library();
  const before = await store.dump();
  for (const [method, path, options] of writes(at)) {
    const answers = [];
    for (const name of ['ifVersion', 'ifversion', 'if-version', 'ifVerison', 'ifMatch']) {
      for (const stale of ['old', `${FLORA} old`]) {
        answers.push(await send(method, adding(path, { [name]: stale }), options));
      }
    }
    answers.push(await send(method, path, { ...options, 'if-match': '"old"' }));
    answers.push(await send(method, path, { ...options, 'if-unmodified-since': 'Mon, 01 Jan 2001 00:00:00 GMT' }));
    for (const { status, text } of answers) assert.ok(status === 400 || status === 412, `${method} ${path}: ${text}`);
  }
  assert.equal(await store.dump(), before);
});

test('ifVersion guards a write of one record as If-Match does', async () => {
  const requests = (at) => [
    ['PUT', flora, { body }],
    ['DELETE', flora, {}],
    ['PUT', statusPath(at.draft), { json: { status: 'published' } }],
  ];
  for (const index of [0, 1, 2]) {
    const { send, flora: at } = await library();
    const [method, path, options] = requests(at)[index];
    const statusWith = async (ifVersion, headers) =>
      (await send(method, adding(path, { ifVersion }), { ...options, ...headers })).status;
    assert.equal(await statusWith('old'), 412);
    assert.equal(await statusWith('old', { 'if-match': `"${at.version}"` }), 412);
    assert.equal(await statusWith(at.version, { 'if-match': '"old"' }), 412);
    assert.equal(await statusWith(`${FAUNA} ${at.version}`), 400);
    assert.equal(await statusWith(''), 400);
    assert.equal(await statusWith(index === 0 ? at.version : `${FLORA} ${at.version}`), 200);
  }
});

test('the body that sets a status may have the version and the reason', async () => {
  const { send, books, flora: at } = await library();
  const publish = async (more) =>
    (await send('PUT', statusPath(at.draft), { json: { status: 'published', ...more } })).status;
  assert.deepEqual([await publish({ ifVersion: 'old' }), await publish({ ifversion: 'old' })], [412, 400]);
  assert.equal(await publish({ ifVersion: at.version, reason: 'Checked' }), 200);
  assert.equal((await books.revisions.log(FLORA))[0].reason, 'Checked');
});

test('a parameter with two values is refused', async () => {
  const { send, flora: at } = await library();
  assert.equal((await send('PUT', `${flora}?status=published&status=staging`, { body })).status, 400);
  assert.equal((await send('PUT', `${flora}?ifVersion=${at.version}&ifVersion=old`, { body })).status, 400);
  const both = ['old', at.version].map((version) => ['ifVersion', `${FLORA} ${version}`]);
  assert.equal((await send('PATCH', adding(RECORDS, both), { body })).status, 400);
});

test('a write that asks for review changes nothing that is live', async () => {
  const { send, books, flora: at } = await library();
  for (const [method, path, options] of writes(at).filter(([, path]) => !path.includes('status='))) {
    for (const name of ['status', 'Status', 'staus']) {
      const { status } = await send(method, adding(path, { [name]: 'staging' }), options);
      const isDraft = name === 'status' && options.body === body && !path.includes('revision=');
      assert.equal(status, isDraft ? 200 : 400, `${name} on ${method} ${path}`);
    }
  }
  assert.deepEqual([(await books.read(FLORA)).version, (await books.records()).length], [at.version, 2]);
});

test('only the read of a record and the list of records take asOf', async () => {
  const { send, flora: at } = await library();
  const searches = ['', 'count/'].map((kind) => ['GET', `/v2/searchextended/${kind}${encodeURIComponent(TITLES)}`]);
  for (const [method, path, options] of [...searches, ...everyRequest(at)]) {
    if (method === 'GET' && [flora, RECORDS].includes(path.split('?')[0])) continue;
    const { status, json } = await send(method, adding(path, { asOf: '2024-03-01' }), options);
    assert.deepEqual([status, /asOf/.test(json.message)], [400, true], `${method} ${path}`);
  }
  assert.match((await send('GET', `${flora}?asof=2024-03-01`)).json.message, /did you mean asOf/);
});

test('a list or a search refuses a way of paging that it lacks', async () => {
  const { send } = await library();
  const search = `/v2/searchextended/${encodeURIComponent(TITLES)}`;
  const paths = [`${RECORDS}?offset=1`, `${RECORDS}?before=2024-01-01`, `${flora}/log?page=2`, `${search}?limit=1`];
  for (const path of paths) assert.equal((await send('GET', path)).status, 400, path);
  assert.equal((await send('DELETE', `${flora}/revisions?before=2024-01-01`)).status, 400);
});

test('other parameters, and those that ask for what happens anyway, do no harm', async () => {
  for (let index = 0; index < everyRequest({}).length; index++) {
    const { send, flora: at } = await library();
    const [method, path, options] = everyRequest(at)[index];
    const idle = { _: '1718000000', utm_source: 'mail', reason: 'Tidying', offset: '0' };
    const { status, text } = await send(method, adding(path, idle), options);
    assert.ok(status < 300, `${method} ${path}: ${text}`);
  }
  const { send } = await library();
  assert.equal((await send('POST', `${RECORDS}?status=published`, { body: titled('a', 'A') })).status, 201);
});

test('every write keeps its reason', async () => {
  for (let index = 0; index < writes({}).length; index++) {
    const { send, books, flora: at } = await library();
    const [method, path, options] = writes(at)[index];
    const { json } = await send(method, adding(path, { reason: 'Tidying' }), options);
    const [{ reason }] = await books.revisions.log([json].flat()[0]?.iri ?? FLORA);
    assert.equal(reason, 'Tidying', `${method} ${path}`);
  }
});

test('with mode=triplestore, no write reaches the search index', async () => {
  const index = { put: () => assert.fail('put'), remove: () => assert.fail('remove') };
  const datasets = { books: openDataset(memoryStore(), BOOKS, { index }) };
  const send = client(createHandler({ datasets, authenticate, authorize: () => true }), 'editor');
  const path = `${flora}?mode=triplestore`;
  assert.equal((await send('PUT', path, { body, 'if-none-match': '*' })).status, 201);
  assert.equal((await send('PUT', path, { body: titled(FLORA, 'Again') })).status, 200);
  assert.equal((await send('PUT', `${flora}?mode=searchindex`, { body })).status, 400);
  assert.equal((await send('DELETE', path)).status, 200);
});

test('a user who may only draft can neither publish nor archive', async () => {
  const { send, books, flora: at } = await library({ authorize: ({ action }) => action === 'draft' });
  await books.delete(FAUNA, setUpBy);
  const settled = async () =>
    [...(await books.revisions.list(FLORA)), ...(await books.revisions.list(FAUNA))]
      .filter(({ status }) => status !== 'staging')
      .map(({ iri, status }) => [iri, status]);
  const before = await settled();

  const queries = [
    ...['published', 'Published', 'archive', 'ARCHIVE', ' archive', 'archived', ''].map((it) => `status=${it}`),
    'status=staging&status=published',
    'status=staging&revision=false',
    'status=staging&mode=searchindex',
  ];
  for (const query of queries) {
    for (const [method, path] of [
      ['PUT', flora],
      ['PATCH', RECORDS],
    ]) {
      const { status } = await send(method, `${path}?${query}`, { body });
      assert.ok(status === 400 || status === 403, `${method} ${query}: ${status}`);
    }
  }
  for (const status of ['published', 'archive', 'staging']) {
    for (const revision of [at.draft, at.published]) {
      assert.equal((await send('PUT', statusPath(revision), { json: { status } })).status, 403);
    }
  }

  // A draft may say anything about revisions, in OSF's terms too. None of it is taken for history.
  const wsf = 'http://purl.org/ontology/wsf#';
  const rdf = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#';
  const claims = (iri) => [
    `<${iri}> <${wsf}revisionStatus> <${wsf}published>, <${wsf}archive> ; <${wsf}revisionUri> <${iri}> .`,
    ...[at.draft, at.published].map(
      (revision) => `${titled(iri, 'A')} <${revision}> a <${rdf}Statement> ; <${rdf}subject> <${iri}> ;
        <${rdf}predicate> <http://purl.org/dc/terms/title> ; <${rdf}object> "A" ; <${wsf}revisionStatus> <${wsf}archive> .`,
    ),
    titled(iri, 'A'),
  ];
  for (const iri of [FLORA, FAUNA]) {
    for (const claim of claims(iri)) await send('PUT', `${recordPath(iri)}?status=staging`, { body: claim });
  }
  assert.ok((await books.revisions.pending()).length >= 3);
  assert.deepEqual(await settled(), before);
  assert.deepEqual([(await books.read(FLORA)).version, (await books.records()).length], [at.version, 1]);
});

test('a misspelt option of the handler is refused', () => {
  assert.throws(() => createHandler({ authorise: () => false }), { code: 'invalid', message: /authorize/ });
});
