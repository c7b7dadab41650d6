// No route for changes lets a user do or see more than the routes for single records do.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  BOOKS,
  changePath,
  client,
  FAUNA,
  FLORA,
  forEachChangeRequest,
  library,
  libraryWithChanges,
  recordPath,
  revisionPath,
  setUpBy,
  TITLE,
  titled,
  user,
} from './support.js';

const ACTIONS = ['search', 'read', 'history', 'create', 'update', 'draft', 'publish', 'delete', 'erase'];
const FUNGI = `${BOOKS}fungi`;
const at = (path) => `/datasets/books/${path}`;
const none = { json: {} };
const publishing = { json: { status: 'published' } };
const proposedBy = (name) => ({ performer: user(name), draft: true });
const allBut = (refused) => ({ authorize: ({ action }) => action !== refused });
const hidingFauna = { authorize: ({ record }) => record !== FAUNA };
const notOwn = {
  authorize: ({ user, operation, proposal }) =>
    !(operation === 'changes.approve' && proposal?.authors.includes(user.iri)),
};

/** Sends each request, and checks that it gets `status` and leaves the store as it was. Gives the bodies. */
async function assertRefused({ send, store }, requests, status = 403) {
  const before = await store.dump();
  const texts = [];
  for (const request of requests) {
    const answer = await send(...request);
    assert.equal(answer.status, status, `${JSON.stringify(request)}: ${answer.text}`);
    texts.push(answer.text);
  }
  assert.equal(await store.dump(), before);
  return texts.join('\n');
}

test('each request needs each of its actions, and no other', async () => {
  let allowed;
  await forEachChangeRequest({ authorize: ({ action }) => allowed.includes(action) }, async (request, it) => {
    const actions = request[3];
    for (const missing of actions) {
      allowed = ACTIONS.filter((action) => action !== missing);
      await assertRefused(it, [request]);
    }
    allowed = actions;
    assert.ok((await it.send(...request)).status < 300, JSON.stringify(request));
  });
});

test('without authorize only live records can be read, and nobody writes anonymously', async () => {
  await forEachChangeRequest({ authorize: undefined }, async (request, it) => {
    if (String(request[3]) !== 'read') await assertRefused(it, [request]);
    else assert.doesNotMatch((await it.send(...request)).text, /Unreviewed|Laponica|Proposed|importer|forbidden/);
  });
  await forEachChangeRequest({ authorize: () => true }, async (request, { anonymous, store }) => {
    if (request[0] !== 'GET' && String(request[3]) !== 'read')
      await assertRefused({ send: anonymous, store }, [request], 401);
  });
});

test('authorize is asked about each record that a write turns out to reach', async () => {
  const asked = [];
  const { send, books } = await library({ authorize: (access) => asked.push(access) > 0 });
  await books.create(`<fungi> <urn:see> <${FAUNA}> .`, setUpBy);
  await send('POST', at('rename'), { json: { from: FAUNA, to: `${BOOKS}animals` } });
  const common = { user: { iri: user('editor') }, dataset: 'books', operation: 'rename', record: FUNGI };
  assert.deepEqual(
    asked.filter(({ record }) => record === FUNGI),
    [
      { ...common, action: 'read' },
      { ...common, action: 'update', effect: 'updated' },
    ],
  );
  assert.ok(!asked.some(({ record }) => record === FLORA));
});

test('a record that comes while a sync is being authorised is not deleted unasked', async () => {
  let meanwhile = () => ((meanwhile = undefined), books.create(titled(FUNGI, 'Fungi'), setUpBy));
  const { send, books } = await library({
    authorize: async ({ action, record }) => (action === 'delete' && (await meanwhile?.()), record !== FUNGI),
  });
  await send('POST', at('sync'), { body: titled(FLORA, 'A') });
  assert.equal((await books.read(FUNGI)).quads.length, 1);
});

test('whoever may not delete or create cannot do so by approving, reverting or restoring', async () => {
  for (const [refused, edits, inverse] of [
    ['delete', { remove: [FAUNA] }, { put: titled(FUNGI, 'Fungi') }],
    ['create', { put: titled('algae', 'Algae') }, { remove: [FLORA] }],
  ]) {
    const it = await libraryWithChanges(allBut(refused));
    const proposal = await it.books.commit(edits, proposedBy('editor'));
    const change = await it.books.commit(inverse, setUpBy);
    await assertRefused(it, [
      ['POST', `${changePath(proposal)}/approve`, none],
      ['POST', `${changePath(change)}/revert`, none],
      ['POST', at('restore'), { json: { at: 'v1' } }],
    ]);
  }
});

