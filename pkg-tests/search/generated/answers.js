// Runs generated queries, and compares all that a user can learn from them.

import assert from 'node:assert/strict';
import { isDeepStrictEqual } from 'node:util';
import { gravsearch, memoryStore } from 'recension';
import { generateQuery } from './queries.js';

/** The seed of the dataset. Those of the queries follow from it. */
export const SEED = Number(process.env.RECENSION_SEED ?? 1);

/** Small, so that most answers have several pages. */
const PAGE_SIZE = 5;

/** `short` queries, or as many as `RECENSION_QUERIES` says. Each `series` has other ones. */
export function generateQueries(short, series = 0) {
  const length = Number(process.env.RECENSION_QUERIES ?? short);
  return Array.from({ length }, (_, index) => generateQuery(SEED * 1e7 + series * 1e5 + index));
}

/** Loads `graphs` into a store or a server, and gives that back. */
export async function filled(graphs, target = memoryStore()) {
  for (const [graph, turtle] of Object.entries(graphs)) await target.load(turtle, { graph });
  return target;
}

export const open = (store, options) => gravsearch(store, { pageSize: PAGE_SIZE, ...options });

/** The count, and every page. */
export async function answer(search, { query, options }, user) {
  const pages = [];
  do {
    const page = await search.run(query, { ...options, user, page: pages.length });
    const { resources, mayHaveMoreResults } = page;
    pages.push({ iris: resources.map(({ iri }) => iri), mayHaveMoreResults, resources, jsonLd: page.toJsonLd() });
  } while (pages.at(-1).mayHaveMoreResults);
  return { count: await search.count(query, { ...options, user }), pages };
}

/** Fails with every query for which `actual(query)` is not `expected(query)`, the shortest first. */
export async function assertAgreement(queries, actual, expected) {
  const faults = [];
  let answered = 0;
  for (const generated of queries) {
    try {
      const [found, right] = [await actual(generated), await expected(generated)];
      if (right.count > 0 && !generated.isProbe) answered++;
      if (!isDeepStrictEqual(outline(found), outline(right)))
        assert.fail(`${outline(found)}\nis not\n${outline(right)}`);
      assert.deepEqual(found, right);
    } catch (error) {
      const { seed, options, query } = generated;
      faults.push(`Query ${seed} ${JSON.stringify(options)}\n${query}\n${error.message.slice(0, 1500)}`);
    }
  }
  faults.sort((a, b) => a.length - b.length);
  assert.ok(faults.length === 0, `${faults.length} of ${queries.length} queries differ\n\n${faults.join('\n\n')}`);
  // A probe is often right to find nothing.
  const asked = queries.filter(({ isProbe }) => !isProbe).length;
  assert.ok(answered >= asked / 4, `only ${answered} of ${asked} queries find anything`);
}

const outline = ({ count, pages }) =>
  `${count}: ${pages.map(({ iris }) => iris.map((iri) => iri.split('/').at(-1)).join(' ')).join(' | ')}`;
