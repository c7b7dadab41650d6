// @ts-check
// The start-up time and the memory of examples/worker in workerd, before Fuseki, against Cloudflare's limits.
// The work is another process's, so times are elapsed even with --cpu.

import { once } from 'node:events';
import { fuseki } from '../../pkg-tests/servers/index.js';
import { createProject } from '../../pkg-tests/support/project.js';
import { bundleWorker } from '../../pkg-tests/support/workerd.js';
import { importTool, skipWithoutTools } from '../../pkg-tests/toolbox/index.js';
import { installPacked } from '../../tools/build/pack.js';
import { count, megabytes, milliseconds, printTable, times } from '../support/table.js';

/** @typedef {Awaited<ReturnType<typeof bundleWorker>>} Start */
/** @typedef {Awaited<ReturnType<Start>>} Worker */

const LIMITS = { startUp: 1000, memory: 128e6 };
const STARTS = 7;
const CLIENTS = 50;
const DATASET = 'https://example.org/books/';
const EMPTY = { modules: true, modulesRoot: undefined, script: 'export default { fetch: () => new Response() };' };

const QUERY = `PREFIX api: <http://api.knora.org/ontology/knora-api/simple/v2#> PREFIX s: <https://schema.org/>
  CONSTRUCT { ?book api:isMainResource true ; s:name ?name } WHERE { ?book a s:Book ; s:name ?name }`;

/** Records of five triples. @type {(series: string, length: number) => string} */
const books = (series, length) =>
  'PREFIX s: <https://schema.org/>\n' +
  Array.from(
    { length },
    (_, n) =>
      `<${DATASET}${series}-${n}> a s:Book ; s:name "Volume ${n}" ; s:position ${n} ; s:author [ s:name "Anon." ] .`,
  ).join('\n');

/** @type {(settings: import('../run.js').Settings) => Promise<void>} */
export async function run({ scale }) {
  const lacking = skipWithoutTools() || fuseki.skip();
  if (lacking) return console.log(`Skipped: ${lacking}`);
  installPacked();
  const project = await createProject(['examples/worker', 'bench/workerd']);
  const server = await fuseki.start({ longLived: true });
  try {
    await server.load(books('stock', 200), { graph: DATASET });
    const bindings = { QUERY_URL: server.queryUrl, UPDATE_URL: server.updateUrl, DATASET, MODERATOR_TOKEN: 'bench' };
    const startBundle = await bundleWorker(project);
    /** @type {Start} */
    const start = (options) => startBundle({ bindings, ...options });
    await measureStartUp(start);
    console.log();
    await measureMemory(start, scale);
  } finally {
    await Promise.all([server.stop(), project.remove()]);
  }
}

/** @type {(start: Start) => Promise<void>} */
async function measureStartUp(start) {
  /** @type {Record<string, number[]>} */
  const samples = { empty: [], ready: [], cold: [], warm: [] };
  /** @type {<T>(name: string, work: () => Promise<T>) => Promise<T>} */
  const timed = async (name, work) => {
    const began = performance.now();
    return work().finally(() => samples[name].push(performance.now() - began));
  };
  for (let round = 0; round < STARTS; round++) {
    await (await timed('empty', () => start(EMPTY))).dispose();
    const worker = await timed('ready', () => start());
    for (const name of ['cold', 'warm']) await timed(name, () => search(worker));
    await worker.dispose();
  }
  const [empty, ready, cold, warm] = Object.values(samples).map((all) => all.sort((a, b) => a - b)[STARTS >> 1]);
  printTable([
    {
      'Start, empty Worker': milliseconds(empty),
      'Start, example': `${milliseconds(ready)}, ${times(ready / empty)}`,
      Limit: verdict(ready - empty, LIMITS.startUp, milliseconds),
      'First search': milliseconds(cold),
      'Second search': milliseconds(warm),
    },
  ]);
}

/** @type {(start: Start, scale: number) => Promise<void>} */
async function measureMemory(start, scale) {
  const [rounds, uploaded] = [20, 1000].map((usual) => Math.ceil(usual * scale));
  const worker = await start({ inspectorPort: 0 });
  const searchAtOnce = () => Promise.all(Array.from({ length: CLIENTS }, () => search(worker)));
  const phases = {
    [`${CLIENTS} cold searches at once`]: searchAtOnce,
    [`${count(CLIENTS * rounds)} more`]: async () => {
      for (let round = 0; round < rounds; round++) await searchAtOnce();
    },
    [`Creating ${count(uploaded)} records in one request`]: () =>
      post(worker, '/datasets/books/records', 'text/turtle', books('gift', uploaded)),
  };
  try {
    const rows = [];
    for (const [name, work] of Object.entries(phases)) {
      await work();
      const wasm = await (await worker.dispatchFetch('http://localhost/wasm-bytes')).json();
      const heap = await heapSize(worker);
      const Limit = verdict(wasm + heap, LIMITS.memory, megabytes);
      rows.push({ After: name, Wasm: megabytes(wasm), 'JavaScript heap': megabytes(heap), Limit });
    }
    printTable(rows);
  } finally {
    await worker.dispose();
  }
}

/** @type {(worker: Worker) => Promise<void>} */
const search = (worker) => post(worker, '/v2/searchextended', 'application/sparql-query', QUERY);

/** @type {(worker: Worker, path: string, type: string, body: string) => Promise<void>} */
async function post(worker, path, type, body) {
  const headers = { authorization: 'Bearer bench', 'content-type': type };
  const response = await worker.dispatchFetch(`http://localhost${path}`, { method: 'POST', headers, body });
  const text = await response.text();
  if (!response.ok) throw new Error(`${path} answered ${response.status}: ${text}`);
}

/** What the isolate's heap has reserved, garbage included, by its inspector. @type {(worker: Worker) => Promise<number>} */
async function heapSize(worker) {
  const { fetch } = await importTool('miniflare');
  const address = new URL('/core:user:', await worker.getInspectorURL());
  const { webSocket } = await fetch(address.href.replace(/^ws/, 'http'), { headers: { upgrade: 'websocket' } });
  webSocket.accept();
  webSocket.send(JSON.stringify({ id: 1, method: 'Runtime.getHeapUsage' }));
  const [{ data }] = await once(webSocket, 'message');
  webSocket.close();
  return JSON.parse(data).result.totalSize;
}

/** @type {(value: number, limit: number, show: (value: number) => string) => string} */
const verdict = (value, limit, show) => `${show(limit)} ${value <= limit ? 'met' : 'missed'}`;
