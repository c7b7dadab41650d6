// @ts-check
// What a page of a history costs, and an update, when the history is a hundred times as long.

import assert from 'node:assert/strict';
import { memoryStore, openDataset } from 'recension';
import { count, milliseconds } from '../table.js';
import { race } from '../timing.js';
import { concept, conceptIri, editor } from './sites.js';

/** @typedef {import('recension').Dataset} Dataset */
/** @typedef {{ change: string, revision: string, entry: string }} Cursors The middle of each list. */

const SHORT = 100;
const limit = 20;
const MILL = conceptIri('mill');
const LINES_PER_LOAD = 50_000;

/** @type {Record<string, (concepts: Dataset, middle: Cursors) => Promise<unknown[]>>} */
const lists = {
  'changes.list': (concepts) => concepts.changes.list({ limit }),
  'changes.list, from the middle': (concepts, { change }) => concepts.changes.list({ limit, after: change }),
  'revisions.list': (concepts) => concepts.revisions.list(MILL, { limit }),
  'revisions.list, from the middle': (concepts, { revision }) =>
    concepts.revisions.list(MILL, { limit, before: revision }),
  'revisions.log': (concepts) => concepts.revisions.log(MILL, { limit }),
  'revisions.log, from the middle': (concepts, { entry }) => concepts.revisions.log(MILL, { limit, before: entry }),
};

/** @type {import('../../topics/changes.js').Measure} */
export async function pages(site, settings) {
  const long = Math.max(2 * SHORT, Math.round(10_000 * settings.scale));
  // The short history is measured in a store that has nothing else.
  const small = await site.another();
  try {
    const sides = [await load(site, long), await load(small, SHORT)];
    /** @type {(work: string, call: (concepts: Dataset, middle: Cursors) => Promise<unknown>) => Promise<import('../../topics/changes.js').Result>} */
    const compare = async (work, call) => {
      const contenders = sides.map((side) => () => call(side.concepts, side.middle));
      const [atLong, atShort] = await race(contenders, settings);
      return {
        work: `${work}, at ${count(long)}`,
        measured: milliseconds(atLong),
        peer: `${milliseconds(atShort)} at ${SHORT}`,
        ratio: atLong / atShort,
        target: { reach: 3, aim: 1 },
      };
    };
    const results = [];
    for (const [name, list] of Object.entries(lists)) {
      results.push(await compare(name, async (...given) => assert.equal((await list(...given)).length, limit)));
    }
    let edition = long;
    return [...results, await compare('An update', (concepts) => concepts.update(concept('mill', ++edition), editor))];
  } finally {
    await small.stop();
  }
}

/** @type {(site: import('./sites.js').Site, length: number) => Promise<{ concepts: Dataset, middle: Cursors }>} */
async function load(site, length) {
  const { iri, nQuads, middle } = await history(length);
  const store = site.connect();
  if ('load' in store) await store.load(nQuads, { format: 'nquads' });
  // Virtuoso takes no N-Quads. The history has no blank nodes, so it can be loaded in parts.
  for (const [graph, lines] of site.server ? byGraph(nQuads) : []) {
    while (lines.length > 0) await site.server?.load(lines.splice(0, LINES_PER_LOAD).join(''), { graph });
  }
  return { concepts: openDataset(store, iri), middle };
}

/** The N-Triples of each graph. @type {(nQuads: string) => Map<string, string[]>} */
function byGraph(nQuads) {
  const graphs = new Map();
  for (const [, triple, graph] of nQuads.matchAll(/^(.*) <([^>]*)> \.$/gm)) {
    if (!graphs.has(graph)) graphs.set(graph, []);
    graphs.get(graph).push(`${triple} .\n`);
  }
  return graphs;
}

/** @type {Map<number, { iri: string, nQuads: string, middle: Cursors }>} */
const histories = new Map();

/**
 * A dataset whose one record was written `length` times. It is made once, in memory, which is far quicker than on each
 * server.
 * @type {(length: number) => Promise<{ iri: string, nQuads: string, middle: Cursors }>}
 */
async function history(length) {
  const known = histories.get(length);
  if (known) return known;
  const store = memoryStore();
  const concepts = openDataset(store, 'https://example.org/concepts/');
  /** @type {(from: number, to: number) => Promise<void>} */
  const grow = async (from, to) => {
    for (let edition = from; edition < to; edition++) await concepts.update(concept('mill', edition), editor);
  };
  await concepts.create(concept('mill', 0), editor);
  await grow(1, length >> 1);
  const [[change], [revision], [entry]] = await Promise.all([
    concepts.changes.list({ limit: 1 }),
    concepts.revisions.list(MILL, { limit: 1 }),
    concepts.revisions.log(MILL, { limit: 1 }),
  ]);
  await grow(length >> 1, length);
  const middle = { change: change.iri, revision: revision.iri, entry: entry.iri };
  const made = { iri: concepts.iri, nQuads: await store.dump(), middle };
  store.dispose();
  histories.set(length, made);
  return made;
}
