// @ts-check
// `diff` beside N3.js with two `Set`s: strings in, with no format named, and every removal and addition read out.

import assert from 'node:assert/strict';
import { diff } from 'recension/diff';
import { catalogue, nTriples, realPair, record, shuffled, turtle } from '../support/documents.js';
import { peerDiff } from '../support/peer.js';
import { against, count, milliseconds, printTable, times } from '../support/table.js';
import { race } from '../support/timing.js';

/** @typedef {import('../support/documents.js').Pair} Pair */

const WITH_BLANK_NODES = ['lv2-metro', 'knora-base', 'dash-shapes', 'gist-core', 'uco-observable'];

/** @type {(settings: import('../run.js').Settings) => Promise<void>} */
export async function run(settings) {
  const triples = Math.round(100_000 * settings.scale);
  /** @type {(write: typeof turtle) => Pair[]} */
  const generated = (write) => [catalogue(triples, { write })];
  const size = `${count(triples)} triples`;
  const cases = [
    { work: `${size} of Turtle`, pairs: () => generated(turtle), reach: 4, aim: 10 },
    { work: 'schemaorg', pairs: () => [realPair('schemaorg')], reach: 4, aim: 10 },
    { work: 'physh', pairs: () => [realPair('physh')], reach: 4, aim: 10 },
    { work: `${size} of N-Triples`, pairs: () => generated(nTriples), reach: 3, aim: 6 },
    { work: `${size} of Turtle, shuffled`, pairs: () => generated(shuffled().turtle), reach: 3, aim: 6 },
    { work: `${size} of N-Triples, shuffled`, pairs: () => generated(shuffled().nTriples), reach: 3, aim: 6 },
    { work: 'A record of 200 triples', pairs: () => [record(200)], reach: 1.5, aim: 3 },
    { work: 'Five pairs with blank nodes', pairs: () => WITH_BLANK_NODES.map(realPair), reach: 1, aim: 3, blank: true },
  ];

  const rows = [];
  for (const { work, blank, ...target } of cases) {
    const pairs = target.pairs();
    if (!pairs.every((pair) => pair !== undefined)) {
      console.log(`Skipped, since the test data is absent: ${work}`);
      continue;
    }
    if (!blank) assert.deepEqual(pairs.map(ourDiff).map(sizes), pairs.map(peerDiff).map(sizes), work);
    const [ours, peer] = await race([() => pairs.map(ourDiff), () => pairs.map(peerDiff)], settings);
    const measured = { Recension: milliseconds(ours), 'N3.js': milliseconds(peer), Ratio: times(peer / ours) };
    rows.push({ Work: work, ...measured, ...against(peer / ours, target, times) });
  }
  printTable(rows);
}

/** @type {(pair: Pair) => { removals: unknown[], additions: unknown[] }} */
function ourDiff({ before, after, baseIri }) {
  const { removals, additions } = diff(before, after, { baseIri });
  return { removals, additions };
}

/** @type {(changes: { removals: unknown[], additions: unknown[] }) => number[]} */
const sizes = ({ removals, additions }) => [removals.length, additions.length];
