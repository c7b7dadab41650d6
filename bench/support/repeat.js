// @ts-check
// Finds leaks: repeats each kind of call in a fresh process, and prints the size of the wasm memory before and after.
//
//   node repeat.js CALLS

import assert from 'node:assert/strict';
import { mock } from 'node:test';
import { apply, diff, gravsearch, liveDiff, memoryStore, merge, openDataset, parse, serialize } from 'recension';

const calls = Number(process.argv[2]);
const instances = mock.method(WebAssembly, 'Instance');

/** @type {(n: number) => string} */
const record = (n) => `<urn:mill> <urn:built> ${n} ; <urn:wheel> [ <urn:name> "wheel ${n}" ] .`;
/** @type {(n: number) => string} */
const query = (n) => `PREFIX api: <http://api.knora.org/ontology/knora-api/simple/v2#>
  CONSTRUCT { ?it api:isMainResource true } WHERE { ?it <urn:built> ?year FILTER(?year < ${n + 1}) }`;

const store = memoryStore();
const dataset = openDataset(store, 'urn:mills/');
await dataset.create(record(0), { performer: 'urn:editor' });
const search = await gravsearch(store, { model: 'rdf' });
const live = liveDiff(record(0));

/** @type {Record<string, (n: number) => unknown>} */
const work = {
  'diff and toString': (n) => diff(record(n), record(n + 1)).toString(),
  'apply and merge': (n) => merge(record(0), apply(record(0), diff(record(0), record(n))), record(1)),
  'serialize and parse': (n) => parse(serialize(record(n), { format: n % 2 ? 'jsonld' : 'rdfxml' })),
  'A syntax error': (n) => assert.throws(() => parse(`${record(n)} <`), { code: 'syntax' }),
  'A limit error': (n) => assert.throws(() => parse(record(n) + '('.repeat(200)), { code: 'limit' }),
  'An update of a live diff': (n) => live.update(record(n)),
  'A store, loaded and disposed': async (n) => {
    const own = memoryStore();
    await own.load(record(n));
    own.dispose();
  },
  'Reading a record': () => dataset.read('urn:mill'),
  'inspect and complete': (n) => [search.inspect(query(n)), search.complete(query(n), 120)],
  'A page of a search': (n) => search.run(query(n)),
};

const instance = /** @type {WebAssembly.Instance} */ (/** @type {unknown} */ (instances.mock.calls[0].result));
const memory = /** @type {WebAssembly.Memory} */ (instance.exports.memory);
const sizes = [];
for (const [name, call] of Object.entries(work)) {
  /** @type {(from: number, to: number) => Promise<number>} */
  const sizeAfter = async (from, to) => {
    for (let n = from; n < to; n++) await call(n);
    return memory.buffer.byteLength;
  };
  const warmUp = Math.ceil(calls / 10);
  sizes.push({ name, early: await sizeAfter(0, warmUp), late: await sizeAfter(warmUp, warmUp + calls) });
}
console.log(JSON.stringify(sizes));
