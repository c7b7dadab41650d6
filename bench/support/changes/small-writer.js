// @ts-check
// A thread that updates one record again and again. It posts the usual time of an update, goes on until it gets a
// message, and then posts the longest time.

import { parentPort, workerData } from 'node:worker_threads';
import { openDataset, sparqlEndpoint } from 'recension';
import { median, timeOnce } from '../timing.js';
import { concept, editor, TIMEOUT_MS } from './sites.js';

const WARM_UP = 21;
const PAUSE_MS = 100;

const store = sparqlEndpoint({ ...workerData.endpoint, timeoutMs: TIMEOUT_MS });
const concepts = openDataset(store, workerData.dataset);
let edition = 0;
const update = () => timeOnce(() => concepts.update(concept('mill', ++edition), editor), { cpu: false });

await concepts.create(concept('mill', edition), editor);
const alone = [];
while (alone.length < WARM_UP) alone.push(await update());
let isStopped = false;
parentPort?.once('message', () => (isStopped = true));
parentPort?.postMessage(median(alone));

let longest = 0;
while (!isStopped) {
  longest = Math.max(longest, await update());
  await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
}
parentPort?.postMessage(longest);
