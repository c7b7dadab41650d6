// Writers that do not know of each other, and clocks that cannot be trusted.

import assert from 'node:assert/strict';
import { openDataset } from 'recension';
import { ROUNDS } from '../scale.js';
import { assertHolds, editor, history, prefixes, titled } from '../support.js';

const WRITERS = 16;
const slow = { slow: true };

/** Has each writer call `write` at once, on a dataset and a connection of its own. */
const together = ({ books, connect }, write) =>
  Promise.allSettled(Array.from({ length: WRITERS }, (_, n) => write(openDataset(connect(), books.iri), n)));

/** The number of the one writer that did not fail with `code`. */
function onlyWinner(outcomes, code) {
  const failures = outcomes.flatMap(({ reason }) => (reason ? [reason.code === code ? code : reason] : []));
  assert.deepEqual(failures, Array(WRITERS - 1).fill(code));
  return outcomes.findIndex(({ status }) => status === 'fulfilled');
}

const failures = (outcomes) => outcomes.map(({ reason }) => reason).filter(Boolean);

export function races(test) {
  async function guarded({ books, flora, connect }) {
    let [{ version }] = await books.create(titled('a'), editor);
    const winners = ['a'];
    for (let round = 0; round < ROUNDS; round++) {
      const write = (own, n) => own.update(titled(`${round}.${n}`), { ...editor, ifVersion: version });
      winners.push(`${round}.${onlyWinner(await together({ books, connect }, write), 'conflict')}`);
      const record = await books.read(flora);
      assertHolds(books, record, titled(winners.at(-1)));
      version = record.version;
    }
    const expected = winners.map((title, at) => `${title} ${at === ROUNDS ? 'published' : 'archive'}`);
    assert.deepEqual(await history(books), expected);
  }

  async function identical({ books, flora, connect }) {
    const [{ version }] = await books.create(titled('a'), editor);
    const write = (own) => own.update(titled('b'), { ...editor, ifVersion: version });
    onlyWinner(await together({ books, connect }, write), 'conflict');
    assert.equal((await books.revisions.list(flora)).length, 2);
  }

  async function creators({ books, flora, connect }) {
    const outcomes = await together({ books, connect }, (own, n) => own.create(titled(n), editor));
    assertHolds(books, await books.read(flora), titled(onlyWinner(outcomes, 'exists')));
  }

  async function unguarded({ books, flora, connect }) {
    const both = (n) => [titled(n), `${prefixes} <fauna> :title "${n}" .`];
    await books.create(both('a').join(''), editor);
    const write = (own, n) => own.update((n % 2 ? both(n) : both(n).reverse()).join(''), editor);
    assert.deepEqual(failures(await together({ books, connect }, write)), []);

    const revisions = await history(books);
    const titles = revisions.map((line) => line.split(' ')[0]);
    assert.equal(new Set(titles).size, WRITERS + 1);
    assert.deepEqual(
      revisions,
      titles.map((title, at) => `${title} ${at === WRITERS ? 'published' : 'archive'}`),
    );
    assertHolds(books, await books.read(flora), titled(titles.at(-1)));
    const fauna = (await books.revisions.list(`${books.iri}fauna`)).reverse();
    for (const [at, title] of titles.entries()) {
      assertHolds(books, await books.revisions.read(fauna[at].iri), both(title)[1]);
    }
  }

  async function watched({ books, flora }) {
    const edition = (n) => `${prefixes} <flora> :title "${n}" ; :by [ :name "${n}" ] ; :parts (${n} ${n} ${n}) .`;
    const [first] = await books.create(edition(0), editor);
    const editions = new Map([[first.version, 0]]);
    const seen = [];
    let isWriting = true;
    const write = async () => {
      for (let n = 1; n <= 3 * ROUNDS; n++) editions.set((await books.update(edition(n), editor))[0].version, n);
    };
    const read = async () => {
      // In memory a read never waits, so the writer has to be given its turn.
      while (isWriting) seen.push(await books.read(flora).finally(() => new Promise(setImmediate)));
    };
    await Promise.all([write().finally(() => (isWriting = false)), read()]);
    for (const record of seen) {
      assert.ok(editions.has(record.version), 'a reader saw a version that no writer made');
      assertHolds(books, record, edition(editions.get(record.version)));
    }
  }

  test('lets exactly one of the writers with the same version win', guarded, slow);
  test('lets exactly one win even if they all write the same', identical, slow);
  test('lets exactly one of several writers create a record', creators, slow);
  test('puts every writer without a version in the history, in one order for all records', unguarded, slow);
  test('never shows a reader half of a write', watched, slow);
}

export function clocks(test) {
  const times = { 'stands still': [5e11, 5e11, 5e11, 5e11], 'runs backwards': [1.8e12, 1.7e12, 0, -1e9] };
  for (const [what, readings] of Object.entries(times)) {
    test(`keeps the order of a history when the clock ${what}`, async ({ books, flora, store }) => {
      const at = (n) => openDataset(store, books.iri, { clock: () => readings[n] });
      await at(0).create(titled('a'), editor);
      await at(1).update(titled('b'), editor);
      await at(2).update(titled('c'), { ...editor, status: 'staging' });
      await at(3).update(titled('d'), editor);
      assert.deepEqual(await history(books), ['a archive', 'b archive', 'c staging', 'd published']);

      const all = await books.revisions.list(flora);
      for (const [n, revision] of all.entries()) {
        assert.deepEqual(await books.revisions.list(flora, { limit: 1, before: revision }), all.slice(n + 1, n + 2));
      }
    });
  }
}
