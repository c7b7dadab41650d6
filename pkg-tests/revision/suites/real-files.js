// Two releases of real ontologies, thesauri and data: each is synced, given back whole, and undone.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { diff, parse, prefixesOf } from 'recension';
import { shared, skipWithout } from '../../support/shared.js';
import { FULL } from '../scale.js';
import { editor } from '../support.js';

/** The largest file that a short run sends to a server. */
const SMALL_BYTES = 55_000;

const skip = skipWithout('rdf/pairs') || skipWithout('rdf/iao');

function pairs() {
  const { pairs } = JSON.parse(readFileSync(shared('rdf/pairs/pairs.json')));
  return [
    { id: 'iao', files: ['iao/before.owl', 'iao/after.owl'] },
    ...pairs.map(({ id, base, before, after }) => ({
      id,
      base,
      files: [before, after].map(({ file }) => `pairs/${file}`),
    })),
  ];
}

export function realFiles(test) {
  if (skip) return test('syncs, exports and reverts real files', undefined, { skip });
  for (const { id, base, files } of pairs()) {
    const [first, second] = files.map((file) => ({ data: readFileSync(shared('rdf', file)), baseIri: base }));
    async function roundTrip({ books }) {
      async function gives(file, at) {
        const { quads, prefixes } = await books.export({ at });
        assert.equal(diff(file, quads).toString(), '');
        assert.deepEqual(prefixes, prefixesOf(file));
      }
      const creation = await books.sync(first, editor);
      await gives(first);
      await books.tags.set('first', editor);
      const change = await books.sync(second, editor);
      await gives(second);
      await gives(first, 'first');
      assert.equal(await books.sync(parse(second).reverse(), editor), undefined);
      await books.changes.revert(change, editor);
      await gives(first);
      await gives(second, change);
      assert.equal((await books.diff(creation.time)).toString(), '');
      assert.equal(await books.sync(first, editor), undefined);
    }
    const local = !FULL && second.data.length > SMALL_BYTES;
    test(`syncs, exports and reverts two releases of ${id}`, roundTrip, { slow: true, local });
  }
}
