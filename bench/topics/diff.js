// @ts-check
// `diff` through both entries, beside a JavaScript parser with two `Set`s. Strings go in with no format named, and every
// removal and addition is read out.

import assert from 'node:assert/strict';
import * as full from 'recension';
import * as small from 'recension/diff';
import { catalogue, nTriples, realPair, record, shuffled, turtle, xmlPair } from '../support/documents.js';
import { peerDiff, peerXmlDiff } from '../support/peer.js';
import { against, count, milliseconds, printTable, times } from '../support/table.js';
import { race } from '../support/timing.js';

/** @typedef {import('../support/documents.js').Pair} Pair */
/**
 * @typedef {object} Case
 * @property {string} work
 * @property {() => Pair | undefined} pair
 * @property {number} reach
 * @property {number} aim
 * @property {boolean} [hasBlankNodes] The peer pairs none, so its answer is another.
 * @property {boolean} [isXml] Only `recension` reads it.
 */

/** @type {(triples: number) => Case[]} */
function cases(triples) {
  const size = `${count(triples)} triples`;
  /** @type {(write: typeof turtle) => Pair} */
  const generated = (write) => catalogue(triples, { write });
  return [
    { work: 'physh, Turtle against N-Triples', pair: () => withAfterRewritten(realPair('physh')), reach: 2.5, aim: 5 },
    { work: 'gist-core', pair: () => realPair('gist-core'), reach: 2, aim: 4, hasBlankNodes: true },
    { work: 'uco-observable', pair: () => realPair('uco-observable'), reach: 2, aim: 4, hasBlankNodes: true },
    { work: 'IAO, as RDF/XML', pair: () => xmlPair('iao'), reach: 2, aim: 4, hasBlankNodes: true, isXml: true },
    { work: 'A record of 200 triples', pair: () => record(200), reach: 2.5, aim: 4 },
    { work: 'physh', pair: () => realPair('physh'), reach: 12, aim: 20 },
    { work: 'schemaorg', pair: () => realPair('schemaorg'), reach: 12, aim: 20 },
    { work: `${size} of Turtle`, pair: () => generated(turtle), reach: 4, aim: 10 },
    { work: `${size} of N-Triples`, pair: () => generated(nTriples), reach: 3, aim: 6 },
    { work: `${size} of Turtle, shuffled`, pair: () => generated(shuffled().turtle), reach: 3, aim: 6 },
    { work: `${size} of N-Triples, shuffled`, pair: () => generated(shuffled().nTriples), reach: 3, aim: 6 },
  ];
}

/** @type {(settings: import('../run.js').Settings) => Promise<void>} */
export async function run(settings) {
  const rows = [];
  for (const { work, hasBlankNodes, isXml, ...target } of cases(Math.round(100_000 * settings.scale))) {
    const pair = target.pair();
    if (!pair) {
      console.log(`Skipped, since the test data is absent: ${work}`);
      continue;
    }
    const entries = isXml ? [full] : [full, small];
    const contenders = [() => (isXml ? peerXmlDiff : peerDiff)(pair), ...entries.map((it) => () => ourDiff(it, pair))];
    if (!hasBlankNodes) {
      const [expected, ...found] = (await Promise.all(contenders.map((contender) => contender()))).map(sizes);
      for (const answer of found) assert.deepEqual(answer, expected, work);
    }
    const [peer, ...ours] = await race(contenders, settings);
    const [inFull, inSmall = ''] = ours.map((time) => `${milliseconds(time)}, ${times(peer / time)}`);
    const measured = { Peer: milliseconds(peer), recension: inFull, 'recension/diff': inSmall };
    rows.push({ Work: work, ...measured, ...against(peer / Math.max(...ours), target, times) });
  }
  printTable(rows);
}

/**
 * As if a tool had written the next version anew, so that the two texts share no statement.
 * @type {(pair: Pair | undefined) => Pair | undefined}
 */
const withAfterRewritten = (pair) =>
  pair && { ...pair, after: full.serialize(full.parse(pair.after, { baseIri: pair.baseIri }), { format: 'ntriples' }) };

/** @type {(entry: typeof small, pair: Pair) => { removals: unknown[], additions: unknown[] }} */
function ourDiff(entry, { before, after, baseIri }) {
  const { removals, additions } = entry.diff(before, after, { baseIri });
  return { removals, additions };
}

/** @type {(changes: { removals: unknown[], additions: unknown[] }) => number[]} */
const sizes = ({ removals, additions }) => [removals.length, additions.length];
