// What reaches a search index, and what happens when it fails.

import assert from 'node:assert/strict';
import { openDataset } from 'recension';
import { editor, moderator, prefixes, titled } from '../support.js';

/** `books` again, with an index that keeps the values of each record. `meddle` runs ahead of each change to it. */
function indexed(store, { iri }) {
  const index = {
    entries: new Map(),
    calls: 0,
    meddle: () => {},
    async put(records) {
      await this.meddle(++this.calls);
      for (const { iri, quads } of records) this.entries.set(iri, quads.map(({ object }) => object.value).join());
    },
    async remove(iris) {
      await this.meddle(++this.calls);
      for (const iri of iris) this.entries.delete(iri);
    },
  };
  return { books: openDataset(store, iri, { index }), index, titles: () => [...index.entries.values()] };
}

const mend = { ...editor, mode: 'searchindex' };

export function searchIndex(run) {
  const test = (sentence, body) => run(sentence, (given) => body({ ...given, ...indexed(given.store, given.books) }));

  test('indexes what is published, and nothing else', async ({ books, flora, index, titles }) => {
    await books.create(titled('a'), editor);
    assert.deepEqual(titles(), ['a']);
    const [draft] = await books.update(titled('b'), { ...editor, status: 'staging' });
    await books.revisions.setStatus(draft.revision, 'experimental', moderator);
    assert.equal(index.calls, 1);
    await books.revisions.publish(draft.revision, moderator);
    assert.deepEqual(titles(), ['b']);
    await books.update(titled('c'), { ...editor, revision: false });
    assert.deepEqual(titles(), ['c']);
    const [last] = await books.update(titled('d'), editor);
    assert.deepEqual(titles(), ['d']);
    await books.revisions.setStatus(last.revision, 'archive', moderator);
    assert.deepEqual(titles(), []);
    await books.revisions.publish((await books.revisions.list(flora)).at(-1).iri, moderator);
    assert.deepEqual(titles(), ['a']);
    await assert.rejects(books.update(titled('e'), { ...editor, ifVersion: last.version }), { code: 'conflict' });
    assert.deepEqual(titles(), ['a']);
  });

  test('removes a deleted record, and puts a restored one back', async ({ books, flora, index, titles }) => {
    await books.create(titled('a'), editor);
    const { revision } = await books.delete(flora, editor);
    assert.deepEqual(titles(), []);
    await books.revisions.publish(revision, moderator);
    await books.revisions.deleteAll(flora);
    assert.deepEqual([titles(), index.calls], [['a'], 3]);
    await books.delete(flora, { ...editor, hard: true });
    assert.deepEqual(titles(), []);
  });

  test('creates in the store alone, and then in the index alone', async ({ books, flora, titles }) => {
    const [{ version }] = await books.create(titled('stored'), { ...editor, mode: 'triplestore' });
    assert.deepEqual(titles(), []);
    const again = books.create(titled('stored'), { ...editor, mode: 'triplestore' });
    await assert.rejects(again, { code: 'exists', osfCode: 'WS-CRUD-CREATE-312' });
    assert.deepEqual(await books.create(titled('only named'), mend), [{ iri: flora, version }]);
    assert.deepEqual(titles(), ['stored']);
    assert.equal((await books.read(flora)).version, version);
  });

  test('indexes no record of a document that names an unpublished one', async ({ books, titles }) => {
    const both = `${prefixes} <fauna> :title "x" . <flora> :title "y" .`;
    await assert.rejects(books.create(both, mend), { code: 'not-found', osfCode: 'WS-CRUD-CREATE-313' });
    await books.create(both, { ...editor, mode: 'triplestore' });
    const [{ revision }] = await books.update(titled('b'), editor);
    await books.revisions.setStatus(revision, 'archive', moderator);
    await assert.rejects(books.create(both, mend), { code: 'not-published', osfCode: 'WS-CRUD-CREATE-313' });
    assert.deepEqual(titles(), []);
  });

  test('refuses an unknown mode, and indexing without an index', async ({ store, books, flora }) => {
    await assert.rejects(books.create(titled('a'), { ...editor, mode: 'index' }), { code: 'invalid' });
    await books.create(titled('a'), editor);
    await assert.rejects(books.create('', mend), { osfCode: 'WS-CRUD-CREATE-200' });
    await assert.rejects(books.create('<flora>', mend), { osfCode: 'WS-CRUD-CREATE-301' });
    await assert.rejects(books.reindex(flora), { code: 'invalid' });
    await assert.rejects(openDataset(store, books.iri).create(titled('a'), mend), { code: 'invalid' });
    assert.throws(() => openDataset(store, books.iri, { index: { put() {} } }), { code: 'invalid' });
  });

  test('says what was written when the index fails, and mends it', async ({ books, flora, index, titles }) => {
    const cause = new Error('the disk is full');
    async function failing(write, osfCode) {
      index.meddle = () => Promise.reject(cause);
      const error = await write().then(assert.fail, (error) => error);
      index.meddle = () => {};
      assert.deepEqual([error.code, error.osfCode, error.cause], ['endpoint', osfCode, cause]);
      assert.match(error.message, /the store took the write.*searchindex.*the disk is full/);
      return error.written;
    }
    const created = await failing(() => books.create(titled('a'), editor), 'WS-CRUD-CREATE-303');
    assert.deepEqual(created, [{ iri: flora, version: (await books.read(flora)).version }]);
    const [{ revision }] = await failing(() => books.update(titled('b'), editor), 'WS-CRUD-UPDATE-304');
    await books.create(titled('only named'), mend);
    assert.deepEqual(titles(), ['b']);

    await failing(() => books.revisions.setStatus(revision, 'archive', moderator), 'WS-CRUD-DELETE-301');
    await assert.rejects(books.create(titled('only named'), mend), { osfCode: 'WS-CRUD-CREATE-313' });
    assert.deepEqual(titles(), []);
    await failing(() => books.revisions.publish(revision, moderator), 'WS-CRUD-UPDATE-304');
    await books.reindex([flora, flora]);
    assert.deepEqual(titles(), ['b']);
  });

  test('leaves the index right when a writer is overtaken on its way there', async ({ books, index, titles }) => {
    const overtaken = (slow, fast) => {
      const call = index.calls + 1;
      index.meddle = (calls) => calls === call && fast();
      return slow();
    };
    await books.create(titled('a'), editor);
    let revision;
    const update = (title) => async () => ([{ revision }] = await books.update(titled(title), editor));
    const withdraw = () => books.revisions.setStatus(revision, 'archive', moderator);

    await overtaken(update('slow'), update('fast'));
    assert.deepEqual(titles(), ['fast']);
    await overtaken(withdraw, () => books.revisions.publish(revision, moderator));
    assert.deepEqual(titles(), ['fast']);
    await withdraw();
    await overtaken(() => books.revisions.publish(revision, moderator), withdraw);
    assert.deepEqual(titles(), []);
  });
}
