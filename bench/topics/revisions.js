// @ts-check
// The requests and the time that each operation on a record takes, early in its history and late, on each store.

import { memoryStore, openDataset, sparqlEndpoint } from 'recension';
import { fuseki, oxigraph, virtuoso } from '../../pkg-tests/servers/index.js';
import { count, milliseconds, printTable } from '../support/table.js';

/** @typedef {import('recension').Dataset} Dataset */
/** @typedef {{ requests?: number, time: number }} Cost */

const DATASET = 'https://example.org/books/';
const FLORA = `${DATASET}flora`;
const SAMPLES = 7;
const SHORT_HISTORY = 20;
const editor = { performer: 'https://example.org/users/editor' };

let editions = 0;

/** A new edition of a record of 20 triples, one blank node among them. @type {(iri?: string) => string} */
const edition = (iri = FLORA) => `PREFIX : <https://example.org/terms/>
  <${iri}> :edition ${++editions} ; :by [ :name "Linnaeus" ] ;
    :subject ${Array.from({ length: 17 }, (_, n) => `"subject ${n}"`).join(', ')} .`;

/**
 * Each operation is given the two newest revisions of the record, and another record that is there to be used up.
 * @type {Record<string, (books: Dataset, given: { newer: string, older: string, spare: string }) => Promise<unknown>>}
 */
const operations = {
  create: (books, { spare }) => books.create(edition(spare), editor),
  read: (books) => books.read(FLORA),
  update: (books) => books.update(edition(), editor),
  'revisions.list, 20': (books) => books.revisions.list(FLORA, { limit: 20 }),
  'revisions.read': (books, { older }) => books.revisions.read(older),
  'revisions.diff': (books, { older, newer }) => books.revisions.diff(older, newer),
  'revisions.publish': (books, { older }) => books.revisions.publish(older, editor),
};

/** @type {(settings: import('../run.js').Settings) => Promise<void>} */
export async function run({ scale }) {
  const lengths = [SHORT_HISTORY, Math.max(2 * SHORT_HISTORY, Math.round(1000 * scale))];
  await report('In memory', openDataset(memoryStore(), DATASET), lengths);
  for (const recipe of [fuseki, oxigraph, virtuoso]) {
    const absence = recipe.skip();
    if (absence) {
      console.log(`Skipped: ${absence}\n`);
      continue;
    }
    const server = await recipe.start({ onDisk: true, longLived: true });
    let requests = 0;
    const store = sparqlEndpoint({ ...server.endpoint, fetch: (url, init) => (requests++, fetch(url, init)) });
    await report(`On ${recipe.name}`, openDataset(store, DATASET), lengths, () => requests).finally(server.stop);
  }
}

/** @type {(title: string, books: Dataset, lengths: number[], requests?: () => number) => Promise<void>} */
async function report(title, books, lengths, requests) {
  /** @type {Record<string, string>[]} */
  const rows = Object.keys(operations).map((name) => ({ [title]: name }));
  await books.create(edition(), editor);
  for (const length of lengths) {
    for (let n = (await books.revisions.list(FLORA)).length; n < length; n++) await books.update(edition(), editor);
    for (const [at, cost] of (await measure(books, requests)).entries()) {
      if (requests) rows[at][`Requests at ${count(length)} revisions`] = String(cost.requests);
      rows[at][`Time at ${count(length)} revisions`] = milliseconds(cost.time);
    }
  }
  printTable(rows);
  console.log();
}

/**
 * The median cost of each operation. Time is elapsed time, since the server's part counts.
 * @type {(books: Dataset, requests?: () => number) => Promise<Cost[]>}
 */
async function measure(books, requests = () => 0) {
  /** @type {Cost[][]} */
  const samples = Object.keys(operations).map(() => []);
  for (let sample = 0; sample < SAMPLES; sample++) {
    const [newer, older] = (await books.revisions.list(FLORA, { limit: 2 })).map(({ iri }) => iri);
    const given = { newer, older, spare: `${DATASET}spare${editions}` };
    for (const [at, operation] of Object.values(operations).entries()) {
      const [sent, start] = [requests(), performance.now()];
      await operation(books, given);
      samples[at].push({ requests: requests() - sent, time: performance.now() - start });
    }
  }
  return samples.map((costs) => costs.sort((a, b) => a.time - b.time)[SAMPLES >> 1]);
}
