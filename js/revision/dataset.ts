// The records in one named graph of a store.

import { call } from '../engine/engine.js';
import type { Rdf } from '../rdf/input.js';
import { expectStore, type Store } from '../store/store.js';
import { type Caller, caller, expectIri, guardedFields, optional, type Packed, unpack, writeFields } from './call.js';
import { Revisions } from './revisions.js';
import type { DatasetOptions, Iri, LiveRecord, UpdateOptions, WriteOptions, Written } from './types.js';

/**
 * The dataset whose live records are in the graph `iri` of `store`. Opening it asks nothing of the store, and it holds
 * no state, so any number of processes may open the same one.
 */
export function openDataset(store: Store, iri: Iri, options?: DatasetOptions): Dataset {
  expectStore(store);
  const name = expectIri(iri, "the dataset's IRI");
  call((wasm) => {
    wasm.checkDataset(name);
  });
  return new Dataset(name, caller(store, name, optional(options?.clock, 'function', 'clock')));
}

/**
 * Records and their history. A record is the triples of one subject IRI, the blank nodes that hang from it, and the
 * reified statements about it. A document may hold many records, and one call writes all of them or none. Relative
 * IRIs in it are resolved against the dataset's.
 */
export class Dataset {
  /** The name of the graph that holds the live records. */
  readonly iri: string;
  /** The records' history. */
  readonly revisions: Revisions;

  readonly #call: Caller;

  /** Datasets come from {@link openDataset}. */
  constructor(iri: string, call: Caller) {
    this.iri = iri;
    this.revisions = new Revisions(call);
    this.#call = call;
  }

  /**
   * Writes the first version of each record in `doc`. That becomes a revision when the record is first updated.
   *
   * @throws {RecensionError} `exists` if one of them is live, or has revisions.
   */
  async create(doc: Rdf, options: WriteOptions): Promise<Written[]> {
    return this.#call('create', writeFields(options), { rdf: doc });
  }

  /**
   * The live record `iri`.
   *
   * @throws {RecensionError} `not-found`.
   */
  async read(iri: Iri): Promise<LiveRecord> {
    return unpack(await this.#call<Packed<LiveRecord>>('read', { iri: expectIri(iri, 'the record') }));
  }

  /**
   * Replaces each record in `doc` whole, or saves a draft of it.
   *
   * @throws {RecensionError} `not-found`; `conflict`; `not-published` for an update without a revision of a record
   * that is withdrawn.
   */
  async update(doc: Rdf, options: UpdateOptions): Promise<Written[]> {
    const fields = {
      ...guardedFields(options),
      status: optional(options.status, 'string', 'status'),
      revision: optional(options.revision, 'boolean', 'revision'),
      reason: optional(options.reason, 'string', 'reason'),
    };
    return this.#call('update', fields, { rdf: doc });
  }
}
