// Finding out which records a dataset, a document or a revision is about.

import assert from 'node:assert/strict';
import { openDataset } from 'recension';
import { assertHolds, editor, prefixes, resolved, titled } from '../support.js';

export function finding(test) {
  test('lists records a page at a time, with deleted ones on request', async ({ books, load }) => {
    await books.create(prefixes + [...'dbeaf'].map((name) => `<${name}> :by [ :name 1 ], 2 .`).join(' '), editor);
    await load(resolved(books, `${prefixes} <c> :n 1 . <s> a rdf:Statement ; rdf:subject <c> .`), books.iri);
    await books.update(`${prefixes} <a> :n 1 . <b> :n 1 .`, editor);
    await books.delete(`${books.iri}b`, editor);
    await books.delete(`${books.iri}e`, { ...editor, hard: true });
    const names = async (options) =>
      (await books.records(options)).map(({ iri, deleted }) => iri.at(-1) + (deleted ? '†' : '')).join(' ');

    assert.equal(await names(), 'a c d f');
    assert.equal(await names({ includeDeleted: true }), 'a b† c d f');
    assert.equal(await names({ includeDeleted: true, limit: 2, after: `${books.iri}a` }), 'b† c');
    assert.equal(await names({ limit: 3, after: (await books.records({ limit: 2 })).at(-1) }), 'd f');
    assert.equal(await names({ limit: 0 }), '');
  });

  test('lists more records than one request holds', async ({ books, load }) => {
    const iris = Array.from({ length: 2100 }, (_, n) => `${books.iri}${n % 2 ? 'växt' : 'Work'}-${n}`).sort();
    await load(iris.map((iri) => `<${iri}> <urn:x:n> "1" .`).join('\n'), books.iri);
    assert.deepEqual(
      (await books.records()).map(({ iri }) => iri),
      iris,
    );
  });

  test('tells the record of a revision, unless that is of another dataset', async ({ books, flora, store }) => {
    await books.create(titled('a'), editor);
    const [{ revision }] = await books.update(titled('b'), editor);
    assert.deepEqual(await books.revisions.get(revision), (await books.revisions.list(flora))[0]);
    for (const other of [books.iri.slice(0, -1), `${books.iri}other/`]) {
      await assert.rejects(openDataset(store, other).revisions.get(revision), { code: 'not-found' });
    }
  });

  test('tells the records of a document without writing it', async ({ books, flora, triples }) => {
    const first = `${titled('a')} <s> a rdf:Statement ; rdf:subject <flora> .`;
    const records = await books.recordsIn(`${first} <fauna> :by [ :name "Artedi" ] .`);
    assert.deepEqual(
      records.map(({ iri }) => iri),
      [flora, `${books.iri}fauna`],
    );
    assertHolds(books, records[0], first);
    assert.deepEqual(await triples(books.iri), []);
    await assert.rejects(books.recordsIn(`${prefixes} [] :title "lost" .`), { code: 'invalid' });
  });
}
