// The past of a whole dataset: undoing a change, tags, and reading or restoring any point.

import assert from 'node:assert/strict';
import {
  actions,
  assertHolds,
  draft,
  editor,
  holding,
  lineOf,
  moderator,
  nameOf,
  prefixes,
  refusal,
  resolved,
  shelf,
  ticking,
} from '../support.js';
import { loadOsfHistory } from '../osf.js';

const book = (title, year) => `${prefixes} <flora> :title [ :text "${title}" ] ; :year "${year}" .`;

/** Asserts that `export`, `records` and `read` agree on what was live at `time`, and gives that. */
async function agreedAt(books, time, names = ['fauna', 'flora', 'herbal']) {
  const absent = (error) => assert.equal(error.code, 'not-found');
  const read = await Promise.all(names.map((name) => books.read(books.iri + name, { asOf: time }).catch(absent)));
  const live = read.filter(Boolean);
  assert.deepEqual(
    await books.records({ asOf: time }),
    live.map(({ iri }) => ({ iri, deleted: false })),
  );
  const exported = await books.export({ at: time });
  assertHolds(
    books,
    exported,
    live.flatMap(({ quads }) => quads),
  );
  return lineOf(exported.quads.filter(({ predicate }) => predicate.value.endsWith('title')));
}

export function reverts(test) {
  test('undoes one change and keeps later edits', async ({ books }) => {
    await books.sync(`${book('a', 1)} <fauna> :title "a" .`, editor);
    const change = await books.sync(`${book('b', 1)} <atlas> :title "b" .`, editor);
    await books.commit({ put: `${book('b', 2)} <herbal> :title "c" .` }, editor);
    const undo = await books.changes.revert(change, { ...moderator, reason: 'wrong' });
    assert.deepEqual(
      [actions(undo), undo.reverts, undo.performer, undo.reason],
      ['deleted atlas, created fauna, updated flora', change.iri, moderator.performer, 'wrong'],
    );
    assertHolds(books, await books.export(), `${book('a', 2)} <fauna> :title "a" . <herbal> :title "c" .`);
    assert.equal(await books.changes.revert(change, moderator), undefined);
    await books.changes.revert(undo, editor);
    assertHolds(books, await books.export(), `${book('b', 2)} <atlas> :title "b" . <herbal> :title "c" .`);
  });

  test('says which records clash with a revert', async (context) => {
    const { books } = context;
    await books.sync(shelf('edited=a gone=a back=a fine=a'), editor);
    const change = await books.sync(shelf('edited=b gone=b new=b fine=b'), editor);
    await books.sync(shelf('edited=c back=c new=c fine=b'), editor);
    const { problems } = await refusal(context, 'conflict', () => books.changes.revert(change, editor));
    assert.deepEqual(problems.map(({ record }) => nameOf(record)).sort(), ['back', 'edited', 'gone', 'new']);
  });

  test('proposes a revert or a restore', async ({ books }) => {
    const first = await books.sync(shelf('flora=a'), editor);
    const second = await books.sync(shelf('fauna=b'), editor);
    const [undo, back] = [await books.changes.revert(second, draft), await books.restore(first, draft)];
    assert.deepEqual([undo.state, back.state, await holding(books)], ['pending', 'pending', 'fauna=b']);
    assert.equal(actions(back), actions(undo));
    assert.equal((await books.changes.approve(undo, moderator)).reverts, second.iri);
    assert.equal(await holding(books), 'flora=a');
  });

  test('refuses to undo or show what is no longer kept', async (context) => {
    const { books, flora } = context;
    const first = await books.sync(shelf('flora=a'), editor);
    const second = await books.sync(shelf('flora=b'), editor);
    await books.revisions.delete((await books.revisions.list(flora))[1].iri);
    await refusal(context, 'not-found', () => books.changes.revert(second, editor));
    await refusal(context, 'not-found', () => books.restore(first, editor));
    await assert.rejects(books.export({ at: first }), { code: 'not-found', message: /flora/ });
    assert.equal(await holding(books, second), 'flora=b');
  });
}

