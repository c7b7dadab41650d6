// Records that were loaded or edited past Recension.

import assert from 'node:assert/strict';
import { assertHolds, editor, history, prefixes, resolved, titled } from '../support.js';

const loaded = {
  'no blank node': '<flora> :title "a" ; :pages 560 .',
  'blank nodes nearby': '<flora> :title "a" ; :by [ :at [ :name "Uppsala" ] ] ; :see <fauna> .',
  'a long list and a loop': '<flora> :title "a" ; :parts (1 2 3 4 5 6 7 [ :ring _:a ]) . _:a :ring [ :ring _:a ] .',
  'statements in the same graph': `<flora> :title "a" ; :by _:author . _:author :name "Linnaeus" .
    <s> a rdf:Statement ; rdf:subject <flora> ; :source [ :page 3 ] . [] a rdf:Statement ; rdf:subject _:author .`,
};
const fauna = '<fauna> :by [ :name "Artedi" ] ; :cites [ a rdf:Statement ; rdf:subject <flora> ] .';

const ring = (...names) =>
  names.map((name, n) => `<flora> :has _:${name} . _:${name} :next _:${names.at(n - 1)} .`).join('');
const statement = (name, about) => `${name} a rdf:Statement ; rdf:subject ${about} .`;
const swap = (
  one,
  other,
) => `DELETE { GRAPH <> { ?a :next ?b . ?c :next ?d } } INSERT { GRAPH <> { ?a :next ?d . ?c :next ?b } }
  WHERE { { SELECT * { GRAPH <> { ?a :next ?b . ?c :next ?d . ${one} ${other} } } LIMIT 1 } }`;
const chain = (name) => `[ :next [ :next [ :next [ :next [ :next [ :next [ :next [ :next "${name}" ] ] ] ] ] ] ] ]`;

/** A record, an update that goes past Recension, and the record afterwards. */
const edits = {
  'a second, equal blank node': [
    '<flora> :copy [ :state "on loan" ] .',
    'INSERT { GRAPH <> { <flora> :copy [ :state "on loan" ] } } WHERE { GRAPH <> { <flora> :copy ?copy } }',
    '<flora> :copy [ :state "on loan" ], [ :state "on loan" ] .',
  ],
  'a ring cut in two': [ring(...'abcdef'), swap('?b :next ?x . ?x :next ?c .', ''), ring(...'abc') + ring(...'def')],
  'two long chains crossed': [
    `<flora> :one ${chain('x')} ; :other ${chain('y')} .`,
    swap('<flora> :one/:next/:next/:next ?a .', '<flora> :other/:next/:next/:next ?c .'),
    `<flora> :one ${chain('y')} ; :other ${chain('x')} .`,
  ],
  'a statement about a blank node': [
    '<flora> :by [ :name "Linnaeus" ] .',
    `INSERT { GRAPH <> { ${statement('<s>', '?by')} } } WHERE { GRAPH <> { <flora> :by ?by } }`,
    `<flora> :by _:a . _:a :name "Linnaeus" . ${statement('<s>', '_:a')}`,
  ],
  'a statement renamed': [
    `<flora> :title "a" . ${statement('<s>', '<flora>')}`,
    [' <>', ' <reification/>']
      .map(
        (graph) =>
          `DELETE { GRAPH${graph} { <s> ?p ?o } } INSERT { GRAPH${graph} { <t> ?p ?o } } WHERE { GRAPH${graph} { <s> ?p ?o } }`,
      )
      .join(';'),
    `<flora> :title "a" . ${statement('<t>', '<flora>')}`,
  ],
};

/** Runs `update` with its relative IRIs resolved, since not every store resolves `<>`. */
const edit = (store, books, update) => store.update(prefixes + update.replace(/<([\w/]*)>/g, `<${books.iri}$1>`));

export function otherMeans(test) {
  for (const [what, [before, update, after]] of Object.entries(edits)) {
    for (const origin of ['written', 'loaded']) {
      test(`sees ${what} in a record that was ${origin}`, async ({ books, flora, store, load }) => {
        if (origin === 'written') await books.create(prefixes + before, editor);
        else await load(resolved(books, prefixes + before), books.iri);
        const old = await books.read(flora);
        await edit(store, books, update);
        const record = await books.read(flora);
        assertHolds(books, record, prefixes + after);
        await assert.rejects(books.update(titled('b'), { ...editor, ifVersion: old.version }), { code: 'conflict' });
        await books.update(titled('b'), { ...editor, ifVersion: record.version });
        assertHolds(books, await books.revisions.read((await books.revisions.list(flora))[1].iri), prefixes + after);
      });
    }
  }

  for (const [what, text] of Object.entries(loaded)) {
    test(`takes over a loaded record with ${what}`, async ({ books, flora, load, triples }) => {
      await load(resolved(books, prefixes + text + fauna), books.iri);
      const record = await books.read(flora);
      assertHolds(books, record, prefixes + text);
      await assert.rejects(books.create(titled('b'), editor), { code: 'exists' });

      const guarded = { ...editor, ifVersion: record.version };
      await books.update(titled('b'), { ...guarded, status: 'staging' });
      await books.update(titled('c'), guarded);
      assert.deepEqual(await history(books), ['a archive', 'b staging', 'c published']);
      const first = (await books.revisions.list(flora)).at(-1);
      assert.equal(first.performer, 'urn:recension:vocab:unknownPerformer');
      assertHolds(books, await books.revisions.read(first.iri), prefixes + text);
      assertHolds(books, await books.read(`${books.iri}fauna`), prefixes + fauna);
      assert.equal((await triples(books.iri)).length, 6);
    });
  }

  test('spares a loaded blank node that another record needs', async ({ books, load }) => {
    const rest = '<fauna> :by _:a . _:a :at [ :name "Uppsala" ] .';
    await load(resolved(books, `${prefixes} <flora> :by _:a . ${rest}`), books.iri);
    await books.update(titled('b'), editor);
    assertHolds(books, await books.read(`${books.iri}fauna`), prefixes + rest);
  });

  test('notices an edit made past it, and keeps that in the history', async ({ books, flora, load }) => {
    const [{ version }] = await books.create(`${prefixes} <flora> :title "a" ; :pages 560 .`, editor);
    await load(resolved(books, `${prefixes} <flora> :pages 1200 .`), books.iri);
    const edited = `${prefixes} <flora> :title "a" ; :pages 560, 1200 .`;
    assertHolds(books, await books.read(flora), edited);
    await assert.rejects(books.update(titled('b'), { ...editor, ifVersion: version }), { code: 'conflict' });

    await books.update(titled('b'), editor);
    assert.deepEqual(await history(books), ['a archive', 'a archive', 'b published']);
    assertHolds(books, await books.revisions.read((await books.revisions.list(flora))[1].iri), edited);
  });
}
