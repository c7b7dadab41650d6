// The history of a dataset's records.

import { Diff, type DiffData } from '../diff/diff.js';
import { expectString } from '../engine/arguments.js';
import { RecensionError } from '../error.js';
import { type Caller, expectIri, guardedFields, type Packed, pageFields, unpack } from './call.js';
import type {
  Description,
  GuardedOptions,
  Iri,
  ListOptions,
  ReadRevisionOptions,
  Revision,
  Status,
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
    return this.#call('list', { iri: expectIri(iri, 'the record'), ...pageFields(options) });
  }

  /**
   * What a revision holds, term for term as it was saved.
   *
   * @throws {RecensionError} `not-found`.
   */
  async read(revision: Iri, options?: ReadRevisionOptions): Promise<Description> {
    const form: string = options?.as ?? 'record';
    if (form !== 'record' && form !== 'revision') {
      throw new RecensionError('invalid', "as must be 'record' or 'revision'", { osfCode: 'WS-REVISION-READ-305' });
    }
    const fields = { iri: expectIri(revision, 'the revision'), asRevision: form === 'revision' };
    return unpack(await this.#call<Packed<Description>>('readRevision', fields));
  }

  /**
   * What changed from one revision of a record to another.
   *
   * @throws {RecensionError} `not-found`; `invalid` if they are revisions of different records.
   */
  async diff(older: Iri, newer: Iri): Promise<Diff> {
    const fields = { iri: expectIri(older, 'the older revision'), otherIri: expectIri(newer, 'the newer revision') };
    return new Diff(await this.#call<DiffData>('diff', fields));
  }

  /**
   * Sets a revision's status. Giving the published revision any other status withdraws the record.
   *
   * @throws {RecensionError} `not-found`; `conflict`.
   */
  async setStatus(revision: Iri, status: Status, options: GuardedOptions): Promise<Written> {
    const fields = { iri: expectIri(revision, 'the revision'), status: expectString(status, 'status') };
    return this.#call('setStatus', { ...fields, ...guardedFields(options) });
  }

  /**
   * Makes a revision the live record: approves a draft, reverts to an old revision, or restores a withdrawn record.
   *
   * @throws {RecensionError} `not-found`; `conflict`.
   */
  async publish(revision: Iri, options: GuardedOptions): Promise<Written> {
    return this.setStatus(revision, 'published', options);
  }
}