test('a record that was only proposed cannot be made live without create, but a deleted one can', async () => {
  const { send, books, fauna } = await library(allBut('create'));
  const proposal = await books.commit({ put: titled(FUNGI, 'Fungi') }, proposedBy('editor'));
  const requests = [
    ['PUT', `${revisionPath(FUNGI, proposal.records[0].revision)}/status`, publishing],
    ['PUT', recordPath(FUNGI), { body: titled(FUNGI, 'Other') }],
    ['PATCH', at('records'), { body: titled(FUNGI, 'Other') }],
  ];
  for (const request of requests) assert.ok((await send(...request)).status >= 400, request[0]);
  await books.changes.reject(proposal, setUpBy);
  for (const request of requests) assert.ok((await send(...request)).status >= 400, request[0]);
  await assert.rejects(books.read(FUNGI), { code: 'not-found' });

  await books.delete(FAUNA, setUpBy);
  assert.equal((await send('PUT', `${revisionPath(FAUNA, fauna.published)}/status`, publishing)).status, 200);
  await books.delete(FAUNA, setUpBy);
  assert.equal((await send('PUT', recordPath(FAUNA), { body: titled(FAUNA, 'Back') })).status, 200);
});

test('whoever may only create can neither bring back a deleted record nor test guesses at a live one', async () => {
  const it = await library({ authorize: ({ action }) => action === 'create' });
  await it.books.delete(FAUNA, setUpBy);
  const many = [...'abcdef'].map((name) => titled(name, 'New')).join('');
  const bodies = [titled(FAUNA, 'Back'), titled(FLORA, 'Flora Lapponica'), titled(FLORA, 'Wrong')];
  await assertRefused(
    it,
    bodies.flatMap((body) => [body, body + many]).map((body) => ['POST', at('changes'), { body }]),
  );
  assert.equal((await it.send('POST', at('changes'), { body: many })).status, 201);
});

test('a sync may hold records that its sender can only read, but cannot change them', async () => {
  const it = await library({ authorize: ({ action, record }) => action === 'read' || record === FLORA });
  const flora = titled(FLORA, 'Changed');
  const statement = `<${FUNGI}> a rdf:Statement ; rdf:subject <flora> ; rdf:predicate <${TITLE}> ; rdf:object "Changed" .`;
  const forged = `PREFIX rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> ${flora} ${statement}`;
  const fauna = titled(FAUNA, 'Fauna Suecica');
  await assertRefused(it, [
    ...[flora, flora + titled(FAUNA, 'Other'), forged + fauna].map((body) => ['POST', at('sync'), { body }]),
    ['POST', at('changes'), { body: forged }],
  ]);
  assert.equal((await it.send('POST', at('sync'), { body: flora + fauna })).status, 201);
});

test('whoever may only propose cannot change the prefixes', async () => {
  const { send, books } = await library({ authorize: ({ action }) => ['read', 'draft'].includes(action) });
  const body = `@prefix new: <urn:new:> . ${(await send('GET', at('export'))).text}`;
  assert.equal((await send('POST', at('sync'), { body })).status, 403);
  for (const path of ['sync?draft=true', 'changes?draft=true']) {
    for (const more of ['', titled(FUNGI, 'Fungi')])
      assert.ok((await send('POST', at(path), { body: body + more })).status < 300);
  }
  assert.deepEqual((await books.export()).prefixes, {});
});

test('nobody approves what they proposed or amended, by either route', async () => {
  const it = await libraryWithChanges(notOwn);
  const { books, handle, store, proposal, flora } = it;
  const revision = async () => (await books.changes.get(proposal)).records[0].revision;
  const approvals = async () => [
    ['POST', `${changePath(proposal)}/approve`, none],
    ['PUT', `${revisionPath(FLORA, await revision())}/status`, publishing],
    ['PUT', `${revisionPath(FLORA, await revision())}/status`, { json: { status: 'Published' } }],
  ];
  await assertRefused(it, await approvals());
  const second = client(handle, 'second');
  assert.equal((await second('PATCH', changePath(proposal), { body: titled(FLORA, 'Amended') })).status, 200);
  for (const send of [it.send, second]) await assertRefused({ send, store }, await approvals());

  const importer = client(handle, 'importer');
  const draft = `${revisionPath(FLORA, flora.draft)}/status`;
  await assertRefused({ send: importer, store }, [['PUT', draft, publishing]]);
  assert.equal((await importer('PUT', draft, { json: { status: 'archive' } })).status, 200);
  await assertRefused({ send: importer, store }, [['PUT', draft, publishing]]);
  assert.equal((await importer('POST', `${changePath(proposal)}/approve`, none)).status, 200);
  assert.equal((await importer('PUT', `${revisionPath(FLORA, flora.archived)}/status`, publishing)).status, 200);
});

test("publishing one draft of a proposal does not publish another record's unasked", async () => {
  const { send, books } = await library(hidingFauna);
  const { records } = await books.commit({ put: titled(FLORA, 'A') + titled(FAUNA, 'B') }, proposedBy('second'));
  const before = await books.read(FAUNA);
  await send('PUT', `${revisionPath(FLORA, records[1].revision)}/status`, publishing);
  assert.deepEqual(await books.read(FAUNA), before);
});

test("an editor cannot amend another's proposal", async () => {
  const { handle, store, proposal } = await libraryWithChanges(allBut('publish'));
  await assertRefused({ send: client(handle, 'second'), store }, [
    ['PATCH', changePath(proposal), { body: titled(FLORA, 'A') }],
  ]);
});

