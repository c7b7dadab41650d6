// @ts-check
// The in-memory store beside Oxigraph's wasm: loading one text, and answering the same SPARQL with every term read out.

import assert from 'node:assert/strict';
import { Store as Oxigraph } from 'oxigraph';
import { memoryStore } from 'recension';
import { catalogue } from '../support/documents.js';
import { against, count, milliseconds, printTable, times } from '../support/table.js';
import { race } from '../support/timing.js';

/** @typedef {{ value: string }} Term */

const LOADING = { reach: 2, aim: 4 };
const QUERYING = { reach: 1.5, aim: 3 };
const PREFIXES = `
  PREFIX book: <https://example.org/books/>
  PREFIX dc: <http://purl.org/dc/terms/>
  PREFIX schema: <https://schema.org/>
  PREFIX topic: <https://example.org/topics/>`;

const QUERIES = {
  'One record': 'SELECT ?p ?o { book:b7 ?p ?o }',
  'A join from one term': 'SELECT ?other ?title { book:b7 dc:creator ?who . ?other dc:creator ?who ; dc:title ?title }',
  'A filter, sorted': `SELECT ?book ?pages { ?book schema:numberOfPages ?pages FILTER(?pages > 300) }
    ORDER BY DESC(?pages) ?book LIMIT 25`,
  'A regular expression': 'SELECT ?book { ?book dc:title ?title FILTER regex(?title, "^winter.*mill", "i") }',
  'Counts by group': 'SELECT ?topic (COUNT(*) AS ?books) { ?book dc:subject ?topic } GROUP BY ?topic',
  'All titles and creators': 'SELECT ?book ?title ?who { ?book dc:title ?title OPTIONAL { ?book dc:creator ?who } }',
};

/** @type {(settings: import('../run.js').Settings) => Promise<void>} */
export async function run(settings) {
  const triples = Math.round(100_000 * settings.scale);
  const { before: text } = catalogue(triples);
  const loading = await race([async () => (await loadOurs(text)).dispose(), () => loadPeer(text).free()], {
    ...settings,
    rounds: 3,
  });
  const rows = [row(`Loading ${count(triples)} triples of Turtle`, loading, LOADING)];

  const [ours, peer] = [await loadOurs(text), loadPeer(text)];
  for (const [work, body] of Object.entries(QUERIES)) {
    const query = `${PREFIXES} ${body}`;
    const ourAnswer = async () => (await ours.select(query)).map((solution) => read(Object.values(solution)));
    const peerAnswer = () =>
      /** @type {Map<string, Term>[]} */ (peer.query(query)).map((terms) => read(terms.values()));
    const expected = peerAnswer().sort();
    assert.notEqual(expected.length, 0, work);
    assert.deepEqual((await ourAnswer()).sort(), expected, work);
    rows.push(row(work, await race([ourAnswer, peerAnswer], settings), QUERYING));
  }
  printTable(rows);
}

/** @type {(text: string) => Promise<import('recension').MemoryStore>} */
async function loadOurs(text) {
  const store = memoryStore();
  await store.load(text, { format: 'turtle' });
  // Any index that is built on first use counts towards loading.
  await store.select('SELECT ?s { ?s ?p "" }');
  return store;
}

/** @type {(text: string) => Oxigraph} */
function loadPeer(text) {
  const store = new Oxigraph();
  store.load(text, { format: 'text/turtle' });
  return store;
}

/** @type {(terms: Iterable<Term>) => string} */
const read = (terms) =>
  Array.from(terms, ({ value }) => value)
    .sort()
    .join(' ');

/** @type {(work: string, [ours, peer]: number[], target: import('../support/table.js').Target) => Record<string, string>} */
function row(work, [ours, peer], target) {
  const measured = { Recension: milliseconds(ours), Oxigraph: milliseconds(peer), Ratio: times(peer / ours) };
  return { Work: work, ...measured, ...against(peer / ours, target, times) };
}
