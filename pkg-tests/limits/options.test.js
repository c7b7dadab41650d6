// An option that guards or restricts a call is honoured or refused. Any other key is ignored.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { diff, gravsearch, memoryStore, openDataset, parse, sparqlEndpoint } from 'recension';
import { BOOKS, FLORA, library, setUpBy, titled, TITLES } from '../http/support.js';

const doc = titled(FLORA, 'Changed');
const invalid = (message) => ({ code: 'invalid', message });

/** Each write of a {@link library}, as a function of its options. */
const writesTo = ({ books, flora }) => ({
  create: (options) => books.create(titled('new', 'New'), options),
  update: (options) => books.update(doc, options),
  publish: (options) => books.revisions.publish(flora.draft, options),
  setStatus: (options) => books.revisions.setStatus(flora.draft, 'archive', options),
  deleteRevision: (options) => books.revisions.delete(flora.archived, options),
  deleteAll: (options) => books.revisions.deleteAll(FLORA, options),
  delete: (options) => books.delete(FLORA, options),
});

/** Likewise, each read other than `read`. */
const listsOf = ({ books, flora }) => ({
  records: (options) => books.records(options),
  list: (options) => books.revisions.list(FLORA, options),
  log: (options) => books.revisions.log(FLORA, options),
  pending: (options) => books.revisions.pending(options),
  blame: (options) => books.revisions.blame(FLORA, options),
  get: (options) => books.revisions.get(flora.draft, options),
  read: (options) => books.revisions.read(flora.draft, options),
  diff: (options) => books.revisions.diff(flora.archived, flora.draft, options),
});

test('no write goes through with a stale version, however the option is spelt', async () => {
  const at = await library();
  const before = await at.store.dump();
  for (const [name, write] of Object.entries(writesTo(at))) {
    await assert.rejects(write({ ...setUpBy, ifVersion: 'old' }), { code: /^(conflict|invalid)$/ }, name);
    for (const key of ['ifversion', 'IfVersion', 'if_version', 'ifVerison', 'ifVersions', 'ifVesion', 'fVersion']) {
      await assert.rejects(write({ ...setUpBy, [key]: 'old' }), invalid(new RegExp(key)), `${key} of ${name}`);
    }
    await assert.rejects(write({ ...setUpBy, ifMatch: 'old' }), invalid(/ifVersion/), name);
  }
  assert.equal(await at.store.dump(), before);
});

test('a near miss is refused with the right name', async () => {
  const at = await library();
  const { create, update, delete: remove } = writesTo(at);
  const misses = [
    [update, { ifversion: 'old' }, 'ifVersion'],
    [update, { staus: 'staging' }, 'status'],
    [update, { revisions: false }, 'revision'],
    [update, { reson: 'Typo' }, 'reason'],
    [remove, { hrad: true }, 'hard'],
    [remove, { hardd: true }, 'hard'],
    [create, { Mode: 'triplestore' }, 'mode'],
    [listsOf(at).records, { limits: 1 }, 'limit'],
    [(options) => at.books.read(FLORA, options), { asof: new Date() }, 'asOf'],
    [async (options) => parse(doc, options), { limit: { documentBytes: 1 } }, 'limits'],
    [async (options) => diff(doc, doc, options), { maxsteps: 1 }, 'maxSteps'],
    [async (options) => sparqlEndpoint({ queryUrl: 'http://127.0.0.1/', ...options }), { timeoutMS: 1 }, 'timeoutMs'],
    [(options) => gravsearch(at.store, options), { Graphs: [BOOKS] }, 'graphs'],
  ];
  for (const [call, options, meant] of misses) {
    await assert.rejects(call({ ...setUpBy, ...options }), invalid(new RegExp(`did you mean ${meant}\\?`)));
  }
});

test('only an update can be a draft, and the other writes say so', async () => {
  const at = await library();
  const before = await at.store.dump();
  for (const [name, write] of Object.entries(writesTo(at)).filter(([name]) => name !== 'update')) {
    await assert.rejects(write({ ...setUpBy, status: 'staging' }), invalid(/only an update/), name);
  }
  assert.equal(await at.store.dump(), before);
});

test('only read and records take asOf, and the other calls say so', async () => {
  const at = await library();
  const search = await gravsearch(at.store, { model: 'rdf' });
  const calls = {
    ...writesTo(at),
    ...listsOf(at),
    run: (options) => search.run(TITLES, options),
    count: (options) => search.count(TITLES, options),
    all: (options) => search.all(TITLES, options).next(),
    compile: async (options) => search.compile(TITLES, options),
    gravsearch: (options) => gravsearch(at.store, options),
    openDataset: async (options) => openDataset(at.store, BOOKS, options),
    select: (options) => at.store.select('SELECT * {}', options),
  };
  delete calls.records;
  for (const [name, call] of Object.entries(calls)) {
    await assert.rejects(call({ ...setUpBy, asOf: new Date() }), invalid(/only read and records take asOf/), name);
  }
});

test("a request may repeat its search's settings, and cannot change them", async () => {
  const { store } = await library();
  const settings = { model: 'rdf', graphs: [BOOKS], pageSize: 1 };
  const search = await gravsearch(store, settings);
  assert.equal((await search.run(TITLES, settings)).resources.length, 1);
  for (const other of [{ graphs: [] }, { pageSize: 2 }, { permissions: 'dsp' }, { limit: 1 }, { offset: 1 }]) {
    await assert.rejects(search.run(TITLES, other), invalid(new RegExp(Object.keys(other)[0])));
  }
});

test('one object with other keys serves every call', async () => {
  const shared = { ...setUpBy, reason: 'Tidying', mode: 'full', requestId: 7, season: 'spring', model: 'rdf' };
  const idle = { ...shared, version: 2, revisions: [], limit: undefined, ifVersion: undefined, signal: null };
  const at = await library();
  for (const list of Object.values(listsOf(at))) await list({ ...idle, status: 'staging', ifVersion: 'old' });
  for (const write of Object.values(writesTo(at))) await write(idle);
  await at.books.create(titled('other', 'Other'), { ...idle, status: 'published', revision: false });
  assert.equal((await Promise.all([`${BOOKS}new`, `${BOOKS}other`].map(at.books.read, at.books))).length, 2);
});

test('limits hold for the one write that is given them', async () => {
  const books = openDataset(memoryStore(), BOOKS);
  const two = titled('a', 'A') + titled('b', 'B');
  const limited = { ...setUpBy, limits: { recordsPerWrite: 1 } };
  await assert.rejects(books.create(two, limited), { code: 'limit' });
  await books.create(two, setUpBy);
  await assert.rejects(books.update(two, limited), { code: 'limit' });
});

test('a signal stops a write before it begins, and a read at any time', async () => {
  const at = await library();
  const before = await at.store.dump();
  for (const [name, call] of Object.entries({ ...writesTo(at), ...listsOf(at) })) {
    await assert.rejects(call({ ...setUpBy, signal: AbortSignal.abort() }), { name: 'AbortError' }, name);
  }
  assert.equal(await at.store.dump(), before);

  for (const name of Object.keys(listsOf(at))) {
    const stop = new AbortController();
    const fetch = async () => (stop.abort(), new Response(null, { status: 400 }));
    const books = openDataset(sparqlEndpoint({ queryUrl: 'http://127.0.0.1/', fetch }), BOOKS);
    await assert.rejects(listsOf({ ...at, books })[name]({ signal: stop.signal }), { name: 'AbortError' }, name);
  }
});
