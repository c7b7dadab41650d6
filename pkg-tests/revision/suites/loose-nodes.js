// Rootless nodes that were loaded straight into a dataset's graph.

import assert from 'node:assert/strict';
import { assertHolds, editor, prefixes, resolved } from '../support.js';

const owl = `${prefixes} PREFIX owl: <http://www.w3.org/2002/07/owl#>`;
const classes = `${owl} <ash> a owl:Class ; :next [ :name "kept" ] . <oak> a owl:Class .`;
const rootless = `[] a owl:AllDisjointClasses ; owl:members (<ash> <oak>) .
  _:general a owl:Restriction ; :below <ash> . [] a owl:Axiom ; owl:annotatedSource _:general ; :note "why" .`;

const homes = {
  'the ontology': `${classes} <> a owl:Ontology . ${rootless}`,
  'a record that they mention': `${classes} ${rootless}`,
  'no record': `${classes} [] :note [ :text "alone" ] .`,
};

export function looseNodes(test) {
  for (const [home, doc] of Object.entries(homes)) {
    test(`exports, tags and replaces loaded rootless nodes that belong with ${home}`, async (context) => {
      const { books, load, triples } = context;
      await load(resolved(books, doc), books.iri);
      const { length } = await triples(books.iri);
      const live = async () => (await triples(books.iri)).filter(([, , object]) => !object.endsWith(':Holder')).length;
      assertHolds(books, await books.export(), doc);

      assert.equal(await books.sync(doc, editor), undefined);
      assert.equal(await live(), length);
      await books.tags.set('loaded', editor);

      const change = await books.sync(classes, editor);
      assertHolds(books, await books.export(), classes);
      assert.equal(await live(), 4);
      assertHolds(books, await books.export({ at: 'loaded' }), doc);
      await books.changes.revert(change, editor);
      assertHolds(books, await books.export(), doc);
    });
  }

  test('mends the links of loaded rootless nodes in a rename', async ({ books, load }) => {
    const doc = homes['the ontology'];
    await load(resolved(books, doc), books.iri);
    await books.rename(`${books.iri}ash`, `${books.iri}elm`, editor);
    assertHolds(books, await books.export(), doc.replaceAll('<ash>', '<elm>'));
  });
}
