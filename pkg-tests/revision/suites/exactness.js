// What is saved is what is read, whatever the store does to it.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { shared, skipWithout } from '../../support/shared.js';
import { assertHolds, editor, history, moderator, prefixes, titled } from '../support.js';

const range = (length) => Array.from({ length }, (_, n) => n);
const statement = (name, subject, note) =>
  `${name} a rdf:Statement ; rdf:subject ${subject} ; rdf:predicate :title ; rdf:object "a" ; :note ${note} .`;

const records = {
  'literals that stores rewrite': `<flora> :n 01, 1, +1, 1.50, 1.0, 1.23456789012e0, "1"^^xsd:boolean, true, "7"^^xsd:byte ;
    :on "1753-05-01T00:00:00.000+00:00"^^xsd:dateTime, "PT60S"^^xsd:duration ; :odd "many"^^xsd:integer .`,
  'awkward text': String.raw`<flora> :text "", " ", "a\r\n\tb", "\\u0022 \"} ; DROP ALL #", "Växt 🌿"@sv-FI, "\u0001" .`,
  'blank nodes that nest, list and loop': `<flora> :self <flora> ; :by [ :at [ :in [ :of <flora> ] ] ], [], [] ;
    :parts (${range(30).join(' ')} (1 2)) ; :ring _:a . _:a :next _:b . _:b :next _:a, _:b .`,
  'reified statements': `<flora> :title "a" ; :by _:author ; :cites [ a rdf:Statement ; rdf:subject <fauna> ] .
    ${statement('<s1>', '<flora>', '[ :by <urn:x:editor> ]')} ${statement('_:s2', '_:author', '02')}
    ${statement('<s3>', '<s1>', '"nested"@en')}`,
  "its own use of OSF's terms": `<flora> a wsf:Revision ; wsf:revisionStatus wsf:published ; wsf:revisionUri <flora> ;
    wsf:performer <urn:x:other> ; wsf:revisionTime 1 ; wsf:fromDataset <urn:x:elsewhere> .`,
  '5,000 triples': `<flora> ${range(1250)
    .map((n) => `:note "${n}" ; :part [ :number 0${n} ; :of <flora> ]`)
    .join(' ; ')} .`,
};

export function exactness(test) {
  for (const [what, text] of Object.entries(records)) {
    test(`creates, replaces and restores a record with ${what}`, async ({ books, flora, triples }) => {
      const doc = prefixes + text;
      const [{ version }] = await books.create(doc, editor);
      assertHolds(books, await books.read(flora), doc);

      await books.update(titled('b'), { ...editor, ifVersion: version });
      const live = [...(await triples(books.iri)), ...(await triples(`${books.iri}reification/`))];
      assert.deepEqual(live, [[flora, 'https://example.org/terms/title', 'b']]);
      const revisions = await books.revisions.list(flora);
      assert.equal(revisions.map(({ status }) => status).join(), 'published,archive');
      assertHolds(books, await books.revisions.read(revisions[1].iri), doc);

      await books.revisions.publish(revisions[1].iri, moderator);
      assertHolds(books, await books.read(flora), doc);
    });
  }

  test('gives each record its own copy of a blank node that they share', async ({ books, flora }) => {
    await books.create(`${prefixes} <flora> :by _:a . <fauna> :by _:a . _:a :name "Linnaeus" .`, editor);
    const [one, other] = [await books.read(flora), await books.read(`${books.iri}fauna`)];
    const both = `${prefixes} <flora> :by [ :name "Linnaeus" ] . <fauna> :by [ :name "Linnaeus" ] .`;
    assertHolds(books, { quads: [...one.quads, ...other.quads] }, both);
  });

  test("leaves a statement alone when another record's has the same IRI", async ({ books, flora }) => {
    const annotated = (record) => `${prefixes} ${record} :title "a" . ${statement('<s>', record, record)}`;
    await books.create(annotated('<fauna>'), editor);
    await books.create(annotated('<flora>'), editor);
    assertHolds(books, await books.read(flora), annotated('<flora>'));
    await books.update(titled('b'), editor);
    assertHolds(books, await books.read(`${books.iri}fauna`), annotated('<fauna>'));
    assert.deepEqual(await history(books), ['a archive', 'b published']);
  });

  test(
    "creates, updates and reverts OSF's own test records",
    async ({ books }) => {
      const [created, updated] = ['create', 'update'].map((it) => readFileSync(shared(`rdf/osf/crud_${it}.n3`)));
      const iris = (await books.create(created, editor)).map(({ iri }) => iri);
      const everything = async () => ({
        quads: (await Promise.all(iris.map((iri) => books.read(iri)))).flatMap(({ quads }) => quads),
      });
      assert.equal(iris.length, 2);
      assertHolds(books, await everything(), created);
      await books.update(updated, editor);
      assertHolds(books, await everything(), updated);
      for (const iri of iris) await books.revisions.publish((await books.revisions.list(iri))[1].iri, moderator);
      assertHolds(books, await everything(), created);
    },
    { skip: skipWithout('rdf/osf') },
  );
}
