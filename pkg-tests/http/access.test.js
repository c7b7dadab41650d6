// Who may do what, and that no request reaches further than it was allowed to.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { diff } from 'recension';
import {
  BOOKS,
  diffPath,
  everyRequest,
  FAUNA,
  FLORA,
  library,
  MAPS,
  recordPath,
  revisionPath,
  setUpBy,
  TITLE,
  titled,
  TITLES,
  user,
} from './support.js';

const RECORDS = '/datasets/books/records';
const RDF = 'PREFIX rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#>';
const search = ['POST', '/v2/searchextended', { body: TITLES, 'content-type': 'application/sparql-query' }];
const onlyFlora = { authorize: ({ dataset, record = FLORA }) => dataset === 'books' && record === FLORA };
const statement = (name, about) =>
  `${name} a rdf:Statement ; rdf:subject <${about}> ; rdf:predicate <${TITLE}> ; rdf:object "A" ; <${TITLE}> "Forged" .`;

test('without authorize, even a user can only search and read live records', async () => {
  const { send, anonymous, store, flora } = await library({ authorize: undefined });
  const before = await store.dump();
  for (const ask of [send, anonymous]) {
    for (const [method, path, options, actions] of [[...search, ['read']], ...everyRequest(flora)]) {
      const { status, text } = await ask(method, path, options);
      assert.equal(status, String(actions) === 'read' ? 200 : 403, `${method} ${path}`);
      assert.doesNotMatch(text, /Unreviewed|Laponica|importer|revisions/);
    }
  }
  assert.equal(await store.dump(), before);
});

test('history cannot be read as a record, or found by a search', async () => {
  const { anonymous, flora } = await library({ authorize: undefined });
  assert.equal((await anonymous('GET', recordPath(flora.draft))).status, 404);
  for (const graph of ['?g', `<${BOOKS}revisions/>`]) {
    const body = TITLES.replace(/WHERE (.*)/, `WHERE { GRAPH ${graph} $1 }`);
    assert.doesNotMatch((await anonymous(search[0], search[1], { ...search[2], body })).text, /Unreviewed|Laponica/);
  }
});

test('each request needs each of its actions, and no other', async () => {
  let allowed;
  const { send, store, flora } = await library({ authorize: ({ action }) => allowed.includes(action) });
  const all = ['search', 'read', 'history', 'create', 'update', 'draft', 'publish', 'delete', 'erase'];
  for (const [method, path, options, actions] of [[...search, ['search']], ...everyRequest(flora)]) {
    const before = await store.dump();
    for (const missing of method === 'GET' ? actions.slice(0, 1) : actions) {
      allowed = all.filter((action) => action !== missing);
      assert.equal((await send(method, path, options)).status, 403, `${method} ${path} without ${missing}`);
    }
    assert.equal(await store.dump(), before);
    allowed = actions;
    assert.ok((await send(method, path, options)).status < 300, `${method} ${path}`);
  }
});

test('whoever may only draft cannot publish by spelling the status in capitals', async () => {
  const { send, store } = await library({ authorize: ({ action }) => action === 'draft' });
  const before = await store.dump();
  const body = titled(FLORA, 'Changed');
  for (const query of ['status=Published', 'status=PUBLISHED&revision=false']) {
    assert.equal((await send('PUT', `${recordPath(FLORA)}?${query}`, { body })).status, 403);
    assert.equal((await send('PATCH', `${RECORDS}?${query}`, { body })).status, 403);
  }
  assert.equal(await store.dump(), before);
});

test('authorize is told the user, the dataset and the record, and only true allows', async () => {
  const asked = [];
  const { send } = await library({ authorize: async (access) => asked.push(access) });
  assert.equal((await send('GET', recordPath(FLORA, 'maps'))).status, 403);
  assert.deepEqual(asked, [{ user: { iri: user('editor') }, action: 'read', dataset: 'maps', record: FLORA }]);
});

test('a refusal is a 401 where logging in might help', async () => {
  const { anonymous } = await library();
  const { status, headers } = await anonymous('GET', recordPath(FLORA));
  assert.deepEqual([status, headers.get('www-authenticate')], [401, 'Bearer']);
  const wrong = await anonymous('GET', recordPath(FLORA), { 'x-user': 'impostor' });
  assert.deepEqual([wrong.status, wrong.json.message], [401, 'Wrong password']);
});

test('nobody writes anonymously, even if authorize would allow it', async () => {
  const { anonymous, store, flora } = await library({ authorize: () => true });
  const before = await store.dump();
  for (const [method, path, options] of everyRequest(flora).filter(([method]) => method !== 'GET')) {
    assert.equal((await anonymous(method, path, options)).status, 401, `${method} ${path}`);
  }
  assert.equal(await store.dump(), before);
});

test('the performer is the authenticated user, whatever the request says', async () => {
  const { send, books, flora } = await library();
  const performer = user('moderator');
  const body = `<flora> <http://purl.org/ontology/wsf#performer> <${performer}> .`;
  const query = `?${new URLSearchParams({ performer })}`;
  await send('PUT', recordPath(FLORA) + query, { body, performer });
  await send('PUT', `${revisionPath(FLORA, flora.draft)}/status${query}`, { json: { status: 'published', performer } });
  await send('DELETE', revisionPath(FLORA, flora.archived) + query);
  await send('DELETE', recordPath(FLORA) + query);
  const performers = [
    ...(await books.revisions.log(FLORA, { limit: 4 })),
    ...(await books.revisions.list(FLORA, { limit: 1 })),
  ];
  assert.deepEqual(
    performers.map((it) => it.performer),
    Array(5).fill(user('editor')),
  );
});

