// Follows each write to a dataset with the change to its search index.

import { expectList, wrongType } from '../engine/arguments.js';
import { RecensionError } from '../error.js';
import { limitOf, type Limits, overriding } from '../limits.js';
import { packRdf, type Rdf } from '../rdf/input.js';
import { runOnStore, type Store } from '../store/store.js';
import { type Caller, expectIri, type Packed, unpack } from './call.js';
import type { Change } from './change-types.js';
import type { CreateMode, DocumentOptions, Iri, LiveRecord, SearchIndex, Written } from './types.js';

/** How the index follows a write. */
interface FollowUp {
  /** OSF's error code for a failure to update the index. */
  osfCode: string;
  /** Whether the write can only have withdrawn records, so that those still live need no update. */
  onlyRemovals?: boolean;
}

const modes: readonly unknown[] = ['full', 'triplestore', 'searchindex'] satisfies CreateMode[];

/** `mode`, if it is one. */
export function expectMode(mode: CreateMode = 'full'): CreateMode {
  if (modes.includes(mode)) return mode;
  throw new RecensionError('invalid', `mode must be one of ${modes.join(', ')}, not ${String(mode)}`);
}

/** The search index of one dataset, which may have none. */
export class Indexer {
  readonly #store: Store;
  readonly #dataset: string;
  readonly #index: SearchIndex | undefined;
  readonly #limits: Limits | undefined;

  constructor(store: Store, dataset: string, index: SearchIndex | undefined, limits?: Limits) {
    const methods = index as Partial<SearchIndex> | null | undefined;
    if (index !== undefined && (typeof methods?.put !== 'function' || typeof methods.remove !== 'function')) {
      throw wrongType('index', 'an object with the methods put and remove', index);
    }
    this.#store = store;
    this.#dataset = dataset;
    this.#index = index;
    this.#limits = limits;
  }

  /** Wraps `call`, so that the index is updated after each change to live content. */
  watch(call: Caller): Caller {
    if (!this.#index) return call;
    return async <T>(...[operation, fields, extras]: Parameters<Caller>) => {
      const result = await call<T>(operation, fields, extras);
      const followUp = followUpOf(operation, fields);
      if (followUp) await this.#follow({ written: [result].flat() as Written[] }, followUp);
      else if (isPublication(result, fields)) await this.#follow(result, { osfCode: 'WS-CRUD-UPDATE-304' });
      return result;
    };
  }

  /** A create in `searchindex` mode. */
  create(doc: Rdf, { limits: own, onWarning }: DocumentOptions, signal?: AbortSignal): Promise<Written[]> {
    const limits = overriding(this.#limits, own);
    const packed = packRdf(doc, { baseIri: this.#dataset, limits, onWarning });
    const maxRecords = limitOf(limits, 'recordsPerWrite');
    return this.#run((store, wasm) => wasm.createInIndex(store, this.#dataset, packed, maxRecords), {
      osfCode: 'WS-CRUD-CREATE-303',
      signal,
    });
  }

  /** Puts those of `iris` that are live, and removes the others. */
  async reindex(iris: Iterable<Iri>, signal?: AbortSignal): Promise<void> {
    if (!this.#index) throw noIndex();
    const records = expectList(iris, 'the records').map((iri) => expectIri(iri, 'each record'));
    await this.#run((store, wasm) => wasm.reindex(store, this.#dataset, records, false), { signal });
  }

  async #follow(outcome: { written: Written[] } | Change, { osfCode, onlyRemovals = false }: FollowUp): Promise<void> {
    const records = ('written' in outcome ? outcome.written : outcome.records).map(({ iri }) => iri);
    const details = 'written' in outcome ? outcome : { change: outcome.iri };
    try {
      await this.#run((store, wasm) => wasm.reindex(store, this.#dataset, records, onlyRemovals));
    } catch (error) {
      if (!(error instanceof RecensionError)) throw error;
      const advice = "to mend it, call reindex(), or create() with mode 'searchindex'";
      const message = `the store took the write, but the search index is out of date (${advice}): ${error.message}`;
      throw new RecensionError(error.code, message, { ...statusOf(error), osfCode, ...details, cause: error.cause });
    }
  }

  /** Runs a task that updates the index. What the index throws is kept here, since only text passes through wasm. */
  async #run<T>(
    create: Parameters<typeof runOnStore>[1],
    { osfCode, signal }: { osfCode?: string; signal?: AbortSignal } = {},
  ): Promise<T> {
    const index = this.#index;
    let failure: RecensionError | undefined;
    const guarded = async (work: () => unknown): Promise<void> => {
      try {
        await work();
      } catch (cause) {
        throw (failure = indexFailure(cause, osfCode));
      }
    };
    const effects = {
      put: (records: Packed<LiveRecord>[]) =>
        index ? guarded(() => index.put(records.map(unpack))) : Promise.reject(noIndex()),
      remove: (iris: string[]) => guarded(() => index?.remove(iris)),
    };
    try {
      return await runOnStore<T>(this.#store, create, { effects, signal });
    } catch (error) {
      throw failure ?? error;
    }
  }
}

/** How to update the index after `operation`, or `undefined` if that leaves live content alone. */
function followUpOf(operation: string, { mode, status = 'published' }: Record<string, unknown>): FollowUp | undefined {
  if (String(mode).toLowerCase() === 'triplestore') return undefined;
  const publishes = String(status).toLowerCase() === 'published';
  if (operation === 'create') return { osfCode: 'WS-CRUD-CREATE-303' };
  if (publishes && (operation === 'update' || operation === 'setStatus')) return { osfCode: 'WS-CRUD-UPDATE-304' };
  if (operation === 'setStatus') return { osfCode: 'WS-CRUD-DELETE-301', onlyRemovals: true };
  return operation === 'delete' ? { osfCode: 'WS-CRUD-DELETE-301' } : undefined;
}

/** Whether `result` is that of a write which published a change, and which the index is to follow. */
function isPublication(result: unknown, { performer, mode }: Record<string, unknown>): result is Change {
  const isPublished = (result as Partial<Change> | undefined)?.state === 'published';
  return isPublished && performer !== undefined && String(mode).toLowerCase() !== 'triplestore';
}

function noIndex(): RecensionError {
  return new RecensionError('invalid', 'the dataset has no search index: give openDataset() the option index');
}

function indexFailure(cause: unknown, osfCode?: string): RecensionError {
  const known = cause instanceof RecensionError ? cause : undefined;
  const message = `the search index failed: ${cause instanceof Error ? cause.message : String(cause)}`;
  const details = { ...statusOf(known), ...(osfCode && { osfCode }), cause };
  return new RecensionError(known?.code === 'timeout' ? 'timeout' : 'endpoint', message, details);
}

function statusOf(error?: RecensionError): { status?: number } {
  return error?.status === undefined ? {} : { status: error.status };
}
