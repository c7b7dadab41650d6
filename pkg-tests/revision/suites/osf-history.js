// History in the layout that OSF itself writes: times for IRIs, no ledger, and the marks of its weaknesses.

import assert from 'node:assert/strict';
import { loadOsfHistory, record, withStatement } from '../osf.js';
import { assertHolds, editor, history, moderator, prefixes, resolved, titled } from '../support.js';

export function osfHistory(test) {
  test('lists, reads and diffs the history that OSF wrote', async (context) => {
    const { books, flora } = context;
    const [a, b, c, d] = await loadOsfHistory(context);
    const all = await books.revisions.list(flora);
    assert.deepEqual(all, [
      { iri: d, record: flora, time: new Date(1400000300500), ...editor, status: 'staging' },
      { iri: c, record: flora, time: new Date(1400000200000), ...moderator, status: 'published' },
      { iri: b, record: flora, time: new Date(1400000100454), ...editor, status: 'archive' },
      {
        iri: a,
        record: flora,
        time: new Date(1400000000250),
        performer: 'urn:recension:vocab:unknownPerformer',
        status: 'archive',
      },
    ]);
    assert.deepEqual(await books.revisions.list(flora, { limit: 2, before: d }), all.slice(1, 3));
    assertHolds(books, await books.revisions.read(a), withStatement('a'));
    assertHolds(books, await books.revisions.read(c), record('c'));
    const { quads } = await books.revisions.read(b, { as: 'revision' });
    assert.deepEqual(new Set(quads.map(({ subject }) => subject.value)), new Set([b, `${books.iri}s`]));

    const { removals, additions } = await books.revisions.diff(a, b);
    assert.deepEqual(
      [removals, additions].map((side) => side.map(({ object }) => object.value).join()),
      ['a,a', 'b,b'],
    );
  });

  test("reads OSF's history as of a time, blames it and queues its drafts", async (context) => {
    const { books, flora } = context;
    const [a, , c, d] = await loadOsfHistory(context);
    const queue = async () => (await books.revisions.pending()).map(({ iri, stale }) => [iri, stale]);
    assertHolds(books, await books.read(flora, { asOf: new Date(1400000100454) }), withStatement('b'));
    const blame = await books.revisions.blame(flora);
    assert.deepEqual(blame.map(({ revision }) => revision).sort(), [a, c]);
    assert.deepEqual(await queue(), [[d, false]]);

    await books.update(titled('e'), editor);
    assert.deepEqual(await queue(), [[d, true]]);
    await books.revisions.publish(d, moderator);
    assertHolds(books, await books.read(flora, { asOf: new Date(1400000400000) }), record('c'));
  });

  test("tells OSF's former revisions from its drafts that are turned down", async (context) => {
    const { books, flora } = context;
    const [a, , c, d] = await loadOsfHistory(context);
    await books.update(titled('e'), editor);
    for (const iri of [a, c, d]) {
      for (const status of ['experimental', 'archive']) await books.revisions.setStatus(iri, status, moderator);
    }
    const rejected = (await books.revisions.list(flora)).flatMap(({ iri, rejected }) => (rejected ? iri : []));
    assert.deepEqual(rejected, [d]);
  });

  test("carries OSF's history on, without a second copy of what is live", async (context) => {
    const { books, flora } = context;
    const [a, , c] = await loadOsfHistory(context);
    const { version } = await books.read(flora);
    assert.equal((await books.revisions.publish(c, moderator)).version, version);
    await books.revisions.publish(a, { ...moderator, ifVersion: version });
    assertHolds(books, await books.read(flora), withStatement('a'));
    assert.equal((await books.revisions.log(flora))[0].action, 'reverted');
    await books.update(titled('e'), editor);
    assert.deepEqual(await history(books), ['a archive', 'b archive', 'c archive', 'd staging', 'e published']);
  });

  test("keeps a live record that differs from OSF's published revision", async (context) => {
    const { books, load } = context;
    await loadOsfHistory(context);
    await load(resolved(books, `${prefixes} <flora> :pages 560 .`), books.iri);
    await books.update(titled('e'), editor);
    assert.deepEqual((await history(books)).slice(2), ['c archive', 'd staging', 'c archive', 'e published']);
  });

  test("deletes OSF's revisions, and a shared statement with the last of them", async (context) => {
    const { books, flora, triples } = context;
    const [a, b, c] = await loadOsfHistory(context);
    await assert.rejects(books.revisions.delete(c), { code: 'published' });
    await books.revisions.delete(a);
    assertHolds(books, await books.revisions.read(b), withStatement('b'));
    await books.revisions.deleteAll(flora);
    assert.deepEqual(await triples(`${books.iri}revisions/`), []);
    assertHolds(books, await books.read(flora), record('c'));
  });

  test('reads the blank nodes of a revision that has no snapshot, and times that are doubles', async (context) => {
    const { books, flora, load } = context;
    const rest = ':by [ :at [ :name "Uppsala" ] ] .';
    const revision = (n) => `<revisions/${n}> a wsf:Revision ; wsf:revisionUri <flora> ; wsf:fromDataset <> ;
      wsf:revisionTime 1.4${n}E9 ; wsf:revisionStatus wsf:archive ; ${rest}`;
    await load(resolved(books, prefixes + revision(1) + revision(2)), `${books.iri}revisions/`);
    const [newer, older] = await books.revisions.list(flora);
    assert.deepEqual([+newer.time, +older.time], [1.42e12, 1.41e12]);
    assert.deepEqual(await books.revisions.list(flora, { before: newer }), [older]);
    assertHolds(books, await books.revisions.read(older.iri), `${prefixes} <flora> ${rest}`);
  });
}
