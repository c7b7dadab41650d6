// The records in one named graph of a store.

import { Diff, type DiffData } from '../diff/diff.js';
import { expectList, wrongType } from '../engine/arguments.js';
import { call } from '../engine/engine.js';
import { checkOptions } from '../engine/options.js';
import { RecensionError } from '../error.js';
import type { Rdf } from '../rdf/input.js';
import { type PackedQuads, unpackQuads } from '../rdf/packed.js';
import { unpackPrefixes } from '../rdf/prefixes.js';
import { expectStore, type Store } from '../store/store.js';
import {
  type Caller,
  caller,
  expectDate,
  expectIri,
  expectItem,
  limitField,
  guardedFields,
  optional,
  type Packed,
  reading,
  unpack,
  writeFields,
  writing,
  writingDocument,
} from './call.js';
import type {
  Change,
  ChangeOptions,
  CommitOptions,
  Edits,
  Exported,
  ExportOptions,
  Point,
  SyncOptions,
} from './change-types.js';
import { changeFields, Changes, editArguments, pointField } from './changes.js';
import { Claims } from './claims.js';
import { Revisions } from './revisions.js';
import { expectMode, Indexer } from './search-index.js';
import { Tags } from './tags.js';
import type {
  CallOptions,
  CreateOptions,
  DatasetOptions,
  DeleteOptions,
  Description,
  DocumentOptions,
  Iri,
  ListedRecord,
  LiveRecord,
  ReadRecordOptions,
  RecordsOptions,
  UpdateOptions,
  Written,
} from './types.js';

interface PackedExport {
  quads: PackedQuads;
  prefixes: string[];
  records: string[];
}

/**
 * The dataset whose live records are in the graph `iri` of `store`. Opening it asks nothing of the store, and it holds
 * no state, so any number of processes may open the same one.
 */
