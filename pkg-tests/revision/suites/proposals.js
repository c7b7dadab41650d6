// Changes that wait for a moderator, and how the calls on single revisions meet them.

import assert from 'node:assert/strict';
import {
  actions,
  assertHolds,
  draft,
  editor,
  history,
  holding,
  moderator,
  nameOf,
  prefixes,
  refusal,
  shelf,
} from '../support.js';

const helper = { performer: 'https://example.org/users/assistant' };
const staged = { ...editor, status: 'staging' };
const book = (title, year) => `${prefixes} <flora> :title "${title}" ; :year "${year}" .`;
const named = ({ problems }) => problems.map(({ record }) => nameOf(record));
const pending = async (books) => (await books.changes.list({ state: 'pending' })).map(actions);

/** A proposal with a creation, a deletion and an edit. */
async function propose(books) {
  await books.create(shelf('flora=a fauna=a'), editor);
  return books.commit({ put: shelf('flora=b atlas=b'), remove: [`${books.iri}fauna`] }, { ...draft, reason: 'why' });
}
const ALL = 'created atlas, deleted fauna, updated flora';

export function proposals(test) {
  test('reviews a change with the labels and the links of other records', async ({ books }) => {
    const label = '<http://www.w3.org/2000/01/rdf-schema#label>';
    const put = `${prefixes} <p1> ${label} "Linnaeus" ; :born "1707" . <flora> ${label} "Flora" ; :by <p1> .`;
    await books.commit({ put }, editor);
    const linking = await books.changes.review(await books.commit({ put: `${prefixes} <fauna> :by <p1> .` }, editor));
    assert.deepEqual([linking.entities[0].changes[0].after, linking.warnings], ['Linnaeus', []]);

    const renaming = await books.changes.review(await books.rename(`${books.iri}p1`, `${books.iri}p2`, editor));
    assert.deepEqual([renaming.summary, renaming.warnings], [{ added: 0, removed: 0, changed: 0, renamed: 1 }, []]);

    const removing = await books.changes.review(await books.commit({ remove: [`${books.iri}p2`] }, draft));
    assert.deepEqual(removing.summary, { added: 0, removed: 1, changed: 0, renamed: 0 });
    assert.match(removing.warnings[0].message, /^Linnaeus .* was removed, but .*fauna> and Flora still link to it/);
  });

  test('publishes a proposal whole once it is approved', async ({ books, flora }) => {
    const proposal = await propose(books);
    assert.deepEqual([proposal.state, actions(proposal)], ['pending', ALL]);
    assert.deepEqual(await books.changes.list({ state: 'pending' }), [proposal]);
    assert.equal(await holding(books), 'fauna=a flora=a');
    assert.equal((await books.records({ includeDeleted: true })).length, 2);
    const proposed = (await books.changes.diff(proposal)).toString();

    const change = await books.changes.approve(proposal.iri, { ...moderator, reason: 'fine' });
    assert.deepEqual(
      [change.iri, change.state, change.performer, change.reason, change.decision, change.proposedAt, actions(change)],
      [proposal.iri, 'published', editor.performer, 'why', { ...moderator, reason: 'fine' }, proposal.time, ALL],
    );
    assert.deepEqual(await books.changes.list({ limit: 1 }), [change]);
    assert.equal((await books.changes.diff(change)).toString(), proposed);
    assert.equal(await holding(books), 'atlas=b flora=b');
    assert.deepEqual([await pending(books), await books.revisions.pending()], [[], []]);

    for (const record of [flora, `${books.iri}atlas`]) {
      const [{ performer, publishedBy, reason }] = await books.revisions.blame(record);
      assert.deepEqual([performer, publishedBy, reason], [editor.performer, moderator.performer, 'why']);
      const [entry] = await books.revisions.log(record);
      assert.deepEqual([entry.action, entry.performer, entry.reason], ['published', moderator.performer, 'fine']);
    }
  });

  test('leaves no record behind a proposal that is rejected', async (context) => {
    const { books } = context;
    const proposal = await propose(books);
    const change = await books.changes.reject(proposal, { ...moderator, reason: 'no' });
    assert.deepEqual(
      [change.state, change.decision, actions(change)],
      ['rejected', { ...moderator, reason: 'no' }, ALL],
    );
    assert.deepEqual(await books.changes.list({ state: 'rejected' }), [change]);
    assert.deepEqual([await holding(books), await books.revisions.pending()], ['fauna=a flora=a', []]);
    assert.equal((await books.records({ includeDeleted: true })).length, 2);
    assert.equal((await books.changes.diff(change)).additions.length, 2);

    await refusal(context, 'conflict', () => books.changes.approve(change, moderator));
    await refusal(context, 'conflict', () => books.changes.reject(change, moderator));
    await refusal(context, 'conflict', () => books.changes.amend(change, { put: shelf('flora=c') }, editor));
    await refusal(context, 'invalid', () => books.changes.revert(change, editor));
    await refusal(context, 'invalid', () => books.restore(change, editor));
    await refusal(context, 'not-found', () => books.update(shelf('atlas=c'), editor));
    await books.create(shelf('atlas=c'), editor);
    assert.equal(await holding(books), 'atlas=c fauna=a flora=a');
  });

  test('amends a proposal record by record, and credits each author', async (context) => {
    const { books, flora } = context;
    const proposal = await propose(books);
    const { version } = await books.changes.get(proposal);
    const edits = { put: shelf('flora=c fauna=a herbal=c'), remove: [`${books.iri}atlas`] };
    const amended = await books.changes.amend(proposal, edits, helper);
    assert.deepEqual(
      [amended.iri, amended.state, actions(amended)],
      [proposal.iri, 'pending', 'updated flora, created herbal'],
    );
    assert.deepEqual(await books.changes.amend(proposal, edits, moderator), amended);
    assert.deepEqual(await books.changes.list({ state: 'pending' }), [amended]);
    assert.equal((await books.revisions.pending()).length, 2);

    const emptying = { put: shelf('flora=a'), remove: [`${books.iri}herbal`] };
    await refusal(context, 'invalid', () => books.changes.amend(proposal, emptying, editor));
    await refusal(context, 'conflict', () => books.changes.approve(proposal, { ...moderator, ifVersion: version }));
    const details = await books.changes.get(proposal);
    assert.deepEqual(details.authors, [editor.performer, helper.performer]);
    await books.changes.approve(proposal, { ...moderator, ifVersion: details.version });
    assert.equal(await holding(books), 'fauna=a flora=c herbal=c');
    assert.equal((await books.revisions.blame(flora))[0].performer, helper.performer);
  });

  test('keeps comments in order, whatever becomes of the change', async (context) => {
    const { books } = context;
    const proposal = await propose(books);
    const { version } = await books.changes.get(proposal);
    const first = await books.changes.comment(proposal, 'Why?', moderator);
    await books.changes.approve(proposal, { ...moderator, ifVersion: version });
    const comments = [first];
    for (let n = 0; n < 2; n++) comments.push(await books.changes.comment(proposal, 'Thanks', editor));
    assert.deepEqual((await books.changes.get(proposal)).comments, comments);
    assert.equal((await books.changes.list()).length, 2);
    await refusal(context, 'invalid', () => books.changes.comment(proposal, ' \n', editor));
    await refusal(context, 'limit', () => books.changes.comment(proposal, 'x'.repeat(70_000), editor));
    await refusal(context, 'not-found', () => books.changes.comment(first.iri, 'On a comment', editor));
  });
}