export function points(test) {
  test('reads, compares and restores the dataset at a time, a tag or a change', async (context) => {
    const books = ticking(context);
    const first = await books.sync(shelf('flora=a fauna=a'), editor);
    const proposal = await books.commit({ put: shelf('herbal=p') }, draft);
    const tag = await books.tags.set('1.0', editor);
    const second = await books.sync(shelf('flora=b'), editor);
    const third = await books.changes.approve(proposal, moderator);
    const states = [
      ['', new Date(first.time - 1)],
      ['fauna=a flora=a', first.time, first, first.iri, '1.0', tag.time, new Date(second.time - 1)],
      ['flora=b', second.time, second],
      ['flora=b herbal=p', third.time, proposal.iri, new Date(8.64e15)],
    ];
    for (const [line, time, ...others] of states) {
      assert.equal(await agreedAt(books, time), line);
      for (const point of others) assert.equal(await holding(books, point), line, String(point));
    }
    const sides = ({ removals, additions }) => [removals, additions].map(lineOf);
    assert.deepEqual(sides(await books.diff('1.0')), ['fauna=a flora=a', 'flora=b herbal=p']);
    assert.deepEqual(sides(await books.diff(third, second.time)), ['herbal=p', '']);

    const page = async (options) =>
      (await books.records({ asOf: first.time, ...options })).map(({ iri }) => nameOf(iri));
    assert.deepEqual([await page({ limit: 1 }), await page({ after: `${books.iri}fauna` })], [['fauna'], ['flora']]);
    assert.equal(actions(await books.restore('1.0', editor)), 'created fauna, updated flora, deleted herbal');
    assert.equal(await books.restore(first, editor), undefined);
    assert.deepEqual([await holding(books), await holding(books, third)], ['fauna=a flora=a', 'flora=b herbal=p']);
  });

  test('sets, lists and deletes tags, which are no changes', async (context) => {
    const { books } = context;
    const empty = await books.tags.set('empty', { ...editor, reason: 'start' });
    await books.sync(shelf('flora=a'), editor);
    const full = await books.tags.set('full', moderator);
    assert.deepEqual([empty.name, empty.performer, empty.reason], ['empty', editor.performer, 'start']);
    assert.deepEqual(await books.tags.list(), [full, empty]);
    assert.equal(await holding(books, 'empty'), '');
    await refusal(context, 'exists', () => books.tags.set('empty', editor));
    await books.tags.delete('empty', editor);
    await books.tags.delete('empty', editor);
    assert.deepEqual(await books.tags.list(), [full]);
    await books.tags.set('empty', editor);
    assert.deepEqual([await holding(books, 'empty'), (await books.changes.list()).length], ['flora=a', 1]);
  });

  test('refuses a point that is unknown, and a name that is none', async (context) => {
    const { books } = context;
    const { iri } = await books.sync(shelf('flora=a'), editor);
    for (const point of ['2.0', `${iri}0`]) {
      await refusal(context, 'not-found', () => books.restore(point, editor));
      await assert.rejects(books.export({ at: point }), { code: 'not-found' });
      await assert.rejects(books.diff(iri, point), { code: 'not-found' });
    }
    for (const point of [undefined, null, 1, new Date(NaN)]) {
      await assert.rejects(books.restore(point, editor), { code: 'invalid' });
    }
    for (const name of ['', 'a\nb', iri, 1]) await assert.rejects(books.tags.set(name, editor), { code: 'invalid' });
    await assert.rejects(books.tags.set('x'.repeat(201), editor), { code: 'limit' });
    assert.equal(await holding(books), 'flora=a');
  });

  test('takes a tag as a point, as it takes a change', async ({ books }) => {
    await books.sync(shelf('flora=a'), editor);
    const tag = await books.tags.set('1.0', editor);
    await books.sync(shelf('flora=b'), editor);
    assert.equal(await holding(books, tag), 'flora=a');
  });
}

export function pointsAndOtherMeans(test) {
  test('counts loaded data as having always been there, but not in an earlier tag', async (context) => {
    const books = ticking(context);
    const load = (line) => context.load(resolved(books, shelf(line)), books.iri);
    await load('flora=a');
    const tag = await books.tags.set('1.0', editor);
    await load('fauna=a herbal=a');
    assert.equal(await holding(books, '1.0'), 'flora=a');
    const change = await books.commit({ put: shelf('flora=b fauna=b') }, editor);
    assert.equal(await agreedAt(books, new Date(0)), 'fauna=a flora=a herbal=a');
    assert.equal(await agreedAt(books, change.time), 'fauna=b flora=b herbal=a');
    await books.update(shelf('herbal=b'), { ...editor, revision: false });
    assert.equal(await holding(books, tag.name), 'flora=a');
  });

  test('has an outside edit in each tag that was set after it', async ({ books, load }) => {
    await books.sync(shelf('flora=a'), editor);
    await books.tags.set('before', editor);
    await load(resolved(books, shelf('flora=x')), books.iri);
    assert.equal(lineOf((await books.diff('before')).additions), 'flora=x');
    await books.tags.set('after', editor);
    assert.equal(actions(await books.restore('before', editor)), 'updated flora');
    assert.deepEqual([await holding(books), await holding(books, 'after')], ['flora=a', 'flora=a flora=x']);
  });

  test('keeps what a tag names through an update without a revision', async ({ books }) => {
    await books.sync(shelf('flora=a'), editor);
    await books.tags.set('1.0', editor);
    await books.update(shelf('flora=b'), { ...editor, revision: false });
    await books.tags.set('2.0', editor);
    await books.update(shelf('flora=c'), { ...editor, revision: false });
    assert.deepEqual([await holding(books, '1.0'), await holding(books, '2.0')], ['flora=a', 'flora=b']);
  });

  test("finds points in OSF's history", async (context) => {
    const books = ticking(context);
    await loadOsfHistory(context);
    const story = async () => {
      const seconds = [-1, 1, 101, 201, 301].map((it) => new Date((1400000000 + it) * 1000));
      return (await Promise.all(seconds.map((time) => agreedAt(books, time)))).join();
    };
    assert.equal(await story(), ',flora=a,flora=b,flora=c,flora=c');
    const first = await books.commit({ put: shelf('fauna=a') }, editor);
    await books.tags.set('1.0', editor);
    const second = await books.sync(shelf('flora=e'), editor);
    assert.equal(await story(), ',flora=a,flora=b,flora=c,flora=c');
    await books.changes.revert(second, editor);
    for (const point of [first, '1.0']) assert.equal((await books.diff(point)).toString(), '');
    await books.restore(new Date(1400000101000), editor);
    assert.equal(await agreedAt(books, new Date()), 'flora=b');
  });

  test("keeps a record of OSF's in a tag through an outside edit", async (context) => {
    const { books, load } = context;
    await books.tags.set('empty', editor);
    await loadOsfHistory(context);
    const live = await holding(books);
    await books.tags.set('1.0', editor);
    await load(resolved(books, shelf('flora=x')), books.iri);
    await books.update(shelf('flora=y'), editor);
    assert.deepEqual([await holding(books, 'empty'), await holding(books, '1.0')], ['', live]);
  });
}
