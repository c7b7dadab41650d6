// What is saved is what is read, whatever the store does to it.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { shared, skipWithout } from '../../support/shared.js';
import { assertHolds, editor, history, moderator, prefixes, resolved, titled } from '../support.js';

const range = (length) => Array.from({ length }, (_, n) => n);
const statement = (name, subject, note) =>
  `${name} a rdf:Statement ; rdf:subject ${subject} ; rdf:predicate :title ; rdf:object "a" ; :note ${note} .`;

const records = {
  'literals that stores rewrite': `<flora> :n 01, 1, +1, 1.50, 1.0, 1.23456789012e0, "1"^^xsd:boolean, true, "7"^^xsd:byte ;
    :on "1753-05-01T00:00:00.000+00:00"^^xsd:dateTime .`,
  'numbers at the edge': `<flora> :big 123456789012345678901234567890123456789012345, 9223372036854775808, -0 ;
    :fine 0.1234567890123456789012345678901234567890, 0.30000000000000004e0, 0.3e0, "0.1"^^xsd:float ;
    :same 1, 1.0, 1e0, "1"^^xsd:float, "1"^^xsd:long, "1" ; :far "INF"^^xsd:double, "-INF"^^xsd:float, -0e0 ;
    :none "NaN"^^xsd:double .`,
  'dates of every kind': `<flora> :year "1753"^^xsd:gYear ; :month "1753-05"^^xsd:gYearMonth ;
    :day "--05-01"^^xsd:gMonthDay ; :on "-0044-03-15"^^xsd:date ; :zoned "1753-05-01+01:00"^^xsd:date ;
    :time "12:00:00.50"^^xsd:time ; :local "2000-01-01T00:00:00.123456789"^^xsd:dateTime ;
    :at "2000-01-02T00:00:00Z"^^xsd:dateTime, "2000-01-02T01:00:00+01:00"^^xsd:dateTime ;
    :for "P1Y13M"^^xsd:duration, "PT60S"^^xsd:duration .`,
  'literals that do not fit their datatype': `<flora> :odd "many"^^xsd:integer, ""^^xsd:integer, "maybe"^^xsd:boolean,
    "1,5"^^xsd:decimal, "x"^^xsd:double, "spring"^^xsd:date, "2001-02-30T00:00:00"^^xsd:dateTime, "300"^^xsd:byte .`,
  'a duration on a blank node': '<flora> :took "PT90M"^^xsd:dayTimeDuration, [ :all "PT60S"^^xsd:dayTimeDuration ] .',
  'a shape that is none': '<flora> :at "POINT(north)"^^<http://www.opengis.net/ont/geosparql#wktLiteral> .',
  'rewritten literals on blank nodes': `<flora> :has [ :n 01, 1.50, true, 0.30000000000000004e0, "0.1"^^xsd:float,
    "1853"^^xsd:gYear, "12:00:00.50"^^xsd:time, "-0044-03-15"^^xsd:date, "<b/>"^^rdf:XMLLiteral, "a"@en-GB ] .`,
  'other datatypes': `<flora> :is "<b a='1'/>"^^rdf:XMLLiteral, "<b>"^^rdf:HTML, "0a"^^xsd:hexBinary, " a "^^xsd:token,
    "urn:x:a"^^xsd:anyURI, ""^^:own, "é"^^:own, "POINT(17.6 59.80)"^^<http://www.opengis.net/ont/geosparql#wktLiteral> .`,
  'long text and IRIs beyond ASCII': `<flora> :text "${'Växt 🌿 '.repeat(10_000)}" ; <växt> <växt/🌿>, <a%20b?c=d&e#f> .`,
  'awkward text': String.raw`<flora> :text "", " ", "a\r\n\tb", "\\u0022 \"} ; DROP ALL #", "Växt 🌿"@sv-FI, "\u0001",
    ""@en, "a\u0000b", "\u007F\u0085\u2028\uFEFF\uFFFF", "100% + & = ' ^{x}^" .`,
  'blank nodes that nest, list and loop': `<flora> :self <flora> ; :by [ :at [ :in [ :of <flora> ] ] ], [], [] ;
    :parts (${range(30).join(' ')} (1 2)) ; :ring _:a . _:a :next _:b . _:b :next _:a, _:b .`,
  'reified statements': `<flora> :title "a" ; :by _:author ; :cites [ a rdf:Statement ; rdf:subject <fauna> ] .
    ${statement('<s1>', '<flora>', '[ :by <urn:x:editor> ]')} ${statement('_:s2', '_:author', '02')}
    ${statement('<s3>', '<s1>', '"nested"@en')}`,
  "its own use of OSF's terms": `<flora> a wsf:Revision ; wsf:revisionStatus wsf:published ; wsf:revisionUri <flora> ;
    wsf:performer <urn:x:other> ; wsf:revisionTime 1 ; wsf:fromDataset <urn:x:elsewhere> .`,
};

