// Reifiers, triple terms and text direction in records.

import assert from 'node:assert/strict';
import { FULL } from '../scale.js';
import { actions, assertHolds, draft, editor, moderator, nameOf, prefixes, refusal, resolved } from '../support.js';

const needed = { rdf12: true };
const names = async (books) => (await books.records()).map(({ iri }) => nameOf(iri)).join(' ');

/** One record each. */
const records = {
  'an annotation': '<flora> :title "Flora" {| :source <herbarium> ; :page 12 |} ; :year 1737 .',
  'a reifier with an IRI': '<flora> :title "Flora" ~ <claim> {| :source [ :name "Herbarium" ] |} .',
  'a triple that is not asserted': '<flora> :title "Flora" . << <flora> :year 1738 >> :doubtedBy <herbarium> .',
  'an annotation of an annotation': '<flora> :title "Flora" ~ <claim> {| :source <herbarium> {| :page 12 |} |} .',
  'blank nodes in reified triples': '<flora> :by [ :name "Anon" {| :source <a> |} ; :born 1707 ] {| :source <b> |} .',
  'a reifier that the record links to': '<flora> :says << <fauna> :year 1746 >> , << [] :year 1 >> .',
  'triple terms': '<flora> :says <<( _:a :says <<( <fauna> :by _:b )>> )>> . _:a :name "A" . _:b :knows _:a .',
  'literals that stores rewrite': '<flora> :n 01 {| :n 1.50 |} ; :says <<( <a> :n 1.50 )>>, <<( <a> :n +1.5 )>> .',
  'such literals beside blank nodes':
    '<flora> :by [ :n 1.50 {| :n 2 |} ] ; :says <<( _:a :n 01 )>>, <<( _:a :says <<( <a> :n 01 )>> )>>, <<( <a> :says <<( _:a :n +1 )>> )>> .',
  'text directions': '<flora> :title "نبات"@ar--rtl {| :note "x"@en--ltr |} , "نبات"@ar--ltr , "نبات"@ar .',
};
const plain = `${prefixes} <flora> :title "Plain" .`;
/** Enough triples for a write to be staged. */
const filler = Array.from({ length: 400 }, (_, n) => `<flora> :part "${n}" .`).join('\n');

export function rdf12Records(test) {
  for (const [what, body] of Object.entries(records)) {
    const doc = prefixes + body;
    async function revises({ books, flora, triples }) {
      const [created] = await books.create(doc, editor);
      assertHolds(books, await books.read(flora), doc);
      assert.equal((await books.read(flora)).version, created.version);
      assert.equal(await names(books), 'flora');
      assert.equal(await books.sync(doc, editor), undefined);

      const [large] = await books.update(doc + filler, editor);
      assertHolds(books, await books.read(flora), doc + filler);
      assert.equal((await books.read(flora)).version, large.version);

      await books.update(plain, editor);
      assert.equal((await triples(books.iri)).length, 1);
      const first = (await books.revisions.list(flora)).at(-1).iri;
      assertHolds(books, await books.revisions.read(first), doc);
      await books.revisions.publish(first, moderator);
      assertHolds(books, await books.export(), doc);

      await books.delete(flora, { ...editor, hard: true });
      assert.deepEqual([...(await triples(books.iri)), ...(await triples(`${books.iri}revisions/`))], []);
    }
    test(`revises ${what} with the record`, revises, needed);

    async function adopts({ books, flora, load, triples }) {
      await load(resolved(books, doc), books.iri);
      const loaded = await books.read(flora);
      assert.equal(loaded.quads.length, (await triples(books.iri)).length);
      assert.equal(await names(books), 'flora');
      assertHolds(books, await books.export(), loaded.quads);

      await books.update(plain, { ...editor, ifVersion: loaded.version });
      assert.equal((await triples(books.iri)).length, 1);
      assertHolds(books, await books.revisions.read((await books.revisions.list(flora)).at(-1).iri), loaded.quads);
    }
    test(`finds and replaces ${what} in a record that was loaded directly`, adopts, needed);
  }
}

