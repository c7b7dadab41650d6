// Calls on more records than one query reads, which pass quickly over those that are unchanged or new.

import assert from 'node:assert/strict';
import { openDataset } from 'recension';
import { actions, assertHolds, editor, prefixes, resolved } from '../support.js';

const fillers = (count) => Array.from({ length: count }, (_, n) => `<r${n}> :title "${n}" .`).join('\n');
const sorted = (change) => actions(change).split(', ').sort();

const OWL = 'http://www.w3.org/2002/07/owl#';
const file = (count) => `${prefixes} ${fillers(count)}
  <padded> :pages 007 ; :bound true ; :height 1.50 .
  <nested> :by [ :name "Linnaeus" ; :born 1707 ] .
  <stated> :title "Flora" . [] a rdf:Statement ; rdf:subject <stated> ; rdf:predicate :title ; rdf:object "Flora" .
  <deep> :by [ :name "Rudbeck" ] .
  <marked> :by [ :name "Celsius" ] .`;

export function manyRecords(test) {
  test('notices each kind of outside edit among records that have none', async ({ books, store, load }) => {
    const doc = file(520);
    await books.sync(doc, editor);
    await store.update(`BASE <${books.iri}> ${prefixes}
      DELETE WHERE { GRAPH <${books.iri}> { <r1> ?p ?o } } ;
      INSERT { GRAPH <${books.iri}> { ?who :born 1660 } } WHERE { GRAPH <${books.iri}> { <deep> :by ?who } } ;
      INSERT { GRAPH <${books.iri}reification/> { <note> a rdf:Statement ; rdf:subject ?who } }
        WHERE { GRAPH <${books.iri}> { <marked> :by ?who } }`);
    const added = `${prefixes} <r2> :title "more" . [] <${OWL}annotatedSource> <r3> . <loaded> :title "new" .`;
    await load(resolved(books, added), books.iri);
    await load(resolved(books, `${prefixes} [] a rdf:Statement ; rdf:subject <r4> .`), `${books.iri}reification/`);

    const edited = await books.export();
    await books.tags.set('edited', editor);
    assert.deepEqual(sorted(await books.sync(doc, editor)), [
      'created r1',
      'deleted loaded',
      ...['deep', 'marked', 'r2', 'r3', 'r4'].map((name) => `updated ${name}`),
    ]);
    assertHolds(books, await books.export(), doc);
    assertHolds(books, await books.export({ at: 'edited' }), edited.quads);
  });

  test('tells a new spelling in a file from one that the store gave a literal', async ({ books }) => {
    await books.sync(file(3), editor);
    assert.equal(await books.sync(file(3), editor), undefined);
    const respelled = file(3).replace('007', '7').replace('1.50', '1.5');
    assert.equal(actions(await books.sync(respelled, editor)), 'updated padded');
    assertHolds(books, await books.export(), respelled);
  });

  test('refuses to create many records if one is taken, in whichever way', async ({ books, load }) => {
    const many = (name) => `${prefixes} ${fillers(110)} <${name}> :title "again" .`;
    // With more triples than there are records to create, a sample of the dataset does not show them all.
    for (const [round, others] of [0, 150].entries()) {
      const [live, deleted, loaded, statement] = ['live', 'deleted', 'loaded', 'statement'].map((it) => it + round);
      await books.create(
        `${prefixes} ${fillers(others).replaceAll('<r', '<other')} <${live}> :title "a" . <${deleted}> :title "b" .
          <${statement}> a rdf:Statement ; rdf:subject <${live}> ; rdf:predicate :title ; rdf:object "a" .`,
        editor,
      );
      await books.delete(books.iri + deleted, editor);
      await load(resolved(books, `${prefixes} <${loaded}> :title "c" .`), books.iri);
      for (const name of [live, deleted, loaded, statement]) {
        await assert.rejects(books.create(many(name), editor), { code: 'exists', message: new RegExp(name) });
      }
    }
    assert.equal((await books.create(many('new'), editor)).length, 111);
  });

  async function fewRequests({ books, connect }) {
    await books.sync(file(520), editor);
    let requests = 0;
    const counted = openDataset(connect({ fetch: (...request) => (requests++, fetch(...request)) }), books.iri);
    assert.equal(await counted.sync(file(520), editor), undefined);
    assert.ok(requests <= 11, `${requests} requests`);
  }
  test('finds in a few requests that hundreds of records are unchanged', fewRequests, { remote: true });
}