export function staleProposals(test) {
  test('merges a stale proposal only when asked to', async (context) => {
    const { books, flora } = context;
    await books.create(book('a', 1), editor);
    const proposal = await books.commit({ put: book('b', 1) + '<atlas> :title "b" .' }, draft);
    await books.update(book('a', 2), helper);
    assert.deepEqual((await books.changes.get(proposal)).stale, [flora]);
    assert.deepEqual(named(await refusal(context, 'conflict', () => books.changes.approve(proposal, moderator))), [
      'flora',
    ]);

    const change = await books.changes.approve(proposal, { ...moderator, merge: true });
    assert.equal(await holding(books), 'atlas=b flora=2 flora=b');
    const blamed = (await books.revisions.blame(flora)).map((it) => [it.quad.object.value, it.performer]);
    assert.deepEqual(Object.fromEntries(blamed), { b: editor.performer, 2: helper.performer });
    assert.equal((await books.revisions.log(flora))[0].performer, moderator.performer);
    assert.deepEqual(await books.revisions.pending(), []);
    assert.deepEqual(
      (await books.revisions.list(flora)).filter(({ rejected }) => rejected),
      [],
    );
    await books.changes.revert(change, editor);
    assertHolds(books, await books.export(), book('a', 2));
  });

  test('names each record that clashes, and merges none', async (context) => {
    const { books } = context;
    const proposal = await propose(books);
    await books.commit({ put: shelf('flora=x fauna=x atlas=x') }, helper);
    const error = await refusal(context, 'conflict', () =>
      books.changes.approve(proposal, { ...moderator, merge: true }),
    );
    assert.deepEqual(named(error).sort(), ['atlas', 'fauna', 'flora']);
    assert.match(error.message, /flora/);
  });

  test('merges a proposal that others have carried out already', async ({ books }) => {
    const proposal = await propose(books);
    await books.sync(shelf('flora=b atlas=b'), helper);
    assert.equal((await books.changes.approve(proposal, { ...moderator, merge: true })).state, 'published');
    assert.deepEqual([await holding(books), await books.revisions.pending()], ['atlas=b flora=b', []]);
  });

  test('stays stale through an amendment that does not name the version', async ({ books, flora }) => {
    const proposal = await propose(books);
    const [{ version }] = await books.update(shelf('flora=x'), helper);
    await books.changes.amend(proposal, { put: shelf('flora=y') }, editor);
    assert.deepEqual((await books.changes.get(proposal)).stale, [flora]);
    await books.changes.amend(proposal, { put: shelf('flora=y') }, { ...editor, ifVersion: version });
    await books.changes.approve(proposal, moderator);
    assert.equal(await holding(books), 'atlas=b flora=y');
  });

  test('lets only one of two proposals create a record', async (context) => {
    const { books } = context;
    const one = await books.commit({ put: shelf('flora=a') }, draft);
    const other = await books.commit({ put: shelf('flora=b') }, draft);
    await books.changes.approve(one, moderator);
    await refusal(context, 'conflict', () => books.changes.approve(other, moderator));
    await books.changes.reject(other, moderator);
    assert.deepEqual(await history(books), ['a published', 'b archive']);
  });
}

