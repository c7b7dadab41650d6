// What the suites on limits share.

import assert from 'node:assert/strict';
import { afterEach } from 'node:test';
import { liveDiff, memoryStore } from 'recension';

export const RDF = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#';
export const LIMIT = { name: 'RecensionError', code: 'limit' };
export const performer = 'urn:editor';

/** `middle` within `depth` pairs of brackets. */
export const nested = (open, middle, close, depth) => open.repeat(depth) + middle + close.repeat(depth);

/** What `write` gives for 0 to `count - 1`, joined. */
export const many = (count, write, separator = ' ') =>
  Array.from({ length: count }, (_, n) => write(n)).join(separator);

export const xml = (body, head = '') => `${head}<r:RDF xmlns:r="${RDF}" xmlns="urn:">${body}</r:RDF>`;

/** Checks after each test that handles from before it still work, which they would not after a trap. */
export function keepHandlesAlive() {
  const [live, store] = [liveDiff('<urn:s> <urn:p> 0 .'), memoryStore()];
  let round = 0;
  afterEach(async () => {
    round += 1;
    assert.equal(live.update(`<urn:s> <urn:p> ${round} .`).size, 2);
    await store.load(`<urn:s> <urn:p> ${round} .`);
    assert.equal((await store.select('SELECT * { ?s ?p ?o }')).length, round);
  });
}
