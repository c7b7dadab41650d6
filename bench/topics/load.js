// @ts-check
// 50 clients search and edit through `recension serve` on loopback for a minute, over each of two stores.
//
// Each client has a record of its own, which it erases and creates anew after ten edits. The data therefore stays the
// same size, and memory that grows is the server's fault.

import { fork } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { setTimeout } from 'node:timers/promises';
import { oxigraph } from '../../pkg-tests/servers/index.js';
import { count, figure, megabytes, milliseconds, printTable } from '../support/table.js';

/** @typedef {{ url: string, memory: () => Promise<NodeJS.MemoryUsage>, stop: () => void }} Server */
/** @typedef {{ searches: number[], reads: number[], writes: number[], errors: string[] }} Tally */
/** @typedef {'searches' | 'reads' | 'writes'} Kind */

const CLIENTS = 50;
const SECONDS = 60;
const SAMPLES = 6;
const EDITS = 10;
const DATASET = 'https://example.org/books/';
const TOKEN = 'load';

const QUERY = `PREFIX api: <http://api.knora.org/ontology/knora-api/simple/v2#> PREFIX : <https://example.org/terms/>
  CONSTRUCT { ?book api:isMainResource true ; :title ?title }
  WHERE { ?book a :Book ; :title ?title . FILTER regex(?title, "flora", "i") } ORDER BY ?title`;

/** @type {(iri: string, title: string) => string} */
const book = (iri, title) => `PREFIX : <https://example.org/terms/>
  <${iri}> a :Book ; :title "${title}" ; :year 1737 ; :by [ :name "Linnaeus" ] ; :subject "botany", "Lapland" .`;

/** @type {(settings: import('../run.js').Settings) => Promise<void>} */
export async function run({ scale }) {
  await report('In memory', [], SECONDS * scale);
  const absence = oxigraph.skip();
  if (absence) return console.log(`Skipped: ${absence}`);
  const { endpoint, stop } = await oxigraph.start({ longLived: true });
  const flags = ['--endpoint', endpoint.queryUrl, '--update-endpoint', endpoint.updateUrl, '--dialect', 'oxigraph'];
  await report('On Oxigraph', flags, SECONDS * scale).finally(stop);
}

/** @type {(title: string, flags: string[], seconds: number) => Promise<void>} */
async function report(title, flags, seconds) {
  const server = await serve(flags);
  /** @type {Tally} */
  const tally = { searches: [], reads: [], writes: [], errors: [] };
  const start = performance.now();
  const end = start + seconds * 1000;
  const clients = Array.from({ length: CLIENTS }, (_, n) => client(server.url, `${DATASET}${n}`, end, tally));
  const [memory] = await Promise.all([watch(server, start, end), ...clients]).finally(server.stop);
  const elapsed = (performance.now() - start) / 1000;

  const { errors, ...kinds } = tally;
  printTable(
    Object.entries({ ...kinds, all: Object.values(kinds).flat() }).map(([kind, times]) => ({
      [title]: kind,
      Requests: count(times.length),
      'Per second': figure(times.length / elapsed),
      Median: milliseconds(quantile(times, 0.5)),
      '99th percentile': milliseconds(quantile(times, 0.99)),
    })),
  );
  console.log(`\n${CLIENTS} clients for ${figure(elapsed)} s: ${count(errors.length)} errors\n`);
  for (const error of errors.slice(0, 5)) console.log(`- ${error}\n`);
  if (errors.length > 0) process.exitCode = 1;
  printTable(memory);
  console.log();
}

/** @type {(flags: string[]) => Promise<Server>} */
async function serve(flags) {
  const args = [
    'serve',
    '--port',
    '0',
    '--model',
    'rdf',
    '--dataset',
    `books=${DATASET}`,
    '--editor',
    'urn:example:editor',
  ];
  const child = fork(new URL('../../dist/cli.js', import.meta.url), [...args, ...flags], {
    execArgv: ['--expose-gc', '--import', new URL('../support/memory-probe.js', import.meta.url).href],
    env: { RECENSION_TOKEN: TOKEN },
    stdio: ['ignore', 'pipe', 'inherit', 'ipc'],
  });
  const memory = async () => (child.send('memory'), (await once(child, 'message'))[0]);
  for await (const line of createInterface(/** @type {import('node:stream').Readable} */ (child.stdout))) {
    return { url: line.replace('Listening on ', ''), memory, stop: () => child.disconnect() };
  }
  throw new Error('the server did not start');
}

/**
 * The server's memory at even intervals, each time after a garbage collection.
 * @type {(server: Server, start: number, end: number) => Promise<Record<string, string>[]>}
 */
async function watch(server, start, end) {
  const rows = [];
  for (let sample = 1; sample <= SAMPLES; sample++) {
    await setTimeout(start + ((end - start) * sample) / SAMPLES - performance.now());
    const { rss, heapUsed, external } = await server.memory();
    const after = `${figure((performance.now() - start) / 1000)} s`;
    rows.push({
      After: after,
      Resident: megabytes(rss),
      Heap: megabytes(heapUsed),
      'Wasm and buffers': megabytes(external),
    });
  }
  return rows;
}

/**
 * Searches, reads its record and edits it, until `end`. A wrong answer counts as an error, as a refusal does.
 * @type {(url: string, iri: string, end: number, tally: Tally) => Promise<void>}
 */
async function client(url, iri, end, tally) {
  const record = `/datasets/books/records/${encodeURIComponent(iri)}`;
  /** @type {(kind: Kind, method: string, path: string, expected: string, body?: string, headers?: object) => Promise<string>} */
  const send = async (kind, method, path, expected, body, headers) => {
    const start = performance.now();
    const type = kind === 'searches' ? 'application/sparql-query' : 'text/turtle';
    const init = { method, body, headers: { authorization: `Bearer ${TOKEN}`, 'content-type': type, ...headers } };
    const response = await fetch(url + path, init);
    const text = await response.text();
    tally[kind].push(performance.now() - start);
    if (!response.ok || !text.includes(expected)) tally.errors.push(`${method} ${path}: ${response.status} ${text}`);
    return response.headers.get('etag') ?? '';
  };
  for (let round = 0; performance.now() < end; round++) {
    const [title, next] = [round, round + 1].map((edition) => `Flora, edition ${edition}.`);
    if (round % EDITS === 0) await send('writes', 'PUT', record, iri, book(iri, title), { 'if-none-match': '*' });
    await send('searches', 'POST', '/v2/searchextended', 'Flora', QUERY);
    const etag = await send('reads', 'GET', record, title);
    await send('writes', 'PUT', record, 'revision', book(iri, next), { 'if-match': etag });
    if (round % EDITS === EDITS - 1) await send('writes', 'DELETE', `${record}?hard=true`, iri);
  }
}

/** @type {(values: number[], share: number) => number} */
function quantile(values, share) {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length * share)];
}
