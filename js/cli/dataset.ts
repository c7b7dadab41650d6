// The dataset that a command works on: in a saved file, or on an endpoint.

import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { type Dataset, memoryStore, openDataset, type Point, RecensionError, type Store } from 'recension';
import { printable } from './report.js';
import { exclusiveWriter, loadSaved, saveOption } from './saving.js';
import { type EndpointFlags, openEndpoint, updateEndpointOption, withEndpointFlags } from './store.js';
import { absoluteIri } from './values.js';

/** The flags that {@link withDatasetFlags} adds, and the limit that a write may add to them. */
export interface DatasetFlags extends EndpointFlags {
  save?: string;
  dataset?: string;
  maxRecords?: number;
}

export interface Opened {
  dataset: Dataset;
  /** Present if the dataset is a copy in memory of a file that is locked. Nothing is written until this is called. */
  save?: () => Promise<void>;
}

/** What a command needs of its dataset. */
export interface Access {
  /** A saved file is locked until the process ends. */
  writes?: boolean;
  /** A saved file need not exist. */
  creates?: boolean;
}

/** Recension's own graphs have this prefix. A dataset that it has written to has a ledger, named after it. */
const OWN_GRAPHS = 'urn:recension:';
const LEDGER = `${OWN_GRAPHS}ledger:`;

/** A date with a time of day. A date alone could mean either end of that day, and is a common name for a release. */
const TIME = /^(\d{4}-\d\d-\d\d)T\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:\d\d)?$/;

/** Commands that only read take them all too, so that a script can give the same to each. */
export function withDatasetFlags(command: Command): Command {
  command
    .addOption(saveOption('the N-Quads file that keeps the dataset and its history, as for serve'))
    .option('--dataset <iri>', "the dataset's graph (default: the only one in the saved file)", datasetIri);
  return withEndpointFlags(command).addOption(updateEndpointOption());
}

/** The dataset that the flags name. Nothing need have been written to it yet. */
export async function open(flags: DatasetFlags, { writes, creates }: Access = {}): Promise<Opened> {
  const { endpoint, save: path, dataset: iri } = flags;
  const options = { limits: { recordsPerWrite: flags.maxRecords } };
  if (endpoint !== undefined) {
    if (iri === undefined) throw new RecensionError('invalid', 'name the dataset on the endpoint with --dataset IRI');
    return { dataset: openDataset(openEndpoint(endpoint, flags), iri, options) };
  }
  if (path === undefined)
    throw new RecensionError('invalid', 'say where the dataset is: --save FILE or --endpoint URL');
  const replace = writes ? await exclusiveWriter(path) : undefined;
  const store = creates && !existsSync(path) ? memoryStore() : await loadSaved(path);
  const dataset = openDataset(store, chosen(iri, await datasetsIn(store), path, creates), options);
  return { dataset, save: replace && (async () => replace(await store.dump())) };
}

/** Like {@link open}, but fails if the dataset has neither records nor history, as when its IRI is mistyped. */
export async function openExisting(flags: DatasetFlags, access?: Access): Promise<Opened> {
  const opened = await open(flags, access);
  const { dataset } = opened;
  const hasRecords = (await dataset.records({ limit: 1, includeDeleted: true })).length > 0;
  if (hasRecords || (await dataset.changes.list({ limit: 1 })).length > 0) return opened;
  throw new RecensionError('not-found', `${flags.save ?? 'the endpoint'} has no dataset <${dataset.iri}>`);
}

/** The point that `text` names: a tag, a change, or else a time. */
export async function pointOf(dataset: Dataset, text: string): Promise<Point> {
  const [, day] = TIME.exec(text) ?? [];
  if (day === undefined || (await dataset.tags.list()).some(({ name }) => name === text)) return text;
  const time = new Date(text);
  // `Date` takes 30 February for a day in March.
  if (!Number.isNaN(time.getTime()) && new Date(day).toISOString().startsWith(day)) return time;
  throw new RecensionError('invalid', `there is no such time as ${text}`);
}

/** The graphs that have a history. If none has, as in a file that `serve` has only loaded, all named graphs. */
async function datasetsIn(store: Store): Promise<string[]> {
  const rows = await store.select('SELECT ?graph { GRAPH ?graph {} } ORDER BY ?graph');
  const graphs = rows.flatMap(({ graph }) => (graph?.termType === 'NamedNode' ? [graph.value] : []));
  const tracked = graphs.filter((graph) => graph.startsWith(LEDGER)).map(datasetOfLedger);
  return tracked.length > 0 ? tracked : graphs.filter((graph) => !graph.startsWith(OWN_GRAPHS));
}

/** In a ledger's name, the brackets around an IPv6 host are escaped. */
function datasetOfLedger(ledger: string): string {
  return ledger.slice(LEDGER.length).replace(/(?<=^[^/]*\/\/[^/]*)%5B([^/]*)%5D/, '[$1]');
}

function chosen(iri: string | undefined, found: string[], path: string, creates = false): string {
  const list = found.map((it) => `\n  ${it}`).join('');
  if (iri !== undefined) {
    if (creates && found.length > 0 && !found.includes(iri)) {
      console.error(printable(`warning: <${iri}> has no history in ${path} yet, which also holds:${list}`));
    }
    return iri;
  }
  const [only, another] = found;
  if (another !== undefined) throw new RecensionError('invalid', `choose a dataset of ${path} with --dataset:${list}`);
  if (only !== undefined) return only;
  if (!creates) throw new RecensionError('not-found', `${path} holds no dataset`);
  throw new RecensionError('invalid', 'name the new dataset with --dataset IRI, such as the namespace of its records');
}

/** `serve`'s form NAME=IRI is taken too, so that the same flags serve every command. */
function datasetIri(value: string): string {
  return absoluteIri(value.replace(/^[\w-]+=/, ''));
}
