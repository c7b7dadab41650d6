// Reading as of a time where the log alone would mislead: content that has no history, and clocks that are wrong.

import assert from 'node:assert/strict';
import { openDataset } from 'recension';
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

export function times(test) {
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
