// Calls that fail, and leave everything as it was.

import assert from 'node:assert/strict';
import { openDataset } from 'recension';
import { editor, prefixes, titled } from '../support.js';

export function refusals(test) {
  test("refuses with OSF's codes, and writes none of a document's records", async ({ books, flora, triples }) => {
    const both = `${titled('b')} <fauna> :title "b" .`;
    await books.create(`${titled('a')} <herbal> :title "a" .`, editor);
    const [one, other] = await books.update(`${titled('a')} <herbal> :title "a" .`, editor);
    const { revisions } = books;
    const missing = `${books.iri}revisions/0`;
    const graphs = [books.iri, `${books.iri}revisions/`, `urn:recension:ledger:${books.iri}`];
    const everything = async () => (await Promise.all(graphs.map(triples))).flat().sort();
    const before = await everything();

    for (const [call, code, osfCode] of [
      [() => books.create('', editor), 'invalid', 'WS-CRUD-CREATE-200'],
      [() => books.create('<a> <b', editor), 'syntax', 'WS-CRUD-CREATE-301'],
      [() => books.create(both, editor), 'exists', 'WS-CRUD-CREATE-312'],
      [() => books.read(''), 'invalid', 'WS-CRUD-READ-200'],
      [() => books.read(`${books.iri}fauna`), 'not-found', 'WS-CRUD-READ-300'],
      [() => books.update('<a> <b', editor), 'syntax', 'WS-CRUD-UPDATE-307'],
      [() => books.update(titled('b'), { ...editor, status: 'draft' }), 'invalid', 'WS-CRUD-UPDATE-312'],
      [() => books.update(both, editor), 'not-found', 'WS-CRUD-UPDATE-315'],
      [() => books.update('', editor), 'invalid', 'WS-CRUD-UPDATE-200'],
      [() => books.delete('', editor), 'invalid', 'WS-CRUD-DELETE-200'],
      [() => books.delete(flora, { ...editor, hard: 'yes' }), 'invalid', 'WS-CRUD-DELETE-307'],
      [() => revisions.list(''), 'invalid', 'WS-REVISION-LISTER-201'],
      [() => revisions.read(''), 'invalid', 'WS-REVISION-READ-201'],
      [() => revisions.publish('', editor), 'invalid', 'WS-REVISION-UPDATE-201'],
      [() => revisions.delete(''), 'invalid', 'WS-REVISION-DELETE-201'],
      [() => revisions.delete(one.revision), 'published', 'WS-REVISION-DELETE-304'],
      [() => revisions.diff('', one.revision), 'invalid', 'WS-REVISION-DIFF-201'],
      [() => revisions.diff(one.revision, ''), 'invalid', 'WS-REVISION-DIFF-202'],
      [() => revisions.read(one.revision, { as: 'xml' }), 'invalid', 'WS-REVISION-READ-305'],
      [() => revisions.read(missing), 'not-found', 'WS-REVISION-READ-306'],
      [() => revisions.publish(missing, editor), 'not-found', 'WS-REVISION-READ-306'],
      [() => revisions.setStatus(one.revision, 'draft', editor), 'invalid', 'WS-REVISION-UPDATE-303'],
      [() => revisions.diff(missing, one.revision), 'not-found', 'WS-REVISION-DIFF-303'],
      [() => revisions.diff(one.revision, missing), 'not-found', 'WS-REVISION-DIFF-304'],
      [() => revisions.diff(one.revision, other.revision), 'invalid', 'WS-REVISION-DIFF-305'],
    ]) {
      await assert.rejects(call, { code, osfCode });
    }
    const stale = { ...editor, ifVersion: { [flora]: one.version, [other.iri]: one.version } };
    await assert.rejects(books.update(`${titled('b')} <herbal> :title "b" .`, stale), { code: 'conflict' });
    assert.deepEqual(await everything(), before);
    assert.deepEqual(await triples(`urn:recension:claims:${books.iri}`), []);
  });

  test('says what is wrong with an argument', async ({ books, flora, store }) => {
    for (const [call, message] of [
      [() => books.create(titled('a')), /performer/],
      [() => books.create(titled('a'), { performer: 'the editor' }), /performer must be an absolute IRI/],
      [() => books.create(`${titled('a')} [] :title "lost" .`, editor), /hangs from no record/],
      [() => books.create(`${titled('a')} <s> a rdf:Statement ; rdf:subject <fauna> .`, editor), /same document/],
      [() => books.create(`${prefixes} <elsewhere> { <flora> :title "a" }`, editor), /in the graph/],
      [() => books.read(`${flora}> } ; DROP ALL`), /absolute IRI/],
      [() => books.update(titled('a'), { ...editor, revision: 'no' }), /revision must be a boolean/],
      [() => books.update(titled('a'), { ...editor, revision: false, status: 'staging' }), /draft is a revision/],
      [() => books.update(titled('a'), { ...editor, ifVersion: 3 }), /ifVersion/],
      [() => books.update(titled('a'), { ...editor, ifVersion: { [`${flora}s`]: 'v' } }), /not among the records/],
      [() => books.update(`${titled('a')} <b> :title "b" .`, { ...editor, ifVersion: 'v' }), /several records/],
      [() => books.delete(flora), /performer/],
      [() => books.read(flora, { asOf: '1753-05-01' }), /asOf must be a Date/],
      [() => books.read(flora, { asOf: new Date(NaN) }), /asOf must be a valid time/],
      [() => books.records({ after: '" } DROP ALL' }), /after must be an absolute IRI/],
      [() => books.revisions.list(flora, { limit: -1 }), /limit/],
      [() => openDataset(store, books.iri, { clock: () => NaN }).create(titled('a'), editor), /clock/],
      [async () => openDataset(store, 'books'), /absolute IRI/],
    ]) {
      await assert.rejects(call, { code: 'invalid', message });
    }
  });
}
