// What an application is asked and told during each write: validate, beforeWrite, the index, progress and signals.

import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { openDataset } from 'recension';
import { actions, draft, editor, holding, lineOf, moderator, nameOf, refusal, shelf } from '../support.js';

/** Leaves `fauna=a flora=b` live, and gives each write that publishes from there with what it puts and removes. */
async function publications(books) {
  const [flora, fauna] = [`${books.iri}flora`, `${books.iri}fauna`];
  const first = await books.sync(shelf('flora=a fauna=a'), editor);
  const second = await books.commit({ put: shelf('flora=b') }, editor);
  const proposal = await books.commit({ put: shelf('atlas=c'), remove: [fauna] }, draft);
  const [published, old] = await books.revisions.list(flora);
  return [
    ['atlas=c', '', (it, options) => it.create(shelf('atlas=c'), options)],
    ['flora=c', '', (it, options) => it.update(shelf('flora=c'), options)],
    ['flora=c', '', (it, options) => it.update(shelf('flora=c'), { ...options, revision: false })],
    ['', 'flora', (it, options) => it.delete(flora, options)],
    ['', 'flora', (it, options) => it.delete(flora, { ...options, hard: true })],
    ['flora=a', '', (it, options) => it.revisions.publish(old.iri, options)],
    ['', 'flora', (it, options) => it.revisions.setStatus(published.iri, 'archive', options)],
    ['flora=c', 'fauna', (it, options) => it.commit({ put: shelf('flora=c'), remove: [fauna] }, options)],
    ['atlas=c', 'fauna', (it, options) => it.sync(shelf('flora=b atlas=c'), options)],
    ['plants=b', 'flora', (it, options) => it.rename(flora, `${books.iri}plants`, options)],
    ['flora=a', '', (it, options) => it.restore(first, options)],
    ['flora=a', '', (it, options) => it.changes.revert(second, options)],
    ['atlas=c', 'fauna', (it, options) => it.changes.approve(proposal, options)],
  ];
}

const many = (count, title) => shelf(Array.from({ length: count }, (_, n) => `r${n}=${title}`).join(' '));

export function validation(test) {
  test('asks validate before any call makes anything live', async (context) => {
    const { books, store, flora } = context;
    let asked;
    const problems = [{ record: flora, message: 'it has no author' }];
    const strict = openDataset(store, books.iri, { validate: async (edit) => ((asked = edit), problems) });
    for (const [put, remove, write] of await publications(books)) {
      const error = await refusal(context, 'invalid', () => write(strict, editor));
      assert.deepEqual(
        [lineOf(asked.put), asked.remove.map(nameOf).join(), error.problems],
        [put, remove, problems],
        `${write}`,
      );
      assert.match(error.message, /no author/);
    }
    const proposal = await strict.sync(shelf('flora=x'), draft);
    await strict.changes.amend(proposal, { put: shelf('flora=y') }, editor);
    await strict.changes.reject(proposal, moderator);
    await strict.update(shelf('flora=x'), { ...editor, status: 'staging' });
    await strict.tags.set('1.0', editor);
  });

  test('validates what a merge comes to, and passes on what validate throws', async (context) => {
    const { books, store } = context;
    await books.sync(shelf('flora=a'), editor);
    const proposal = await books.sync(`${shelf('flora=a')} <flora> :year "1" .`, draft);
    await books.sync(shelf('flora=b'), editor);
    const approve = (validate) =>
      openDataset(store, books.iri, { validate }).changes.approve(proposal, { ...moderator, merge: true });
    const own = Object.assign(new Error('the shapes are missing'), { code: 'own' });
    assert.equal(await refusal(context, 'own', () => approve(() => Promise.reject(own))), own);
    await refusal(context, 'invalid', () => approve(() => false));
    const seen = [];
    await approve(({ put }) => (seen.push(lineOf(put)), []));
    assert.deepEqual(seen, ['flora=1 flora=b']);
  });

  test('shows beforeWrite the records of each write, and lets it refuse', async (context) => {
    const { books } = context;
    const refuse = (write) => Promise.reject(Object.assign(new Error('forbidden'), { code: 'own', write }));
    const shown = async (write) =>
      (await refusal(context, 'own', () => write({ ...editor, beforeWrite: refuse }))).write;
    for (const [put, remove, write] of await publications(books)) {
      const { records } = await shown((options) => write(books, options));
      const names = (isGone) =>
        records.filter((it) => (it.action === 'deleted') === isGone).map((it) => nameOf(it.iri));
      assert.deepEqual([names(false).join(), names(true).join()], [put.split('=')[0], remove], `${write}`);
    }
    const [{ iri }] = await books.changes.list({ state: 'pending' });
    await books.changes.amend(iri, { put: shelf('atlas=d') }, moderator);
    const proposal = { iri, ...editor, authors: [editor.performer, moderator.performer] };
    for (const decide of ['approve', 'reject']) {
      const write = await shown((options) => books.changes[decide](iri, options));
      assert.deepEqual([write.proposal, write.records.length], [proposal, 2]);
    }
    assert.equal(
      actions(await shown((options) => books.changes.amend(iri, { put: shelf('flora=d') }, options))),
      'updated flora',
    );
  });
}

