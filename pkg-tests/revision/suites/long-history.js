// What a long history costs.

import assert from 'node:assert/strict';
import { openDataset } from 'recension';
import { REVISIONS } from '../scale.js';
import { assertHolds, editor, titled } from '../support.js';

const PAGE = 3;

/** The requests that reading, updating and listing a page each take. The update sets the title to `title`. */
async function costs({ books, flora, connect }, title) {
  let requests = 0;
  const counted = openDataset(connect({ fetch: (...request) => (requests++, fetch(...request)) }), books.iri);
  const cost = async (work) => ((requests = 0), await work(), requests);
  const [newest] = await books.revisions.list(flora, { limit: 1 });
  return {
    read: await cost(() => counted.read(flora)),
    update: await cost(() => counted.update(titled(title), editor)),
    firstPage: await cost(() => counted.revisions.list(flora, { limit: PAGE })),
    laterPage: await cost(() => counted.revisions.list(flora, { limit: PAGE, before: newest })),
  };
}

export function longHistory(test) {
  async function grow({ books, flora, connect }) {
    await books.create(titled(1), editor);
    await books.update(titled(2), editor);
    const atFirst = await costs({ books, flora, connect }, 3);
    const written = [];
    for (let n = 4; n < REVISIONS; n++) written.unshift((await books.update(titled(n), editor))[0].revision);
    assert.deepEqual(await costs({ books, flora, connect }, REVISIONS), atFirst);

    const all = await books.revisions.list(flora);
    assert.equal(all.length, REVISIONS);
    assert.deepEqual(
      all.slice(1, -3).map(({ iri }) => iri),
      written,
    );
    assert.deepEqual(await books.revisions.list(flora, { limit: PAGE, before: all.at(-5) }), all.slice(-4, -1));
    assertHolds(books, await books.revisions.read(all.at(-1).iri), titled(1));
  }

  // Virtuoso does this with some query plans, which a test cannot choose.
  async function lossyJoin({ books, flora, connect }) {
    await books.create(titled(1), editor);
    for (const n of [2, 3]) await books.update(titled(n), editor);
    let requests = 0;
    async function lossy(...request) {
      const response = await fetch(...request);
      if (requests++ > 0) return response;
      const answer = await response.json();
      const lost = answer.results.bindings.findIndex((row) => row.record);
      assert.notEqual(lost, -1);
      answer.results.bindings.splice(lost, 1);
      return new Response(JSON.stringify(answer), { headers: { 'content-type': 'application/sparql-results+json' } });
    }
    const page = await openDataset(connect({ fetch: lossy }), books.iri).revisions.list(flora, { limit: 2 });
    assert.deepEqual(page, (await books.revisions.list(flora)).slice(0, 2));
  }

  test('fills a page although the store loses a row of the join', lossyJoin, { remote: true });
  test(`keeps ${REVISIONS} revisions in order, at no more requests than 2`, grow, { slow: true });
}
