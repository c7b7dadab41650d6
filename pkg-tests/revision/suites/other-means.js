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

export function otherMeans(test) {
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
