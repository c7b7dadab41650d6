// Axioms, and the other blank nodes of an ontology that hang from no subject.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { diff } from 'recension';
import { shared, skipWithout } from '../../support/shared.js';
import { assertHolds, editor, prefixes, resolved } from '../support.js';

const head = `${prefixes} PREFIX owl: <http://www.w3.org/2002/07/owl#>`;
const hard = { ...editor, hard: true };
const axiom = (name, source, note) =>
  `${name} a owl:Axiom ; owl:annotatedSource ${source} ; owl:annotatedProperty :title ; :note ${note} .`;

const shallow = `<flora> :title "a" . ${axiom('_:a', '<flora>', '01')}`;
const deep = `${shallow} <flora> :is _:r . _:r :on :p . _:a owl:annotatedTarget _:r .
  ${axiom('_:b', '_:a', '"nested"')} ${axiom('_:c', '_:r', '[ :by "a restriction" ]')}`;
const ontology = `<onto> a owl:Ontology . [] a owl:AllDisjointClasses ; owl:members (<flora> <fauna>) .
  _:gci :on :p ; :below <flora> . ${axiom('_:g', '_:gci', '02')} _:x :next _:y . _:y :next _:x .
  ${axiom('_:absent', '<herbal>', '"herbal"')} <s> a rdf:Statement ; rdf:subject <herbal> .`;

export function ontologies(test) {
  for (const [what, text] of Object.entries({ axioms: shallow, 'nested axioms': deep })) {
    for (const how of ['created', 'loaded']) {
      test(`reads, revises and erases a class that was ${how} with ${what}`, async (context) => {
        const { books, flora, load, triples } = context;
        const doc = head + (how === 'loaded' ? text.replace('01', '1') : text);
        await (how === 'loaded' ? load(resolved(books, doc), books.iri) : books.create(doc, editor));
        assertHolds(books, await books.read(flora), doc);
        assert.deepEqual(await triples(`${books.iri}reification/`), []);

        await books.update(`${head} <flora> :title "b" .`, editor);
        assert.equal((await triples(books.iri)).length, 1);
        const [, first] = await books.revisions.list(flora);
        assertHolds(books, await books.revisions.read(first.iri), doc);
        const sources = (await triples(`${books.iri}revisions/`)).filter(([, p]) => p.endsWith('annotatedSource'));
        assert.deepEqual(
          sources.map(([, , source]) => source).filter((source) => source.startsWith(books.iri)),
          [first.iri],
        );

        await books.revisions.publish(first.iri, editor);
        assertHolds(books, await books.read(flora), doc);
        await books.delete(flora, hard);
        assert.deepEqual([...(await triples(books.iri)), ...(await triples(`${books.iri}revisions/`))], []);
      });
    }
  }

  test('takes an axiom that is loaded later for an outside edit', async ({ books, flora, load, triples }) => {
    const [{ version }] = await books.create(`${head} <flora> :title "a" .`, editor);
    await load(resolved(books, head + axiom('[]', '<flora>', '"late"')), books.iri);
    assert.notEqual((await books.read(flora)).version, version);
    await books.delete(flora, hard);
    assert.deepEqual(await triples(books.iri), []);
  });

  test("keeps rootless nodes in the ontology's record", async ({ books, flora, triples }) => {
    const onto = `${books.iri}onto`;
    const [{ version }] = await books.create(`${head} ${ontology} ${shallow}`, editor);
    const record = await books.read(onto);
    assertHolds(books, record, head + ontology);
    assertHolds(books, await books.read(flora), head + shallow);
    assert.equal(record.version, version);

    const size = (await triples(books.iri)).length;
    await books.update(record.quads, { ...editor, ifVersion: version });
    assertHolds(books, await books.read(onto), head + ontology);
    assert.equal((await triples(books.iri)).length, size);
    await books.delete(onto, hard);
    assert.equal((await triples(books.iri)).length, 5);
    assert.deepEqual(await triples(`${books.iri}revisions/`), []);
  });

  test('keeps them through an outside edit of that record', async ({ books, load, triples }) => {
    const [doc, edit] = [head + ontology.replace('02', '2'), '<onto> :by [ :name "Linnaeus" ] .'];
    await books.create(doc, editor);
    await load(resolved(books, head + edit), books.iri);
    assertHolds(books, await books.read(`${books.iri}onto`), doc + edit);
    await books.update(`${head} <onto> a owl:Ontology .`, editor);
    assert.equal((await triples(books.iri)).length, 1);
  });

  test('leaves an axiom in its home when its source becomes a record', async ({ books, load }) => {
    const [onto, herbal] = [`${books.iri}onto`, `${books.iri}herbal`];
    const [{ version }] = await books.create(head + ontology, editor);
    const doc = `${head} <herbal> :by [ :name "Fuchs" ] .`;
    await load(resolved(books, doc), books.iri);
    assertHolds(books, await books.read(herbal), doc);
    await books.update(doc, editor);
    assertHolds(books, await books.read(herbal), doc);
    await books.delete(herbal, hard);
    assert.equal((await books.read(onto)).version, version);
  });

  test('leaves the axiom of a loaded node that another record shares', async ({ books, flora, load, triples }) => {
    const fauna = `${head} <fauna> :is _:r . _:r :on :p . ${axiom('_:a', '_:r', '"shared"')}`;
    await load(resolved(books, `${fauna} <flora> :is _:r ; :cites [ owl:annotatedSource _:r ] .`), books.iri);
    await books.delete(flora, hard);
    assertHolds(books, await books.read(`${books.iri}fauna`), fauna);
    assert.equal((await triples(books.iri)).length, 6);
  });

  test(
    'stores an OBO ontology whole',
    async ({ books, triples }) => {
      const file = { data: readFileSync(shared('rdf/iao/before.owl')), format: 'rdfxml' };
      const written = await books.create(file, editor);
      const quads = [];
      for (const { iri, version } of written) {
        const record = await books.read(iri);
        assert.equal(record.version, version, iri);
        quads.push(...record.quads);
      }
      assert.equal(diff(file, quads).toString(), '');
      assert.equal((await triples(books.iri)).length, quads.length);
    },
    { slow: true, skip: skipWithout('rdf/iao') },
  );
}
