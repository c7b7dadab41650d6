// The history of a dataset's records.

import { Diff, type DiffData } from '../diff/diff.js';
import { expectString } from '../engine/arguments.js';
import { checkOptions } from '../engine/options.js';
import { RecensionError } from '../error.js';
import { type PackedQuads, unpackQuads } from '../rdf/packed.js';
import {
  type Caller,
  expectIri,
  guardedFields,
  type Packed,
  pageFields,
  pruneFields,
  reading,
  unpack,
  writing,
} from './call.js';
import type {
  Blame,
  CallOptions,
  Description,
  Draft,
  GuardedOptions,
  Iri,
  ListOptions,
  LogEntry,
  ReadRevisionOptions,
  Revision,
  Status,
  WriteOptions,
  Written,
} from './types.js';

/** The revisions of a dataset's records. */
export class Revisions {
  readonly #call: Caller;

  /** Each dataset has one, as `dataset.revisions`. */
  constructor(call: Caller) {
    this.#call = call;
  }

  /** The revisions of the record `iri`, newest first. A record that was never updated has none. */
  async list(iri: Iri, options?: ListOptions): Promise<Revision[]> {
    checkOptions('revisions.list', options);
    return this.#call('list', { iri: expectIri(iri, 'the record'), ...pageFields(options) }, reading(options));
  }

  /**
   * A revision's entry in the history, which tells the record that it belongs to.
   *
   * @throws {RecensionError} `not-found`, also for a revision of another dataset.
   */
  async get(revision: Iri, options?: CallOptions): Promise<Revision> {
    checkOptions('revisions.get', options);
    return this.#call('revision', { iri: expectIri(revision, 'the revision') }, reading(options));
  }

  /**
   * What a revision holds, term for term as it was saved.
   *
   * @throws {RecensionError} `not-found`.
   */
  async read(revision: Iri, options?: ReadRevisionOptions): Promise<Description> {
    checkOptions('revisions.read', options);
    const form: string = options?.as ?? 'record';
    if (form !== 'record' && form !== 'revision') {
      throw new RecensionError('invalid', "as must be 'record' or 'revision'", { osfCode: 'WS-REVISION-READ-305' });
    }
    const fields = { iri: expectIri(revision, 'the revision'), asRevision: form === 'revision' };
    return unpack(await this.#call<Packed<Description>>('readRevision', fields, reading(options)));
  }

  /**
   * What changed from one revision of a record to another.
   *
   * @throws {RecensionError} `not-found`; `invalid` if they are revisions of different records.
   */
  async diff(older: Iri, newer: Iri, options?: CallOptions): Promise<Diff> {
    checkOptions('revisions.diff', options);
    const fields = { iri: expectIri(older, 'the older revision'), otherIri: expectIri(newer, 'the newer revision') };
    return new Diff(await this.#call<DiffData>('diff', fields, reading(options)));
  }

  /**
   * Sets a revision's status. Giving the published revision any other status withdraws the record.
   *
   * @throws {RecensionError} `not-found`; `conflict`.
   */
  async setStatus(revision: Iri, status: Status, options: GuardedOptions): Promise<Written> {
    checkOptions('revisions.setStatus', options, { status: [status] });
    const fields = { iri: expectIri(revision, 'the revision'), status: expectString(status, 'status') };
    return this.#call('setStatus', { ...fields, ...guardedFields(options) }, writing(options));
  }

  /**
   * Makes a revision the live record: approves a draft, reverts to an old revision, or restores a withdrawn record.
   *
   * @throws {RecensionError} `not-found`; `conflict`.
   */
  async publish(revision: Iri, options: GuardedOptions): Promise<Written> {
    return this.setStatus(revision, 'published', options);
  }

  /**
   * Removes a revision, if it exists.
   *
   * @throws {RecensionError} `published`: publish another one first.
   */
  async delete(revision: Iri, options?: Partial<WriteOptions>): Promise<void> {
    checkOptions('revisions.delete', options);
    await this.#call(
      'deleteRevision',
      { iri: expectIri(revision, 'the revision'), ...pruneFields(options) },
      writing(options),
    );
  }

  /** Removes all revisions of the record `iri`. The live record and its version stay as they are. */
  async deleteAll(iri: Iri, options?: Partial<WriteOptions>): Promise<void> {
    checkOptions('revisions.deleteAll', options);
    await this.#call(
      'deleteRevisions',
      { iri: expectIri(iri, 'the record'), ...pruneFields(options) },
      writing(options),
    );
  }

  /** The moderation queue: the drafts of all records, newest first. */
  async pending(options?: ListOptions): Promise<Draft[]> {
    checkOptions('revisions.pending', options);
    return this.#call('pending', pageFields(options), reading(options));
  }

  /**
   * Each quad of the live record `iri`, and who last changed it.
   *
   * @throws {RecensionError} `not-found`.
   */
  async blame(iri: Iri, options?: CallOptions): Promise<Blame[]> {
    checkOptions('revisions.blame', options);
    const fields = { iri: expectIri(iri, 'the record') };
    const { quads, origins } = await this.#call<{ quads: PackedQuads; origins: Omit<Blame, 'quad'>[] }>(
      'blame',
      fields,
      reading(options),
    );
    return unpackQuads(quads).map((quad, at) => ({ quad, ...origins[at] }) as Blame);
  }

  /** The publication log of the record `iri`, newest first: who published, reverted or withdrew what, and when. */
  async log(iri: Iri, options?: ListOptions): Promise<LogEntry[]> {
    checkOptions('revisions.log', options);
    return this.#call('log', { iri: expectIri(iri, 'the record'), ...pageFields(options) }, reading(options));
  }
}
