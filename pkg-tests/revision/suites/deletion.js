// Deleting records and revisions, and getting them back.

import assert from 'node:assert/strict';
import { assertHolds, editor, history, moderator, prefixes, resolved, titled } from '../support.js';

/** A record with every kind of node, each of which holds `title`. */
const rich = (title) => `${titled(title)} <flora> :by [ :name "${title}" ; :parts ("${title}" 01) ] .
  <s> a rdf:Statement ; rdf:subject <flora> ; :note [ :text "${title}" ] .
  [] a rdf:Statement ; rdf:subject <s> ; :note "${title}" .`;

const graphsOf = ({ iri }) => [iri, `${iri}reification/`, `${iri}revisions/`, `urn:recension:ledger:${iri}`];

export function deletion(test) {
  test('restores a deleted record, even one that was never updated', async ({ books, flora, triples }) => {
    const [created] = await books.create(rich('a'), editor);
    const deleted = await books.delete(flora, { ...moderator, ifVersion: created.version });
    assert.deepEqual([await triples(books.iri), await triples(`${books.iri}reification/`)], [[], []]);
    assert.deepEqual(await history(books), ['a archive']);
    await assert.rejects(books.read(flora), { code: 'not-found', osfCode: 'WS-CRUD-READ-300' });
    await assert.rejects(books.create(titled('b'), editor), { code: 'exists', osfCode: 'WS-CRUD-CREATE-312' });

    const restored = await books.revisions.publish(deleted.revision, { ...moderator, ifVersion: deleted.version });
    assertHolds(books, await books.read(flora), rich('a'));
    assert.deepEqual(await history(books), ['a published']);
    assert.equal(new Set([created, deleted, restored].map(({ version }) => version)).size, 3);
  });

  test('leaves a draft its one status on a delete, and takes updates afterwards', async ({ books, flora, triples }) => {
    await books.create(titled('a'), editor);
    await books.update(titled('b'), { ...editor, status: 'staging' });
    await books.delete(flora, moderator);
    const statuses = (await triples(`${books.iri}revisions/`)).filter(([, it]) => it.endsWith('revisionStatus'));
    assert.deepEqual(statuses.map(([, , status]) => status.split('#')[1]).sort(), ['archive', 'staging']);
    await books.update(titled('c'), editor);
    assert.deepEqual(await history(books), ['a archive', 'b staging', 'c published']);
  });

  test('leaves nothing of a record after a hard delete, and spares others', async ({ books, flora, triples }) => {
    const fauna = `${prefixes} <fauna> :by [ :name "Artedi" ] .`;
    await books.create(fauna, editor);
    await books.update(fauna, editor);
    const sizes = async () => (await Promise.all(graphsOf(books).slice(0, 3).map(triples))).map((it) => it.length);
    const before = await sizes();
    const [created] = await books.create(rich('secret a'), editor);
    await books.update(rich('secret b'), { ...editor, status: 'staging', reason: 'secret' });
    await books.update(rich('secret c'), { ...editor, revision: false });

    await books.delete(flora, { ...moderator, hard: true });
    assert.deepEqual(await sizes(), before);
    const left = (await Promise.all(graphsOf(books).map(triples))).flat();
    assert.doesNotMatch(left.join('\n'), /secret|flora/);
    assert.equal(left.filter(([, predicate]) => predicate.endsWith('nodeOf')).length, 2);
    const log = await books.revisions.log(flora);
    assert.deepEqual(
      log.map(({ action, performer }) => [action, performer]),
      [['erased', moderator.performer]],
    );
    assertHolds(books, await books.read(`${books.iri}fauna`), fauna);

    await books.create(rich('secret a'), editor);
    await assert.rejects(books.update(titled('b'), { ...editor, ifVersion: created.version }), { code: 'conflict' });
  });

  test('deletes a loaded record softly, and then for good', async ({ books, flora, load, triples }) => {
    await load(resolved(books, `${titled('a')} <flora> :by [ :name "Linnaeus" ] .`), books.iri);
    await books.delete(flora, moderator);
    assert.deepEqual([await triples(books.iri), await history(books)], [[], ['a archive']]);
    await books.delete(flora, { ...moderator, hard: true });
    assert.deepEqual(await triples(`${books.iri}revisions/`), []);
  });

  test('removes a loaded decimal, however it was spelled', async ({ books, flora, load, triples }) => {
    const doc = `${titled('a')} <flora> :price 1.50, "5"^^xsd:decimal, 0.000, 7.0 ; :part [ :weight -2.2500 ] .`;
    await load(resolved(books, doc), books.iri);
    await books.update(titled('b'), { ...editor, status: 'staging' });
    await books.delete(flora, moderator);
    assert.deepEqual(await triples(books.iri), []);
  });

  test('deletes what is not there without an error or a trace', async ({ books, flora }) => {
    await books.delete(flora, moderator);
    await books.delete(flora, { ...moderator, hard: true });
    await books.revisions.delete(`${books.iri}revisions/0`);
    await books.revisions.deleteAll(flora);
    assert.deepEqual(await books.revisions.log(flora), []);
  });

  test('refuses to delete a record that has moved on', async ({ books, flora }) => {
    const [{ version }] = await books.create(titled('a'), editor);
    await books.update(titled('b'), editor);
    for (const hard of [false, true]) {
      await assert.rejects(books.delete(flora, { ...moderator, hard, ifVersion: version }), { code: 'conflict' });
    }
    assert.deepEqual(await history(books), ['a archive', 'b published']);
  });

  test('deletes a revision in the middle, but not the published one', async ({ books, flora, triples }) => {
    await books.create(rich('a'), editor);
    const [b] = await books.update(rich('secret'), editor);
    await assert.rejects(books.revisions.delete(b.revision), {
      code: 'published',
      osfCode: 'WS-REVISION-DELETE-304',
      message: /publish another/,
    });
    const [c] = await books.update(rich('c'), editor);
    const size = (await triples(`${books.iri}revisions/`)).length;

    await books.revisions.delete(b.revision);
    assert.deepEqual(await history(books), ['a archive', 'c published']);
    assert.equal((await triples(`${books.iri}revisions/`)).length, (size / 3) * 2);
    assert.doesNotMatch((await Promise.all(graphsOf(books).map(triples))).join('\n'), /secret/);
    await assert.rejects(books.revisions.read(b.revision), { code: 'not-found' });
    assert.equal((await books.read(flora)).version, c.version);
  });

  test('deletes all revisions, and keeps the live record and its version', async ({ books, flora, triples }) => {
    await books.create(rich('a'), editor);
    const [b] = await books.update(rich('b'), editor);
    await books.update(rich('c'), { ...editor, status: 'staging' });
    await books.revisions.deleteAll(flora);
    assert.deepEqual([await history(books), await triples(`${books.iri}revisions/`)], [[], []]);
    assertHolds(books, await books.read(flora), rich('b'));

    await books.update(titled('d'), { ...editor, ifVersion: b.version });
    assert.deepEqual(await history(books), ['b archive', 'd published']);
  });

  test('frees the IRI of a deleted record when its revisions go', async ({ books, flora }) => {
    await books.create(titled('a'), editor);
    await books.delete(flora, moderator);
    await books.revisions.deleteAll(flora);
    await books.create(titled('b'), editor);
    assertHolds(books, await books.read(flora), titled('b'));
  });

  test('keeps the version of a record edited by other means while revisions go', async ({ books, flora, load }) => {
    await books.create(titled('a'), editor);
    await books.update(titled('b'), editor);
    await load(resolved(books, `${prefixes} <flora> :pages 560 .`), books.iri);
    const edited = await books.read(flora);
    await books.revisions.delete((await books.revisions.list(flora))[1].iri);
    assert.equal((await books.read(flora)).version, edited.version);
    await books.revisions.deleteAll(flora);
    await books.update(titled('c'), { ...editor, ifVersion: edited.version });
    const [, kept, ...rest] = await books.revisions.list(flora);
    assert.deepEqual(rest, []);
    assertHolds(books, await books.revisions.read(kept.iri), edited.quads);
  });
}
