// Reading as of a time where the log alone would mislead: content that has no history, and clocks that are wrong.

import assert from 'node:assert/strict';
import { memoryStore, openDataset } from 'recension';
import { FULL } from '../scale.js';
import { editor, history, prefixes, resolved, titled } from '../support.js';

const year = (number) => Date.UTC(number, 0, 1);
const years = (items) => items.map(({ time }) => time.getUTCFullYear());
const clocked = (store, books) => (number) => openDataset(store, books.iri, { clock: () => year(number) });

/** The literals of `<flora>` at the start of a year, or the code of the error. */
const readIn = (books, number) =>
  books.read(`${books.iri}flora`, { asOf: new Date(year(number)) }).then(
    ({ quads }) =>
      quads
        .map(({ object }) => object.value)
        .sort()
        .join(''),
    ({ code }) => code,
  );

async function assertNowIsLive(books, asOf = new Date()) {
  const read = (options) => books.read(`${books.iri}flora`, options).catch(({ code }) => code);
  assert.deepEqual(await read({ asOf }), await read());
}

/** What the log and the history say after each of some seeded writes, with and without reasons and wrong clocks. */
async function told(store, iri, seed) {
  let state = seed * 7919;
  const below = (bound) => (state = (state * 48271) % 2147483647) % bound;
  const flora = `${iri}flora`;
  const answers = [];
  for (let n = 0; n < 10; n++) {
    const books = openDataset(store, iri, { clock: () => year(seed % 2 && n === 5 ? 2162 : 2000 + n) });
    const options = { ...editor, reason: seed % 3 && below(3) === 0 ? `reason ${n}` : undefined };
    const revisions = await books.revisions.list(flora);
    const status = ['published', 'staging', 'archive'][below(3)];
    if (n === 0) await books.create(titled(n), options);
    else if (n < 3 || below(2)) await books.update(titled(n), { ...options, status });
    else await books.revisions.setStatus(revisions[below(revisions.length)].iri, status, options);
    const items = [...(await books.revisions.log(flora)), ...(await books.revisions.list(flora))];
    answers.push(
      items.map((it) => [it.action, it.status, it.reason, it.rejected, +it.time, Boolean(it.revision)].join()),
    );
  }
  return answers;
}

export function times(test) {
  async function agreesWithMemory({ books, store }) {
    for (let seed = 1; seed <= (FULL ? 12 : 3); seed++) {
      const iri = `${books.iri}seed${seed}/`;
      assert.deepEqual(await told(store, iri, seed), await told(memoryStore(), iri, seed));
    }
  }
  test('gives every field that only some entries have', agreesWithMemory, { remote: true });

  test('counts loaded content as having always been there', async ({ books, flora, store, load }) => {
    await load(resolved(books, titled('a')), books.iri);
    const loaded = await books.read(flora);
    await assertNowIsLive(books);
    assert.deepEqual(await books.read(flora, { asOf: new Date(year(2010)) }), loaded);
    await clocked(store, books)(2020).update(titled('b'), editor);
    assert.deepEqual(await books.read(flora, { asOf: new Date(year(2010)) }), loaded);
    assert.equal(await readIn(books, 2020), 'b');
    await books.delete(flora, { ...editor, hard: true });
    assert.equal(await readIn(books, 2010), 'not-found');
  });

  test('gives an edit or a removal by other means as of now, but not before', async ({ books, flora, store, load }) => {
    await clocked(store, books)(2020).create(titled('a'), editor);
    await load(resolved(books, `${prefixes} <flora> :note "x" .`), books.iri);
    await assertNowIsLive(books);
    await clocked(store, books)(2022).update(titled('b'), { ...editor, status: 'staging' });
    assert.deepEqual(await Promise.all([2019, 2021, 2022].map((n) => readIn(books, n))), ['not-found', 'a', 'ax']);
    await store.update(`DELETE WHERE { GRAPH <${books.iri}> { <${flora}> ?p ?o } }`);
    await assertNowIsLive(books);
  });

  const clocks = {
    'one clock is far ahead': [[2010, 2162, 2012, 2013], [2010, 2162, 2012, 2013], 'aacd'],
    'the first clock is far ahead': [[2162, 2011, 2012, 2013], [2162, 2011, 2012, 2013], 'not-foundbcd'],
    'two clocks are far ahead': [[2010, 2162, 2163, 2013], [2010, 2162, 2163, 2013], 'aaad'],
    'a clock was ahead, of a time that has passed': [[2010, 2020, 2012, 2013], [2010, 2020, 2012, 2013], 'aacd'],
    'one clock is far behind': [[2010, 2012, 1970, 2013], [2010, 2012, 2012, 2013], 'aacd'],
  };
  for (const [what, [readings, dates, titles]] of Object.entries(clocks)) {
    test(`dates the other writes rightly when ${what}`, async ({ books, flora, store }) => {
      const at = clocked(store, books);
      for (const [n, reading] of readings.entries()) {
        await at(reading)[n ? 'update' : 'create'](titled('abcd'[n]), editor);
        await assertNowIsLive(books);
        await assertNowIsLive(books, new Date(Date.now() + 3_600_000));
        await assertNowIsLive(at(2010 + n), new Date(year(2010 + n)));
      }
      assert.deepEqual(await history(books), ['a archive', 'b archive', 'c archive', 'd published']);
      assert.equal((await Promise.all([2010, 2011, 2012, 2013].map((n) => readIn(books, n)))).join(''), titles);
      assert.deepEqual(years(await books.revisions.blame(flora)), [2013]);
      for (const list of ['list', 'log']) {
        assert.deepEqual(years(await books.revisions[list](flora)).reverse(), dates);
        const earlier = await books.revisions[list](flora, { before: new Date(year(2013)) });
        assert.deepEqual(
          years(earlier).reverse(),
          dates.filter((date) => date < 2013),
        );
      }
    });
  }
}