export function openDataset(store: Store, iri: Iri, options?: DatasetOptions): Dataset {
  checkOptions('openDataset', options);
  expectStore(store);
  const name = expectIri(iri, "the dataset's IRI");
  call((wasm) => {
    wasm.checkDataset(name);
  });
  const indexer = new Indexer(store, name, options?.index, options?.limits);
  const clock = optional(options?.clock, 'function', 'clock');
  const validate = optional(options?.validate, 'function', 'validate');
  return new Dataset(name, indexer.watch(caller(store, name, { clock, validate, limits: options?.limits })), indexer);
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
  /** The dataset's history, write by write, and its proposals. */
  readonly changes: Changes;
  /** Names for its states. */
  readonly tags: Tags;
  /** The writes that are under way. */
  readonly claims: Claims;

  readonly #call: Caller;
  readonly #indexer: Indexer;

  /** @internal Datasets come from {@link openDataset}. */
  constructor(iri: string, call: Caller, indexer: Indexer) {
    this.iri = iri;
    this.revisions = new Revisions(call);
    this.changes = new Changes(call);
    this.tags = new Tags(call);
    this.claims = new Claims(call);
    this.#call = call;
    this.#indexer = indexer;
  }

  /**
   * Creates, replaces and deletes records in one step, or proposes to. Records that would not differ are left alone,
   * and if none would, it gives `undefined`.
   *
   * @throws {RecensionError} `conflict`; `invalid` if `validate` refuses it.
   */
  async commit(edits: Edits, options: CommitOptions): Promise<Change | undefined> {
    checkOptions('commit', options);
    const common = { ...guardedFields(options), ...changeFields(options) };
    const [fields, extras] = editArguments(edits, options);
    return this.#call('commit', { ...common, ...fields }, extras);
  }

  /** Makes the dataset say what `doc` says, as one change. That deletes each record which `doc` lacks. */
  async sync(doc: Rdf, options: SyncOptions): Promise<Change | undefined> {
    checkOptions('sync', options);
    return this.#call('sync', changeFields(options), writingDocument(options, doc));
  }

  /**
   * Gives the record `from` the IRI `to`, and mends every link to it in the dataset.
   *
   * @throws {RecensionError} `not-found`; `exists` if `to` is live.
   */
  async rename(from: Iri, to: Iri, options: ChangeOptions): Promise<Change | undefined> {
    checkOptions('rename', options);
    const fields = { iri: expectIri(from, 'the record'), otherIri: expectIri(to, 'the new IRI') };
    return this.#call('rename', { ...fields, ...changeFields(options) }, writing(options));
  }

  /**
   * Makes the dataset say what it said at the point `at`, as a new change.
   *
   * @throws {RecensionError} `not-found` if there is no such point, or content of it is no longer kept.
   */
  async restore(at: Point, options: ChangeOptions): Promise<Change | undefined> {
    checkOptions('restore', options);
    return this.#call('restore', { from: pointField(at, 'the point'), ...changeFields(options) }, writing(options));
  }

  /**
   * The triples of all live records, or of those that were live at a point.
   *
   * @throws {RecensionError} `not-found` if there is no such point, or content of it is no longer kept.
   */
  async export(options?: ExportOptions): Promise<Exported> {
    if (typeof (options as unknown) === 'string') throw wrongType('the options', 'an object, such as { at }', options);
    checkOptions('export', options);
    const from = options?.at === undefined ? undefined : pointField(options.at, 'at');
    const only = options?.only && expectList(options.only, 'only').map((iri) => expectIri(iri, 'each record'));
    const packed = await this.#call<PackedExport>('export', { from, only }, reading(options));
    return { quads: unpackQuads(packed.quads), prefixes: unpackPrefixes(packed.prefixes), records: packed.records };
  }

  /**
   * What changed from one point to another, or to now.
   *
   * @throws {RecensionError} `not-found` if there is no such point, or content of it is no longer kept.
   */
  async diff(older: Point, newer?: Point, options?: CallOptions): Promise<Diff> {
    checkOptions('dataset.diff', options);
    const until = newer === undefined ? undefined : pointField(newer, 'the newer point');
    const fields = { from: pointField(older, 'the older point'), until };
    return new Diff(await this.#call<DiffData>('diffPoints', fields, reading(options)));
  }

  /**
   * Writes the first version of each record in `doc`. That becomes a revision when the record is first updated.
   *
   * @throws {RecensionError} `exists` if one of them is live, or has revisions; in `searchindex` mode,
   * `not-published` or `not-found` if one is not live.
   */
  async create(doc: Rdf, options: CreateOptions): Promise<Written[]> {
    checkOptions('create', options);
    const mode = expectMode(options?.mode);
    if (mode === 'searchindex') return this.#indexer.create(doc, options, reading(options).signal);
    return this.#call('create', { ...writeFields(options), mode }, writingDocument(options, doc));
  }

  /** Puts those of the records `iris` that are live into the search index, and removes the others from it. */
  async reindex(iris: Iterable<Iri>, options?: CallOptions): Promise<void> {
    checkOptions('reindex', options);
    return this.#indexer.reindex(iris, reading(options).signal);
  }

  /**
   * The live record `iri`, or the one that was live at `asOf`.
   *
   * @throws {RecensionError} `not-found`.
   */
  async read(iri: Iri, options?: ReadRecordOptions): Promise<LiveRecord> {
    checkOptions('read', options);
    const asOf = options?.asOf === undefined ? undefined : expectDate(options.asOf, 'asOf');
    const fields = { iri: expectIri(iri, 'the record'), asOf };
    return unpack(await this.#call<Packed<LiveRecord>>('read', fields, reading(options)));
  }

  /** The dataset's records, in the order of their IRIs. */
  async records(options?: RecordsOptions): Promise<ListedRecord[]> {
    checkOptions('records', options);
    const fields = {
      ...limitField(options?.limit),
      after: options?.after === undefined ? undefined : expectItem(options.after, 'after'),
      includeDeleted: optional(options?.includeDeleted, 'boolean', 'includeDeleted') ?? false,
      asOf: options?.asOf === undefined ? undefined : expectDate(options.asOf, 'asOf'),
    };
    return this.#call('records', fields, reading(options));
  }

  /**
   * The records that `create` or `update` would find in `doc`, or with `whole` those that `sync` would. It asks nothing of the store.
   *
   * @throws {RecensionError} `syntax`; `invalid` if part of the document belongs to no record.
   */
  async recordsIn(doc: Rdf, options?: DocumentOptions & { whole?: boolean }): Promise<Description[]> {
    checkOptions('recordsIn', options);
    const extras = { doc: { rdf: doc, onWarning: options?.onWarning }, limits: options?.limits };
    const fields = { whole: optional(options?.whole, 'boolean', 'whole') ?? false };
    return (await this.#call<Packed<Description>[]>('recordsIn', fields, extras)).map(unpack<Description>);
  }

  /**
   * Replaces each record in `doc` whole, or saves a draft of it.
   *
   * @throws {RecensionError} `not-found`; `conflict`; `not-published` for an update without a revision of a record
   * that is withdrawn.
   */
  async update(doc: Rdf, options: UpdateOptions): Promise<Written[]> {
    checkOptions('update', options);
    const fields = {
      ...guardedFields(options),
      status: optional(options.status, 'string', 'status'),
      revision: optional(options.revision, 'boolean', 'revision'),
    };
    return this.#call('update', fields, writingDocument(options, doc));
  }

  /**
   * Removes the live record `iri`, if there is one. Publishing the `revision` of the result restores it. A `hard`
   * delete removes its history too.
   *
   * @throws {RecensionError} `conflict`.
   */
  async delete(iri: Iri, options: DeleteOptions): Promise<Written> {
    checkOptions('delete', options);
    const fields = { iri: expectIri(iri, 'the record'), ...guardedFields(options) };
    const hard: unknown = options.hard ?? false;
    if (typeof hard !== 'boolean') {
      throw new RecensionError('invalid', 'hard must be a boolean', { osfCode: 'WS-CRUD-DELETE-307' });
    }
    return this.#call('delete', { ...fields, hard }, writing(options));
  }
}