const largeRecords = {
  '5,000 triples': `<flora> ${range(1250)
    .map((n) => `:note "${n}" ; :part [ :number 0${n} ; :of <flora> ]`)
    .join(' ; ')} .`,
  '5,000 numbers': `<flora> :number ${range(5000).map((n) => `0${n}`)} .`,
};

export function exactness(test) {
  for (const [what, text] of Object.entries({ ...records, ...largeRecords })) {
    async function roundTrip({ books, flora, triples }) {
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
      if (what in largeRecords) return;

      const [{ revision }] = await books.update(`${doc} <flora> :seen "today" .`, editor);
      const { removals, additions } = await books.revisions.diff(revisions[1].iri, revision);
      assert.deepEqual([removals, additions.map(({ object }) => object.value)], [[], ['today']]);
      assert.equal((await books.revisions.list(flora)).length, 3);
    }
    test(`creates, replaces and restores a record with ${what}`, roundTrip, { slow: what in largeRecords });
  }

  test('replaces loaded literals, however they were spelt', async ({ books, flora, load, triples }) => {
    const doc = `${prefixes} <flora> :price 1.50, 2.000, "3"^^xsd:decimal, -0.40, 04, 5e0 ; :by [ :share 0.250 ] ;
      :at "1953-05-01T00:00:00.000+00:00"^^xsd:dateTime .`;
    await load(resolved(books, doc), books.iri);
    await books.update(titled('a'), { ...editor, status: 'staging' });
    await books.update(titled('b'), editor);
    assert.deepEqual(await triples(books.iri), [[flora, 'https://example.org/terms/title', 'b']]);
  });

  test('leaves each revision for plain SPARQL to query, with blank nodes of its own', async ({ books, triples }) => {
    const doc = `${prefixes} <flora> :by [ :name "Linnaeus" ] .`;
    await books.create(doc, editor);
    await books.update(doc, editor);
    const stored = await triples(`${books.iri}revisions/`);
    const having = (name) => stored.filter(([, predicate]) => predicate.endsWith(name));
    const revisions = (await books.revisions.list(`${books.iri}flora`)).map(({ iri }) => iri).sort();
    assert.deepEqual(
      having('/by')
        .map(([subject]) => subject)
        .sort(),
      revisions,
    );
    const authors = new Set(having('/by').map(([, , object]) => object));
    assert.equal(authors.size, 2);
    assert.deepEqual(new Set(having('/name').map(([subject]) => subject)), authors);
  });

  test(
    'writes 250 records in one call',
    async ({ books, triples }) => {
      const shelf = (title) =>
        prefixes +
        range(250)
          .map((n) => `<book${n}> :title [ :text "${title}" ] .`)
          .join('');
      await books.create(shelf('a'), editor);
      assert.equal((await books.update(shelf('b'), editor)).length, 250);
      const texts = (await triples(books.iri)).filter(([, predicate]) => predicate.endsWith('text'));
      assert.deepEqual(
        texts.map(([, , text]) => text),
        Array(250).fill('b'),
      );
    },
    { slow: true },
  );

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