test('a body cannot write to another record, another dataset or history', async () => {
  const { send, store, flora } = await library(onlyFlora);
  const before = await store.dump();
  const own = `${RDF} ${titled(FLORA, 'A')}`;
  const bodies = [
    titled(FAUNA, 'Forged'),
    own + titled(FAUNA, 'Forged'),
    own + titled(flora.draft, 'Forged'),
    own + statement('[]', FAUNA),
    own + statement(`<${FAUNA}>`, FLORA),
    own + statement(`<${BOOKS}not-yet-written>`, FLORA),
    ...[MAPS, `${BOOKS}revisions/`, `urn:recension:ledger:${BOOKS}`].map(
      (graph) => `${own} <${graph}> { ${titled(FLORA, 'B')} }`,
    ),
  ];
  for (const body of bodies) {
    for (const [method, path] of [
      ['PUT', recordPath(FLORA)],
      ['PATCH', RECORDS],
      ['POST', RECORDS],
    ]) {
      const { status } = await send(method, path, { body, 'content-type': 'application/trig' });
      assert.ok(status === 400 || status === 403, `${method} gave ${status} for ${body}`);
    }
  }
  assert.equal(await store.dump(), before);
});

test("a record's path holds its body to that record, also for a user who may write all", async () => {
  const { send } = await library();
  assert.equal((await send('PUT', recordPath(FLORA), { body: titled(FLORA, 'A') + titled(FAUNA, 'B') })).status, 400);
});

test('a blank node that poses as a statement does not become part of another record', async () => {
  const { send, books, store } = await library(onlyFlora);
  await store.load(titled(`${BOOKS}loaded`, 'A'), { graph: BOOKS });
  for (const other of [FAUNA, `${BOOKS}loaded`]) {
    const before = await books.read(other);
    await send('PUT', recordPath(FLORA), { body: `${RDF} <flora> <${TITLE}> _:s . ${statement('_:s', other)}` });
    const after = await books.read(other);
    assert.deepEqual([String(diff(before.quads, after.quads)), after.version], ['', before.version]);
  }
});

test('a statement with an IRI stays with its record', async () => {
  const { send, books } = await library({
    authorize: (access) => access.action === 'read' || onlyFlora.authorize(access),
  });
  await books.update(`${RDF} ${titled(FLORA, 'A')} ${statement('<note>', FLORA)}`, setUpBy);
  assert.equal((await send('GET', recordPath(`${BOOKS}note`))).status, 404);
  const { text } = await send('GET', recordPath(FLORA));
  assert.equal((await send('PUT', recordPath(FLORA), { body: text.replace('Forged', 'Checked') })).status, 200);
});

test("another record's or dataset's revision is answered as one that does not exist", async () => {
  const { send, store, flora, fauna, map } = await library(onlyFlora);
  const before = await store.dump();
  const answers = async (revision) => {
    const requests = [
      ['GET', revisionPath(FLORA, revision)],
      ['GET', `${revisionPath(FLORA, revision)}/status`],
      ['PUT', `${revisionPath(FLORA, revision)}/status`, { json: { status: 'published' } }],
      ['DELETE', revisionPath(FLORA, revision)],
      ['GET', diffPath(FLORA, flora.archived, revision)],
      ['GET', diffPath(FLORA, revision, flora.archived)],
      ['GET', diffPath(FLORA, revision, revision)],
      ['GET', `${recordPath(FLORA)}/revisions?before=${encodeURIComponent(revision)}`],
      ['GET', `${recordPath(FLORA)}/log?before=${encodeURIComponent(revision)}`],
      ['GET', `/datasets/books/pending?before=${encodeURIComponent(revision)}`],
    ];
    const all = await Promise.all(requests.map((request) => send(...request)));
    return all.map(({ status, text }) => [status, text.replace(revision, '')]);
  };
  const absent = await answers(`${BOOKS}revisions/0`);
  assert.deepEqual(new Set(absent.map(([status]) => status)), new Set([404]));
  assert.deepEqual(await answers(fauna.archived), absent);
  assert.deepEqual(await answers(map.archived), absent);
  assert.equal(await store.dump(), before);
});

test('lists leave out what the user may not see, and their links do not name it', async () => {
  const { send, books, flora } = await library(onlyFlora);
  await books.create(['a', 'b', 'c', 'z'].map((name) => titled(name, 'Hidden')).join(''), setUpBy);
  await books.update(titled('a', 'Draft') + titled('b', 'Draft'), { ...setUpBy, status: 'staging' });
  await books.delete(FAUNA, setUpBy);
  const only = {
    [`${RECORDS}?`]: FLORA,
    [`${RECORDS}?includeDeleted=true&`]: FLORA,
    '/datasets/books/pending?': flora.draft,
  };
  for (const [path, iri] of Object.entries(only)) {
    const { json, headers } = await send('GET', `${path}limit=1`);
    assert.deepEqual([json.map((item) => item.iri), headers.get('link')], [[iri], null]);
  }
});
