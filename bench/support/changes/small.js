// @ts-check
// Updates of one record: their requests, and their throughput when many are made at once.

import * as recension from 'recension';
import { releaseBefore } from '../release-before.js';
import { figure } from '../table.js';
import { median, timeOnce } from '../timing.js';
import { concept, editor, newDataset } from './sites.js';

const REQUESTS_BEFORE = 7;
const WRITERS = 16;
const ROUNDS = 3;

/** @type {import('../../topics/changes.js').Measure} */
export async function requests(site) {
  let sent = 0;
  const store = site.connect({ fetch: (url, init) => (sent++, fetch(url, init)) });
  const concepts = recension.openDataset(store, newDataset());
  await concepts.create(concept('mill', 0), editor);
  await concepts.update(concept('mill', 1), editor);
  sent = 0;
  await concepts.update(concept('mill', 2), editor);
  return [
    {
      work: 'Requests of an update of one record',
      measured: String(sent),
      peer: `${REQUESTS_BEFORE} in the release before`,
      ratio: sent / REQUESTS_BEFORE,
      target: { reach: 1, aim: 4 / REQUESTS_BEFORE },
    },
  ];
}

/** @type {import('../../topics/changes.js').Measure} */
export async function writers(site, settings) {
  const releases = [recension, await releaseBefore(settings.before)];
  const updates = Math.ceil(5 * settings.scale);
  /** @type {number[][]} */
  const samples = [[], []];
  for (const release of releases) await throughput(site, release, 2, settings);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [at, release] of releases.entries())
      samples[at].push(await throughput(site, release, updates, settings));
  }
  const [now, before] = samples.map(median);
  return [
    {
      work: `${WRITERS} writers on different records`,
      measured: `${figure(now)} updates a second`,
      peer: `${figure(before)} in the release before`,
      ratio: now / before,
      target: { reach: 0.7, aim: 2 },
    },
  ];
}

/**
 * The updates a second when each writer makes `updates` of its own record. On a server, the writers share no object.
 * @param {import('./sites.js').Site} site
 * @param {typeof recension} release
 * @param {number} updates
 * @param {{ cpu: boolean }} settings
 * @returns {Promise<number>}
 */
async function throughput(site, release, updates, settings) {
  const [iri, shared] = [newDataset(), site.connect({ release })];
  const open = () => release.openDataset(site.server ? site.connect({ release }) : shared, iri);
  const datasets = Array.from({ length: WRITERS }, open);
  await datasets[0].create(datasets.map((_, writer) => concept(`c${writer}`, 0)).join('\n'), editor);
  /** @type {(dataset: recension.Dataset, writer: number) => Promise<void>} */
  const write = async (dataset, writer) => {
    for (let edition = 1; edition <= updates; edition++) await dataset.update(concept(`c${writer}`, edition), editor);
  };
  return (1000 * WRITERS * updates) / (await timeOnce(() => Promise.all(datasets.map(write)), settings));
}
