// What a hard delete leaves of a record in changes, proposals, comments and tags: nothing.

import assert from 'node:assert/strict';
import { actions, draft, editor, holding, moderator, prefixes, refusal, shelf } from '../support.js';

const hard = { ...editor, hard: true };

/** The quads in any graph of the store that have `word` in them. */
const mentions = (store, word) =>
  store.select(`SELECT * { GRAPH ?g { ?s ?p ?o }
    FILTER (STRSTARTS(STR(?g), "urn:recension:") || STRSTARTS(STR(?g), "https://example.org/"))
    FILTER (CONTAINS(STR(?s), "${word}") || CONTAINS(STR(?o), "${word}")) }`);

export function erasure(test) {
  test('erases the content, the IRI and what people said of a record', async (context) => {
    const { books, store } = context;
    const record = `${books.iri}private`;
    const doc = (n) => `${prefixes} <private> :title "private${n}" ; :by [ :name "private" ] .`;
    const said = (options) => ({ ...options, reason: 'a private reason' });
    const discussed = async (writing) => {
      const change = await writing;
      await books.changes.comment(change, 'a private comment', moderator);
      return change;
    };
    const first = await discussed(books.sync(`${doc(1)} <flora> :title "a" .`, editor));
    await books.tags.set('1.0', editor);
    await books.changes.revert(await discussed(books.commit({ put: doc(2) }, said(editor))), said(editor));
    await books.changes.approve(await discussed(books.commit({ put: doc(3) }, said(draft))), said(moderator));
    await books.changes.reject(await discussed(books.commit({ remove: [record] }, said(draft))), said(moderator));
    const alone = await discussed(books.commit({ put: doc(4) }, said(draft)));
    await books.changes.amend(alone, { put: doc(5) }, said(editor));
    const shared = await discussed(books.commit({ put: shelf('flora=b') }, draft));
    await books.changes.amend(shared, { put: doc(6) }, said(editor));
    const spared = await discussed(books.commit({ put: shelf('fauna=b'), remove: [record] }, draft));
    await books.changes.amend(spared, { put: doc(3) }, said(editor));
    assert.ok((await mentions(store, 'private')).length > 50);

    await books.delete(record, hard);
    assert.deepEqual(await mentions(store, 'private'), []);
    assert.deepEqual([await holding(books, '1.0'), await holding(books, first)], ['flora=a', 'flora=a']);
    assert.deepEqual((await books.changes.list({ state: 'pending' })).map(actions), ['created fauna', 'updated flora']);
    const [erasing] = await books.changes.list({ limit: 1 });
    assert.deepEqual([erasing.records, erasing.erased.length], [[], 1]);
    await refusal(context, 'invalid', () => books.changes.revert(erasing, editor));
    await books.changes.approve(shared, moderator);
    assert.equal(await holding(books), 'flora=b');
  });

  test('erases a record that was only proposed', async ({ books, store }) => {
    const proposal = await books.commit({ put: shelf('rumour=rumour') }, { ...draft, reason: 'a rumour' });
    await books.changes.reject(proposal, { ...moderator, reason: 'only a rumour' });
    await books.delete(`${books.iri}rumour`, hard);
    assert.deepEqual(await mentions(store, 'rumour'), []);
  });

  test('erases the reason of a change once all its records are erased', async ({ books, store }) => {
    await books.sync(shelf('flora=gossip fauna=gossip'), { ...editor, reason: 'gossip' });
    for (const name of ['flora', 'fauna']) await books.delete(books.iri + name, hard);
    assert.deepEqual(await mentions(store, 'gossip'), []);
  });

  test('leaves the rest of a change that had other records', async ({ books, store, flora }) => {
    await books.sync(shelf('flora=a fauna=a'), editor);
    const change = await books.sync(shelf('flora=hearsay fauna=b'), { ...editor, reason: 'the spring release' });
    await books.delete(flora, hard);
    assert.deepEqual(await mentions(store, 'hearsay'), []);
    assert.equal((await books.changes.get(change)).reason, 'the spring release');
    assert.equal(actions(await books.changes.revert(change, editor)), 'updated fauna');
  });
}
