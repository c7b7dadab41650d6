// Listing changes: pages, filters, the feed, and people's own words.

import assert from 'node:assert/strict';
import { openDataset } from 'recension';
import { draft, editor, holding, moderator, shelf } from '../support.js';

const reasons = (changes) => changes.map(({ reason }) => reason).join('');

export function changeLists(test) {
  test('pages and filters the changes', async ({ books, store }) => {
    const write = (reason, options) => books.commit({ put: shelf(`${reason}=x`) }, { ...options, reason });
    const a = await write('a', editor);
    const [b, c] = [await write('b', draft), await write('c', draft), await write('d', draft)];
    await books.tags.set('1.0', editor);
    const e = await write('e', moderator);
    await books.changes.reject(c, moderator);
    await books.changes.approve(b, moderator);

    const lists = [
      [{}, 'bceda'],
      [{ limit: 0 }, ''],
      [{ limit: 2, before: e }, 'da'],
      [{ before: c.iri }, 'eda'],
      [{ after: 0 }, 'aecb'],
      [{ after: a.iri, limit: 2 }, 'ec'],
      [{ after: a, before: b.iri }, 'ec'],
      [{ after: b }, 'ecb'],
      [{ after: b.iri }, ''],
      [{ after: Number.MAX_SAFE_INTEGER }, ''],
      [{ state: 'published' }, 'bea'],
      [{ state: 'pending', after: b.iri }, 'd'],
      [{ state: 'rejected', limit: 1 }, 'c'],
      [moderator, 'e'],
      [{ ...editor, state: 'published', after: 0 }, 'ab'],
    ];
    for (const [options, expected] of lists) {
      assert.equal(reasons(await books.changes.list(options)), expected, JSON.stringify(options));
    }
    for (const options of [{ limit: -1 }, { state: 'draft' }, { after: 1.5 }, { performer: 'me' }, { before: 'x' }]) {
      await assert.rejects(books.changes.list(options), { code: 'invalid' }, JSON.stringify(options));
    }
    const other = openDataset(store, `${books.iri}other/`);
    await assert.rejects(other.changes.list({ after: a.iri }), { code: 'not-found' });
    await assert.rejects(other.changes.get(a), { code: 'not-found' });
  });

  test('finds the next change beyond many steps that are none', async ({ books }) => {
    const first = await books.sync(shelf('flora=a'), { ...moderator, reason: 'a' });
    for (let n = 0; n < 11; n++) await books.changes.comment(first, `${n}`, editor);
    const last = await books.sync(shelf('flora=b'), { ...editor, reason: 'b' });
    const one = async (options) => reasons(await books.changes.list({ limit: 1, ...options }));
    assert.deepEqual([await one({ after: first }), await one({ before: last }), await one(moderator)], ['b', 'a', 'a']);
  });

  test("keeps people's words as they wrote them", async ({ books }) => {
    const name = ` "}} ; DROP ALL # <é😀> \\u0041 \\ %s $1 '`;
    const text = `${name}\r\n\t"""\u2028\n`;
    const proposal = await books.sync(shelf('flora=a'), { ...draft, reason: text });
    await books.changes.comment(proposal, `${text}\0\u0001`, editor);
    await books.changes.approve(proposal, { ...moderator, reason: text });
    await books.tags.set(name, { ...editor, reason: text });
    const [{ reason, decision, comments }, [tag]] = [await books.changes.get(proposal), await books.tags.list()];
    assert.deepEqual([reason, decision.reason, comments[0].text], [text, text, `${text}\0\u0001`]);
    assert.deepEqual([tag.name, tag.reason, await holding(books, name)], [name, text, 'flora=a']);
  });
}
