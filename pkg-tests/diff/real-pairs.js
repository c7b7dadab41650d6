// The real pairs of documents in the test data.

import { readFileSync } from 'node:fs';
import { shared } from '../support/shared.js';

const read = (file) => readFileSync(shared('rdf/pairs', file));

export const pairIds = [
  ...['lv2-metro', 'fibo-contracts', 'gist-core', 'dash-shapes', 'knora-base', 'uco-observable'],
  ...['dsp-anything-data', 'physh', 'schemaorg'],
];

/** The two documents of a pair, and what is known about them. */
export function pair(id) {
  const facts = JSON.parse(read('pairs.json')).pairs.find((one) => one.id === id);
  const [before, after] = [facts.before, facts.after].map(({ file }) => ({ data: read(file), baseIri: facts.base }));
  return { facts, before, after };
}
