// Creating, updating, moderating and reverting.

import assert from 'node:assert/strict';
import { openDataset } from 'recension';
import { assertHolds, editor, history, moderator, prefixes, titled } from '../support.js';

const wsf = 'http://purl.org/ontology/wsf#';

export function lifecycle(test) {
  test('creates a record without a revision', async ({ books, flora }) => {
    const written = await books.create(titled('a'), editor);
    const record = await books.read(flora);
    assertHolds(books, record, titled('a'));
    assert.deepEqual(written, [{ iri: flora, version: record.version }]);
    assert.deepEqual(await history(books), []);
  });

  test("gives the first revision its creator's name and time", async ({ books, flora, store }) => {
    const at = (time) => openDataset(store, books.iri, { clock: () => time });
    await at(1000).create(titled('a'), editor);
    const [{ revision }] = await at(2500).update(titled('b'), { ...moderator, reason: 'a "better" title' });
    const [second, first] = await books.revisions.list(flora);
    assert.deepEqual(second, {
      iri: revision,
      record: flora,
      time: new Date(2500),
      ...moderator,
      status: 'published',
      reason: 'a "better" title',
    });
    assert.deepEqual(first, { iri: first.iri, record: flora, time: new Date(1000), ...editor, status: 'archive' });
  });

  test('keeps a draft from readers until it is published', async ({ books, flora }) => {
    const [created] = await books.create(titled('a'), editor);
    const [draft] = await books.update(titled('b'), { ...editor, status: 'staging' });
    assert.deepEqual([draft.version, (await books.read(flora)).version], [created.version, created.version]);
    assertHolds(books, await books.read(flora), titled('a'));
    assert.deepEqual(await history(books), ['a published', 'b staging']);

    await books.revisions.publish(draft.revision, { ...moderator, ifVersion: created.version });
    assertHolds(books, await books.read(flora), titled('b'));
    assert.deepEqual(await history(books), ['a archive', 'b published']);
  });

  test('reverts by moving the marker, under a new version, and takes updates afterwards', async ({ books, flora }) => {
    await books.create(titled('a'), editor);
    const [b] = await books.update(titled('b'), editor);
    await books.update(titled('c'), editor);
    const reverted = await books.revisions.publish(b.revision, moderator);
    assert.notEqual(reverted.version, b.version);
    assertHolds(books, await books.read(flora), titled('b'));
    assert.deepEqual(await history(books), ['a archive', 'b published', 'c archive']);
    assert.deepEqual(await books.revisions.publish(b.revision, moderator), reverted);

    await books.update(titled('d'), editor);
    assert.deepEqual(await history(books), ['a archive', 'b archive', 'c archive', 'd published']);
  });

  test('withdraws a record when its published revision gets another status', async ({ books, flora, triples }) => {
    await books.create(titled('a'), editor);
    const [b] = await books.update(titled('b'), editor);
    await books.update(titled('c'), { ...editor, status: 'experimental' });
    await books.revisions.setStatus(b.revision, 'PRE_RELEASE', moderator);
    assert.deepEqual(await triples(books.iri), []);
    assert.deepEqual(await history(books), ['a archive', 'b pre_release', 'c experimental']);
    await assert.rejects(books.read(flora), { code: 'not-found' });
    await assert.rejects(books.create(titled('d'), editor), { code: 'exists' });
    await assert.rejects(books.update(titled('d'), { ...editor, revision: false }), { code: 'not-published' });

    await books.revisions.publish(b.revision, moderator);
    assertHolds(books, await books.read(flora), titled('b'));
  });

  test('updates without a revision, and saves that content when the next one is made', async ({ books }) => {
    await books.create(titled('a'), editor);
    await books.update(titled('b'), editor);
    await books.update(titled('c'), { ...editor, revision: false });
    assert.deepEqual(await history(books), ['a archive', 'b archive']);
    await books.update(titled('d'), editor);
    assert.deepEqual(await history(books), ['a archive', 'b archive', 'c archive', 'd published']);
  });

  test('lists a page at a time, in order, while the clock stands still', async ({ books, flora, store }) => {
    const stopped = openDataset(store, books.iri, { clock: () => 1.7e12 });
    await stopped.create(titled('a'), editor);
    for (const title of 'bcde') await stopped.update(titled(title), editor);
    assert.equal((await history(books)).map(([title]) => title).join(''), 'abcde');
    const all = await books.revisions.list(flora);
    assert.deepEqual(await books.revisions.list(flora, { limit: 2 }), all.slice(0, 2));
    assert.deepEqual(await books.revisions.list(flora, { limit: 2, before: all[1].iri }), all.slice(2, 4));
    assert.deepEqual(await books.revisions.list(flora, { before: new Date(1.7e12) }), []);
    assert.deepEqual(await books.revisions.list(flora, { before: new Date(1.7e12 + 1) }), all);
  });

  test('diffs two revisions, with types and languages', async ({ books, flora }) => {
    await books.create(`${prefixes} <flora> a :Book ; :title "Flora"@la ; :by [ :name "Linnaeus" ] .`, editor);
    await books.update(`${prefixes} <flora> a :Work ; :title "Flora"@en ; :by [ :name "Linnaeus" ] .`, editor);
    const [newer, older] = await books.revisions.list(flora);
    const { removals, additions } = await books.revisions.diff(older.iri, newer.iri);
    const objects = (quads) => quads.map(({ object }) => object.language || object.value.split('/').pop()).sort();
    assert.deepEqual([...objects(removals), ...objects(additions)], ['Book', 'la', 'Work', 'en']);
  });

  test('diffs annotations, and literals by their exact term', async ({ books, flora }) => {
    const doc = (rest, note) =>
      `${prefixes} <flora> :n ${rest} . <s> a rdf:Statement ; rdf:subject <flora> ; :note ${note} .`;
    await books.create(doc('1, "x"@en, "x"@fr', '"old"'), editor);
    await books.update(doc('01', '"new"'), editor);
    const [newer, older] = await books.revisions.list(flora);
    const { removals, additions } = await books.revisions.diff(older.iri, newer.iri);
    const values = (quads) => quads.map(({ object }) => object.value).sort();
    assert.deepEqual(
      [values(removals), values(additions)],
      [
        ['1', 'old', 'x', 'x'],
        ['01', 'new'],
      ],
    );
  });

  test('changes a status and nothing else, and makes a revision of an unchanged record', async ({ books, flora }) => {
    await books.create(titled('a'), editor);
    const [{ version }] = await books.update(titled('a'), editor);
    const [published, first] = await books.revisions.list(flora);
    for (const status of ['experimental', 'pre_release', 'staging', 'harvesting', 'unspecified', 'archive']) {
      const written = await books.revisions.setStatus(first.iri, status, moderator);
      assert.deepEqual(written, { iri: flora, version, revision: first.iri });
      assert.deepEqual(await books.revisions.list(flora), [published, { ...first, status }]);
    }
  });

  test("lays a revision out in OSF's graph and vocabulary", async ({ books, flora, triples }) => {
    await books.create(titled('a'), editor);
    const [{ revision }] = await books.update(titled('b'), editor);
    assert.match(revision, new RegExp(`^${books.iri}revisions/[0-9a-f]{32}$`));
    const stored = (await triples(`${books.iri}revisions/`)).filter(([subject]) => subject === revision);
    const { [`${wsf}revisionTime`]: seconds, ...rest } = Object.fromEntries(stored.map(([, ...pair]) => pair));
    assert.equal(Math.floor(seconds), Math.floor((await books.revisions.list(flora))[0].time / 1000));
    assert.deepEqual(rest, {
      'http://www.w3.org/1999/02/22-rdf-syntax-ns#type': `${wsf}Revision`,
      'https://example.org/terms/title': 'b',
      [`${wsf}revisionUri`]: flora,
      [`${wsf}fromDataset`]: books.iri,
      [`${wsf}performer`]: editor.performer,
      [`${wsf}revisionStatus`]: `${wsf}published`,
    });
    const { quads } = await books.revisions.read(revision, { as: 'revision' });
    assert.deepEqual(quads.map(({ predicate }) => predicate.value).sort(), stored.map(([, it]) => it).sort());
  });

  test('keeps apart two datasets that share a revisions graph', async ({ books, flora, store }) => {
    const twin = openDataset(store, books.iri.slice(0, -1));
    await books.create(titled('a'), editor);
    const [{ revision }] = await books.update(titled('b'), editor);
    assert.deepEqual(await twin.revisions.list(flora), []);
    await assert.rejects(twin.revisions.publish(revision, moderator), { code: 'not-found' });
  });
}