export function draftsAsProposals(test) {
  test("decides the proposal of an update with its draft's status, and the other way round", async ({ books }) => {
    await books.create(shelf('flora=a'), editor);
    const drafts = [];
    for (const title of 'bcde') drafts.push((await books.update(shelf(`flora=${title}`), staged))[0].revision);
    const [e, d] = await books.changes.list({ state: 'pending' });
    await books.changes.approve(e, moderator);
    await books.changes.reject(d, moderator);
    await books.revisions.setStatus(drafts[1], 'experimental', moderator);
    assert.equal((await pending(books)).length, 2);
    await books.revisions.setStatus(drafts[1], 'archive', moderator);
    await books.revisions.publish(drafts[0], moderator);
    assert.deepEqual(await history(books), ['a archive', 'b published', 'c archive', 'd archive', 'e archive']);
    const decided = (await books.changes.list({ performer: editor.performer })).filter((it) => it.decision);
    assert.deepEqual(
      decided.map(({ state }) => state),
      ['published', 'rejected', 'rejected', 'published'],
    );
    assert.deepEqual(await pending(books), []);
  });

  test('lets the drafts of one update be published one by one', async ({ books }) => {
    await books.create(shelf('flora=a fauna=a'), editor);
    const [flora, fauna] = await books.update(shelf('flora=b fauna=b'), staged);
    await books.revisions.publish(flora.revision, moderator);
    assert.deepEqual([await holding(books), await pending(books)], ['fauna=a flora=b', ['updated fauna']]);
    await books.revisions.publish(fauna.revision, moderator);
    assert.deepEqual([await holding(books), await pending(books)], ['fauna=b flora=b', []]);
  });

  test('does not let a proposal be decided in part', async (context) => {
    const { books } = context;
    const proposal = await propose(books);
    const { version } = await books.changes.get(proposal);
    const { revision } = proposal.records[2];
    await refusal(context, 'invalid', () => books.revisions.publish(revision, moderator));
    await refusal(context, 'invalid', () => books.revisions.setStatus(revision, 'archive', moderator));
    await books.delete(proposal.records[2].iri, { ...editor, hard: true });
    assert.deepEqual(await pending(books), ['created atlas, deleted fauna']);
    await refusal(context, 'conflict', () => books.changes.approve(proposal, { ...moderator, ifVersion: version }));
  });

  test('closes a proposal whose only draft is deleted', async (context) => {
    const { books } = context;
    const proposal = await books.commit({ put: shelf('flora=a') }, draft);
    await books.revisions.delete(proposal.records[0].revision);
    assert.deepEqual([await pending(books), (await books.changes.get(proposal)).state], [[], 'rejected']);
    await refusal(context, 'conflict', () => books.changes.approve(proposal, moderator));
  });

  test('counts a proposed record as deleted only once it has been live', async ({ books, flora }) => {
    const proposal = await books.commit({ put: shelf('flora=a') }, draft);
    await books.revisions.publish(proposal.records[0].revision, moderator);
    await books.delete(flora, editor);
    assert.deepEqual(await books.records({ includeDeleted: true }), [{ iri: flora, deleted: true }]);
  });
}