test('no read shows a hidden record', async () => {
  const it = await libraryWithChanges(hidingFauna);
  const { send, books, published } = it;
  const both = await books.commit(
    { put: `${titled(FLORA, 'Shown')} <fauna> <urn:part> [ <${TITLE}> "Fauna, part" ] .` },
    setUpBy,
  );
  await books.changes.comment(both, 'Fauna has a new part', setUpBy);
  const shown = {
    [at('export')]: /Shown/,
    [at('export?at=v1')]: /Lapponica/,
    [at('diff?older=v1')]: /Shown/,
    [at('records?asOf=2999-01-01')]: /flora/,
    [at('changes')]: /flora/,
    [at('changes?after=0')]: /flora/,
    [changePath(both)]: /flora/,
  };
  for (const [path, pattern] of Object.entries(shown)) {
    const { text } = await send('GET', path);
    assert.match(text, pattern, path);
    assert.doesNotMatch(text, /fauna/i, path);
    assert.ok(!text.includes(published.iri), path);
  }
  const reaching = (change) => [
    ['GET', `${changePath(change)}/diff`],
    ['GET', `${changePath(change)}/review`],
    ['POST', `${changePath(change)}/revert`, none],
    ['POST', `${changePath(change)}/comments`, { json: { text: 'A' } }],
  ];
  assert.doesNotMatch(await assertRefused(it, reaching(both)), /fauna/i);
  const naming = (iri) => [
    ['GET', changePath(iri)],
    ['GET', at(`changes?after=${encodeURIComponent(iri)}`)],
    ...reaching(iri),
  ];
  const [hidden, absent] = [
    await assertRefused(it, naming(published.iri), 404),
    await assertRefused(it, naming('urn:absent'), 404),
  ];
  assert.equal(hidden.replaceAll(published.iri, 'urn:absent'), absent);
  await assertRefused(it, [['GET', at(`revisions/${encodeURIComponent(it.fauna.archived)}`)]], 404);
});

test("a hidden record's rootless nodes are not exported as another record's", async () => {
  const it = await libraryWithChanges(hidingFauna);
  await it.books.create('<ontology> a <http://www.w3.org/2002/07/owl#Ontology> .', setUpBy);
  assert.match((await it.send('GET', at('export'))).text, /Ontology/);
  await it.books.update(`${titled(FAUNA, 'A')} [] <urn:about> <fauna> .`, setUpBy);
  for (const path of ['export', 'diff?older=v1']) {
    const { text } = await it.send('GET', at(path));
    assert.match(text, /Ontology/);
    assert.doesNotMatch(text, /urn:about/);
  }
});

test('no write reaches or names a record that may be written but not read', async () => {
  const it = await libraryWithChanges({
    authorize: ({ action, record }) => record !== FAUNA || !['read', 'history'].includes(action),
  });
  await it.books.update(`<fauna> <urn:see> <${FLORA}> .`, setUpBy);
  const texts = await assertRefused(it, [
    ['POST', at('sync'), { body: titled(FLORA, 'A') }],
    ['POST', at('rename'), { json: { from: FLORA, to: FUNGI } }],
    ['POST', at('restore'), { json: { at: 'v1' } }],
  ]);
  assert.doesNotMatch(texts, /fauna/i);
  await assertRefused(it, [['POST', at('rename'), { json: { from: FAUNA, to: FUNGI } }]]);
});

test('no error tells of a hidden record', async () => {
  let problems = [];
  const it = await libraryWithChanges({ ...hidingFauna, datasetOptions: { validate: () => problems } });
  problems = [FAUNA, FLORA].map((record) => ({ record, message: `${record} is wrong` }));
  for (const request of [
    ['POST', at('changes'), { body: titled(FLORA, 'A') }],
    ['POST', `${changePath(it.proposal)}/approve`, none],
    ['DELETE', recordPath(FLORA)],
  ]) {
    const text = await assertRefused(it, [request], 400);
    assert.deepEqual(JSON.parse(text).problems, problems.slice(1));
    assert.doesNotMatch(text, /fauna/i);
  }
  await it.books.revisions.deleteAll(FAUNA, setUpBy);
  for (const request of [
    ['GET', at('export?at=v1')],
    ['GET', at('diff?older=v1')],
    ['POST', at('restore'), { json: { at: 'v1' } }],
  ]) {
    assert.doesNotMatch((await it.send(...request)).text, /fauna/i);
  }
});

test('only those who may erase learn more of an erasure than that it happened', async () => {
  let mayErase = false;
  const { send, books } = await library({ authorize: ({ action }) => mayErase || action !== 'erase' });
  await books.delete(FAUNA, { ...setUpBy, hard: true, reason: 'A court order' });
  const [{ iri, erased }] = await books.changes.list();
  const newest = async () => (await send('GET', at('changes'))).json[0];
  const hidden = await newest();
  assert.deepEqual([hidden.iri, hidden.erased, hidden.reason], [iri, undefined, undefined]);
  mayErase = true;
  assert.deepEqual([(await newest()).erased, erased.length], [erased, 1]);
});
