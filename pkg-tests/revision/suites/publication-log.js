// The publication log, and what rests on it: reading as of a time, blame and the moderation queue.

import assert from 'node:assert/strict';
import { openDataset } from 'recension';
import { assertHolds, editor, moderator, prefixes, resolved, titled } from '../support.js';

const reviewer = { performer: 'https://example.org/users/reviewer' };
const role = (iri) => iri.split(/[/:]/).pop();

/** Gives the dataset as it is written to at a millisecond. */
const clocked = (store, books) => (time) => openDataset(store, books.iri, { clock: () => time });

/** Created, updated, drafted, approved, reverted, deleted and restored, at 1000, 2000 and so on. */
async function eventful(at, flora) {
  const [a] = await at(1000).create(titled('a'), editor);
  const [b] = await at(2000).update(titled('b'), editor);
  const [draft] = await at(3000).update(titled('c'), { ...editor, status: 'staging' });
  const approved = await at(4000).revisions.publish(draft.revision, moderator);
  const reverted = await at(5000).revisions.publish(b.revision, reviewer);
  await at(6000).delete(flora, moderator);
  const restored = await at(7000).revisions.publish(draft.revision, reviewer);
  return { a, b, approved, reverted, restored };
}

/** Who is blamed for each literal. */
async function blamed(books, flora) {
  const literals = (await books.revisions.blame(flora)).filter(({ quad }) => quad.object.termType === 'Literal');
  return Object.fromEntries(literals.map(({ quad, performer }) => [quad.object.value, role(performer)]));
}