export function indexedChanges(test) {
  test('keeps the search index in step with each kind of change', async ({ store, books: { iri }, flora }) => {
    const entries = new Map();
    let isDown = false;
    const index = {
      put: (records) => (isDown ? assert.fail('down') : records.forEach((it) => entries.set(it.iri, it.quads))),
      remove: (iris) => iris.forEach((it) => entries.delete(it)),
    };
    const books = openDataset(store, iri, { index });
    const leaves = async (line, writing) => {
      const change = await writing;
      assert.equal(lineOf([...entries.values()].flat()), line);
      return change;
    };
    const first = await leaves('fauna=a flora=a', books.sync(shelf('flora=a fauna=a'), editor));
    const proposal = await leaves('fauna=a flora=a', books.sync(shelf('flora=b'), draft));
    await leaves('flora=b', books.changes.approve(proposal, moderator));
    const renaming = await leaves('plants=b', books.rename(flora, `${iri}plants`, editor));
    await leaves('flora=b', books.changes.revert(renaming, editor));
    await leaves('atlas=c', books.commit({ put: shelf('atlas=c'), remove: [flora] }, editor));
    await leaves('fauna=a flora=a', books.restore(first, editor));
    await leaves('fauna=a flora=a', books.sync(shelf('flora=d'), { ...editor, mode: 'triplestore' }));
    isDown = true;
    const error = await books.sync(shelf('flora=e'), editor).catch((error) => error);
    assert.deepEqual([error.code, await holding(books, error.change)], ['endpoint', 'flora=e']);
  });
}

export function signals(test) {
  test('reports the progress of a long write', async ({ books }) => {
    const reports = [];
    await books.sync(many(150, 'a'), { ...editor, onProgress: (progress) => reports.push(progress) });
    assert.deepEqual(reports.at(-1), { phase: 'commit', done: 1, total: 1 });
    assert.deepEqual(
      reports.filter(({ done, total }) => !(done >= 0 && done <= total)),
      [],
    );
    assert.equal(reports[0].phase, 'read');
  });

  test('writes nothing and leaves no claim, at whichever report it is aborted', async (context) => {
    const { books, store } = context;
    await books.sync(shelf('flora=a'), editor);
    const staged = () =>
      store.select('SELECT DISTINCT ?g { GRAPH ?g { ?s ?p ?o } FILTER STRSTARTS(STR(?g), "urn:recension:write:") }');
    const leftovers = (await staged()).length;
    const reason = Object.assign(new Error('enough'), { code: 'own' });
    const phases = new Set();
    for (let at = 0, isDone = false; !isDone; at++) {
      const controller = new AbortController();
      let count = 0;
      const onProgress = ({ phase, done }) => {
        if (count++ < at) return;
        phases.add(phase);
        isDone = phase === 'commit' && done === 0;
        controller.abort(reason);
      };
      await assert.rejects(books.sync(many(80, 'a'), { ...editor, signal: controller.signal, onProgress }), reason);
      // A write that is slow to withdraw goes on doing so after the call has ended.
      for (let n = 0; n < 50 && (await books.claims.list()).length > 0; n++) await sleep(100);
      assert.deepEqual([await holding(books), await books.claims.list()], ['flora=a', []]);
    }
    assert.ok(phases.has('read') && phases.has('commit'));
    assert.equal((await staged()).length, leftovers);
  });

  test('takes a signal in each call', async ({ books, flora }) => {
    const reason = new Error('enough');
    const signal = AbortSignal.abort(reason);
    const writes = (await publications(books)).map(([, , write]) =>
      write(books, { ...editor, signal }).catch((it) => it),
    );
    const [proposal, change] = await books.changes.list();
    const calls = [
      books.export({ signal }),
      books.diff(change, undefined, { signal }),
      books.records({ asOf: new Date(), signal }),
      books.changes.list({ signal }),
      books.changes.get(change, { signal }),
      books.changes.diff(change, { signal }),
      books.changes.amend(proposal, { remove: [flora] }, { ...editor, signal }),
      books.changes.reject(proposal, { ...editor, signal }),
      books.changes.comment(proposal, 'Why?', { ...editor, signal }),
      books.tags.set('1.0', { ...editor, signal }),
      books.tags.list({ signal }),
      books.tags.delete('1.0', { ...editor, signal }),
      books.claims.list({ signal }),
      books.claims.clear({ signal }),
    ];
    for (const error of await Promise.all([...writes, ...calls.map((call) => call.catch((it) => it))]))
      assert.equal(error, reason);
    assert.deepEqual(
      [await holding(books), await books.tags.list(), await books.claims.list()],
      ['fauna=a flora=b', [], []],
    );
  });

  test('lists the claim of a write that is under way, which starts again if that is cleared', async ({ books }) => {
    const seen = [];
    async function beforeWrite() {
      if (seen.length > 0) return;
      seen.push(await books.claims.list(), await books.claims.clear());
      seen.push(await books.claims.clear({ idleMs: 0 }), await books.claims.list());
    }
    await books.sync(shelf('flora=a'), { ...editor, beforeWrite });
    assert.deepEqual(
      seen.map((claims) => claims.map(({ state }) => state).join()),
      ['staging', '', 'staging', ''],
    );
    assert.deepEqual([await holding(books), (await books.changes.list()).length], ['flora=a', 1]);
  });
}
