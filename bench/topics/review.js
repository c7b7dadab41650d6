// @ts-check
// `review`, beside parsing both files in full with the same entry. The review is also printed as text.

import assert from 'node:assert/strict';
import { parse, review } from 'recension';
import { catalogue, realPair, xmlPair } from '../support/documents.js';
import { against, count, milliseconds, printTable, times } from '../support/table.js';
import { race } from '../support/timing.js';

const PAIRS = ['gist-core', 'dash-shapes', 'uco-observable', 'physh', 'schemaorg'];

/** @type {(settings: import('../run.js').Settings) => Promise<void>} */
export async function run(settings) {
  const triples = Math.round(100_000 * settings.scale);
  const cases = [
    ...PAIRS.map((work) => ({ work, load: () => realPair(work) })),
    { work: 'IAO, as RDF/XML', load: () => xmlPair('iao') },
    { work: `${count(triples)} triples of Turtle`, load: () => catalogue(triples) },
  ];
  const rows = [];
  for (const { work, load } of cases) {
    const pair = load();
    if (!pair) {
      console.log(`Skipped, since the test data is absent: ${work}`);
      continue;
    }
    const { before, after, baseIri } = pair;
    assert.notEqual(review(before, after, { baseIri }).entities.length, 0, work);
    const contenders = [
      () => [parse(before, { baseIri }), parse(after, { baseIri })],
      () => String(review(before, after, { baseIri })),
    ];
    const [parsing, reviewing] = await race(contenders, settings);
    const ratio = reviewing / parsing;
    const measured = { Parsing: milliseconds(parsing), Review: `${milliseconds(reviewing)}, ${times(ratio)}` };
    rows.push({ Work: work, ...measured, ...against(ratio, { reach: 2, aim: 1.5 }, times) });
  }
  printTable(rows);
}