export function rdf12Changes(test) {
  const sourced = (source, year = 1737) =>
    `${prefixes} <flora> :title "Flora" {| :source "${source}" |} ; :year ${year} . <fauna> :title "Fauna" .`;

  async function onlyTheOwner({ books }) {
    await books.sync(sourced('a'), editor);
    const change = await books.sync(sourced('b'), editor);
    assert.equal(actions(change), 'updated flora');
    assert.equal((await books.changes.diff(change)).size, 2);
  }
  test('revises only the record of the subject when an annotation changes', onlyTheOwner, needed);

  async function merges({ books }) {
    await books.sync(sourced('a'), editor);
    const proposal = await books.sync(sourced('b'), draft);
    await books.sync(sourced('a', 1738), editor);
    await books.changes.approve(proposal, { ...moderator, merge: true });
    assertHolds(books, await books.export(), sourced('b', 1738));
  }
  test('merges a proposed annotation with a later edit', merges, needed);

  async function renames({ books }) {
    const doc = `${prefixes} <flora> :title "Flora" ~ <claim> {| :source "a" |} .
      <fauna> :says <<( <a> :says <<( <b> :cites <flora> )>> )>> . <fungi> :says <<( <a> :cites <b> )>> .`;
    await books.sync(doc, editor);
    const change = await books.rename(`${books.iri}flora`, `${books.iri}plants`, editor);
    assert.equal(actions(change), 'updated fauna, deleted flora, created plants');
    assertHolds(books, await books.export(), doc.replaceAll('<flora>', '<plants>'));
  }
  test('renames a record inside triple terms', renames, needed);

  async function notices({ books, flora, load, triples }) {
    const [{ version }] = await books.create(plain, editor);
    const added = `${prefixes} << <flora> :year 1738 >> :doubtedBy <herbarium> .`;
    await load(resolved(books, added), books.iri);
    assertHolds(books, await books.read(flora), plain + added);
    assertHolds(books, await books.export(), plain + added);
    await assert.rejects(books.update(plain, { ...editor, ifVersion: version }), { code: 'conflict' });
    await books.update(plain, editor);
    assert.equal((await triples(books.iri)).length, 1);
  }
  test('takes a reifier that was added directly for an edit of its record', notices, needed);

  async function loadsMany({ books, load }) {
    const doc =
      prefixes + Array.from({ length: 120 }, (_, n) => `<b${n}> :title "${n}" {| :page [ :is "${n}" ] |} .`).join('');
    await load(resolved(books, doc), books.iri);
    assertHolds(books, await books.export(), doc);
    const edited = doc.replace(':is "7"', ':is "seven"');
    assert.equal(actions(await books.sync(edited, editor)), 'updated b7');
    assertHolds(books, await books.export(), edited);
  }
  test('exports and syncs many records that were loaded with their reifiers', loadsMany, needed);

  async function homeless(context) {
    const doc = `${plain} << <fauna> :year 1746 ~ <claim> >> :source "a" .`;
    const { message } = await refusal(context, 'invalid', () => context.books.create(doc, editor));
    assert.match(message, /a reifier of <.*fauna>/);
    await context.books.sync(doc, editor);
    assertHolds(context.books, await context.books.export(), doc);
  }
  test('needs the record of a reified triple, or the whole dataset', homeless, needed);

  async function severalRecords({ books, flora }) {
    const fauna = `${prefixes} <fauna> :year 1746 ~ <claim> {| :source "a" |} .`;
    const both = `${fauna} <flora> :year 1737 ~ <claim> .`;
    await books.sync(both, editor);
    assertHolds(books, await books.export(), both);
    assertHolds(books, await books.read(flora), `${prefixes} <flora> :year 1737 ~ <claim> {| :source "a" |} .`);
    assert.equal(await books.sync(both, editor), undefined);
    await books.update(plain, editor);
    assertHolds(books, await books.export(), fauna + plain);
  }
  test('lets one record withdraw its triple from a reifier that it shares', severalRecords, needed);

  async function notARecord(context) {
    await context.books.create(prefixes + records['a reifier with an IRI'], editor);
    const update = () => context.books.update(`${prefixes} <claim> :page 3 .`, editor);
    assert.match((await refusal(context, 'not-found', update)).message, /a reifier, so update the record/);
  }
  test('says how to update a reifier that has an IRI', notARecord, needed);

  async function unsupported(context) {
    for (const what of ['an annotation', 'triple terms', 'text directions']) {
      const doc = prefixes + records[what].replace(/\{\| :note.*\|\}/, '');
      for (const write of ['create', 'sync']) {
        await refusal(context, 'unsupported', () => context.books[write](doc, editor));
      }
    }
  }
  test('refuses RDF 1.2 before anything is written', unsupported, { rdf12: false });
}

/** A graph in which reifiers, blank nodes and triple terms are tied together at random. */
function tangle(seed) {
  const below = (count) => (seed = (seed * 48271) % 2147483647) % count;
  const pick = (...choices) => choices[below(choices.length)]();
  const [record, blank] = [() => `<r${below(4)}>`, () => `_:b${below(5)}`];
  const reifier = () =>
    pick(
      () => `_:c${below(3)}`,
      () => `<claim${below(2)}>`,
    );
  const subject = () => pick(record, record, blank, reifier);
  const object = () =>
    pick(
      record,
      blank,
      reifier,
      term,
      () => `"${below(3)}"`,
      () => '"x"',
    );
  const triple = () => `${subject()} :p${below(2)} ${object()}`;
  const term = () => `<<( ${triple()} )>>`;
  const statement = () => pick(triple, triple, () => `${reifier()} rdf:reifies ${term()}`);
  return prefixes + Array.from({ length: 2 + below(7) }, () => `${statement()} .\n`).join('');
}

export function rdf12Tangles(test) {
  const seeds = (count) => Array.from({ length: count }, (_, n) => 7919 * (n + 1));
  const syncs = (count) =>
    async function ({ books }) {
      for (const doc of seeds(count).map(tangle)) {
        await books.sync(doc, editor);
        assertHolds(books, await books.export(), doc);
        assert.equal(await books.sync(doc, editor), undefined, doc);
      }
    };
  test('syncs and exports tangles of reifiers', syncs(FULL ? 1000 : 150), { ...needed, local: true });
  test('syncs and exports tangles of reifiers', syncs(FULL ? 100 : 12), { ...needed, remote: true });
}