export function publicationLog(test) {
  test('logs who published, reverted or withdrew what, and when', async ({ books, flora, store }) => {
    const { b, approved, restored } = await eventful(clocked(store, books), flora);
    const first = (await books.revisions.list(flora)).at(-1).iri;
    await clocked(store, books)(8000).revisions.delete(b.revision, moderator);
    const log = await books.revisions.log(flora);
    assert.deepEqual(
      log.map(({ time, performer, action, revision, status }) => [+time, role(performer), action, revision, status]),
      [
        [8000, 'moderator', 'pruned', b.revision, undefined],
        [7000, 'reviewer', 'published', approved.revision, undefined],
        [6000, 'moderator', 'withdrawn', b.revision, 'archive'],
        [5000, 'reviewer', 'reverted', b.revision, undefined],
        [4000, 'moderator', 'published', approved.revision, undefined],
        [3000, 'editor', 'labelled', approved.revision, 'staging'],
        [2000, 'editor', 'published', b.revision, undefined],
        [1000, 'editor', 'created', first, undefined],
      ],
    );
    assert.equal(log[1].version, restored.version);
    assert.deepEqual(await books.revisions.log(flora, { limit: 2, before: log[2] }), log.slice(3, 5));
    assert.deepEqual(await books.revisions.log(flora, { before: new Date(2000) }), log.slice(7));
    await assert.rejects(books.revisions.log(`${flora}s`, { before: log[2] }), { code: 'not-found' });
  });

  test('logs the approval of a stale draft as no revert', async ({ books, flora }) => {
    await books.create(titled('a'), editor);
    const [draft] = await books.update(titled('b'), { ...editor, status: 'staging' });
    await books.update(titled('c'), editor);
    await books.revisions.publish(draft.revision, moderator);
    assert.equal((await books.revisions.log(flora))[0].action, 'published');
  });

  test('reads a record as readers got it at any time', async ({ books, flora, store }) => {
    const { a, b, approved, reverted, restored } = await eventful(clocked(store, books), flora);
    for (const [time, title, { version }] of [
      [1000, 'a', a],
      [1999, 'a', a],
      [2000, 'b', b],
      [3999, 'b', b],
      [4000, 'c', approved],
      [5999, 'b', reverted],
      [7000, 'c', restored],
      [8.64e15, 'c', restored],
    ]) {
      const record = await books.read(flora, { asOf: new Date(time) });
      assert.deepEqual([time, record.quads[0].object.value, record.version], [time, title, version]);
    }
    for (const time of [-1, 999, 6000, 6999]) {
      await assert.rejects(books.read(flora, { asOf: new Date(time) }), { code: 'not-found' });
    }
  });

  test('counts a revision from its own instant while the clock stands still', async ({ books, flora, store }) => {
    const stopped = clocked(store, books)(1.7e12);
    await stopped.create(titled('a'), editor);
    assertHolds(books, await books.read(flora, { asOf: new Date(1.7e12) }), titled('a'));
    await stopped.update(titled('b'), editor);
    const [{ time }] = await books.revisions.list(flora);
    assertHolds(books, await books.read(flora, { asOf: time }), titled('b'));
  });

  test('gives no other content in place of a revision that was deleted', async ({ books, flora, store }) => {
    const { b } = await eventful(clocked(store, books), flora);
    await books.revisions.delete(b.revision);
    await assert.rejects(books.read(flora, { asOf: new Date(2500) }), { code: 'not-found', message: /not kept/ });
  });

  test('blames each triple on whoever last changed it, among blank nodes too', async ({ books, flora }) => {
    const doc = (rest) => `${prefixes} <flora> :title "Flora" ; ${rest} .`;
    await books.create(doc(':pages 0560 ; :by [ :name "Linnaeus" ; :at "Lund" ]'), editor);
    const [second] = await books.update(doc(':by [ :at "Uppsala" ; :name "Linnaeus" ]'), {
      ...moderator,
      reason: 'moved',
    });
    await books.update(doc(':note "rejected"'), { ...reviewer, status: 'staging' });
    await books.update(doc(':part [ :of "new" ] ; :by [ :name "Linnaeus" ; :at "Uppsala" ] ; :pages 0560'), reviewer);
    assert.deepEqual(await blamed(books, flora), {
      Flora: 'editor',
      Linnaeus: 'editor',
      Uppsala: 'moderator',
      '0560': 'reviewer',
      new: 'reviewer',
    });
    const blame = await books.revisions.blame(flora);
    assert.deepEqual(
      blame.map(({ quad }) => quad),
      (await books.read(flora)).quads,
    );
    const { revision, reason } = blame.find(({ quad }) => quad.object.value === 'Uppsala');
    assert.deepEqual([revision, reason], [second.revision, 'moved']);
  });

  test('tells in a blame who wrote a triple from who made it live', async ({ books, flora, store }) => {
    const { restored } = await eventful(clocked(store, books), flora);
    const [{ quad, ...origin }] = await books.revisions.blame(flora);
    assert.equal(quad.object.value, 'c');
    assert.deepEqual(origin, {
      ...editor,
      time: new Date(3000),
      revision: restored.revision,
      publishedBy: reviewer.performer,
      publishedAt: new Date(7000),
    });
  });

  test('blames across a long history, a delete and an edit by other means', async ({ books, flora, load }) => {
    const doc = (n) => `${titled('a')} <flora> :edition "${n}" .`;
    await books.create(titled('a'), editor);
    assert.equal((await books.revisions.blame(flora))[0].revision, undefined);
    for (let n = 0; n < 9; n++) await books.update(doc(n), moderator);
    const { revision } = await books.delete(flora, reviewer);
    await assert.rejects(books.revisions.blame(flora), { code: 'not-found' });
    await books.revisions.publish(revision, reviewer);
    await load(resolved(books, `${prefixes} <flora> :note "loaded" .`), books.iri);
    assert.deepEqual(await blamed(books, flora), { a: 'editor', 8: 'moderator', loaded: 'unknownPerformer' });
  });

  test('queues the drafts of all records, and marks those whose record has moved on', async ({
    books,
    flora,
    store,
  }) => {
    const at = clocked(store, books);
    const fauna = (title) => `${prefixes} <fauna> :title "${title}" .`;
    const [created] = await at(1).create(titled('a') + fauna('a'), editor);
    const [one] = await at(2).update(titled('b'), { ...editor, status: 'staging', reason: 'typo' });
    const [other] = await at(3).update(fauna('b'), { ...editor, status: 'harvesting' });
    const [rival] = await at(4).update(titled('c'), { ...editor, status: 'experimental' });
    const queue = async (page) => (await books.revisions.pending(page)).map(({ iri, stale }) => [iri, stale]);
    assert.deepEqual(
      await queue(),
      [rival, other, one].map(({ revision }) => [revision, false]),
    );
    assert.deepEqual(await queue({ limit: 1, before: rival.revision }), [[other.revision, false]]);

    const { version } = await books.revisions.publish(rival.revision, moderator);
    await books.revisions.setStatus(other.revision, 'archive', moderator);
    assert.deepEqual(await books.revisions.pending(), [
      {
        iri: one.revision,
        record: flora,
        time: new Date(2),
        ...editor,
        status: 'staging',
        reason: 'typo',
        stale: true,
        baseVersion: created.version,
        currentVersion: version,
      },
    ]);
  });
}
