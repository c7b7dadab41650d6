// @ts-check
// Writes of many records: creating them, syncing them, and what they do to a small write beside them.

import assert from 'node:assert/strict';
import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { openDataset } from 'recension';
import { catalogue, nTriples } from '../documents.js';
import { count, milliseconds } from '../table.js';
import { median, timeOnce } from '../timing.js';
import { editor, newDataset } from './sites.js';

const limits = { recordsPerWrite: 1_000_000 };
const TRIPLES_PER_RECORD = 10;
const WARM_UP_RECORDS = 1000;
/** Virtuoso refuses a larger `INSERT DATA`. */
const VIRTUOSO_TRIPLES = 1000;

/** @type {(site: import('./sites.js').Site, scale: number) => number} */
const recordsFor = (site, scale) => Math.ceil((site.server ? 10_000 : 1000) * scale);

/** @type {import('../../topics/changes.js').Measure} */
export async function creating(site, settings) {
  const records = recordsFor(site, settings.scale);
  await round(site, Math.min(records, WARM_UP_RECORDS), settings);
  /** @type {number[][]} */
  const rounds = [];
  while (rounds.length < (site.server ? 1 : (settings.rounds ?? 5))) rounds.push(await round(site, records, settings));
  const [insert, create, sync] = [0, 1, 2].map((at) => median(rounds.map((times) => times[at])));
  return [
    {
      work: `Creating ${count(records)} records`,
      measured: milliseconds(create),
      peer: `${milliseconds(insert)} for INSERT DATA`,
      ratio: create / insert,
      target: { reach: 5, aim: site.server ? 3 : 2 },
    },
    {
      work: 'sync, with 1% of them edited',
      measured: milliseconds(sync),
      peer: `${milliseconds(create)} for creating`,
      ratio: sync / create,
      target: { reach: 0.2, aim: 0.1 },
    },
  ];
}

/**
 * The times of a plain insert, of creating the same records, and of syncing their next version.
 * @type {(site: import('./sites.js').Site, records: number, settings: { cpu: boolean }) => Promise<number[]>}
 */
async function round(site, records, settings) {
  const { before, after } = catalogue(records * TRIPLES_PER_RECORD);
  const inserts = plainInserts(records, site.server?.dialect === 'virtuoso' ? VIRTUOSO_TRIPLES : Infinity);
  const [plain, store] = [site.connect(), site.connect()];
  const books = openDataset(store, newDataset(), { limits });
  const insert = async () => {
    for (const update of inserts) await plain.update(update);
  };
  const create = async () => assert.equal((await books.create(before, editor)).length, records);
  const sync = async () => {
    const edited = (await books.sync(after, editor))?.records.length ?? 0;
    assert.ok(edited > 0 && Math.abs(edited - records / 100) <= 1, `${edited} of ${records} records were edited`);
  };
  const times = [await timeOnce(insert, settings), await timeOnce(create, settings), await timeOnce(sync, settings)];
  for (const used of [plain, store]) if ('dispose' in used) used.dispose();
  return times;
}

/** Updates that put the catalogue in a new graph. @type {(records: number, triplesInEach: number) => string[]} */
function plainInserts(records, triplesInEach) {
  const lines = catalogue(records * TRIPLES_PER_RECORD, { write: nTriples }).before.split(/(?<=\n)/);
  const [graph, updates] = [newDataset(), []];
  while (lines.length > 0)
    updates.push(`INSERT DATA { GRAPH <${graph}> {\n${lines.splice(0, triplesInEach).join('')}} }`);
  return updates;
}

/**
 * The small writer has a thread of its own, so that it waits only for the store and the protocol.
 * @type {import('../../topics/changes.js').Measure}
 */
export async function waiting(site, { scale }) {
  const [records, dataset] = [recordsFor(site, scale), newDataset()];
  const { before } = catalogue(records * TRIPLES_PER_RECORD);
  let [commit, isCommitting] = [0, false];
  /** @type {typeof fetch} */
  const timed = async (url, init) => {
    const start = performance.now();
    const response = await fetch(url, init);
    // The phase has several requests, and only that with the seal commits.
    if (isCommitting && String(init?.body).includes('sealed')) commit += performance.now() - start;
    return response;
  };
  const books = openDataset(site.connect({ fetch: timed }), dataset, { limits });
  const workerData = { endpoint: site.server?.endpoint, dataset };
  const writer = new Worker(new URL('small-writer.js', import.meta.url), { workerData });
  const [usual] = await once(writer, 'message');
  const finished = once(writer, 'message');
  const importing = books.commit(
    { put: before },
    { ...editor, onProgress: ({ phase }) => void (isCommitting = phase === 'commit') },
  );
  const [[longest]] = await Promise.all([finished, importing.finally(() => writer.postMessage('stop'))]);
  return [
    {
      work: `Longest wait of an update during an import of ${count(records)} records`,
      measured: milliseconds(longest - usual),
      peer: `${milliseconds(commit)} for the import's commit`,
      ratio: (longest - usual) / commit,
      target: { reach: 1, aim: 1 },
    },
  ];
}
