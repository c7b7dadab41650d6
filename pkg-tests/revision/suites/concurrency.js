// Writers that do not know of each other.

import assert from 'node:assert/strict';
import { editor, history, titled } from '../support.js';

const WRITERS = 16;
const ROUNDS = Number(process.env.RECENSION_ROUNDS ?? 3);

const together = (write) => Promise.allSettled(Array.from({ length: WRITERS }, (_, n) => write(n)));

export function concurrency(test) {
  test('lets exactly one of the writers with the same version win', async ({ books, flora }) => {
    await books.create(titled('a'), editor);
    for (let round = 0; round < ROUNDS; round++) {
      const { version } = await books.read(flora);
      const outcomes = await together((n) => books.update(titled(n), { ...editor, ifVersion: version }));
      const failures = outcomes.flatMap(({ reason }) => (reason ? [reason.code === 'conflict' || reason] : []));
      assert.deepEqual(failures, Array(WRITERS - 1).fill(true));
    }
    assert.equal((await books.revisions.list(flora)).length, ROUNDS + 1);
  });

  test('puts every writer without a version in the history, and publishes the last', async ({ books, flora }) => {
    await books.create(titled('a'), editor);
    const outcomes = await together((n) => books.update(titled(n), editor));
    assert.deepEqual(outcomes.map(({ reason }) => reason).filter(Boolean), []);
    const revisions = await history(books);
    assert.equal(new Set(revisions).size, WRITERS + 1);
    const [{ object }] = (await books.read(flora)).quads;
    assert.deepEqual(
      revisions.filter((line) => line.endsWith('published')),
      [`${object.value} published`],
    );
    assert.match(revisions.at(-1), /published/);
  });
}
