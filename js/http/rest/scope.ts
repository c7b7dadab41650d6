// What a request may reach: one dataset, the record in its path, and that record's revisions.

import { type CallOptions, type Dataset, RecensionError, type Revision } from 'recension';
import type { Context } from '../context.js';
import { HttpError } from '../errors.js';
import type { AccessDetails, Action, Operation } from '../options.js';

/** A request to one dataset. */
export class Scope {
  /** A record is often asked about twice, before and after a write is planned, and `authorize` may be slow. */
  readonly #verdicts = new Map<string, boolean>();
  readonly #granted = new Set<string>();

  constructor(
    readonly context: Context,
    readonly name: string,
    readonly dataset: Dataset,
    readonly operation?: Operation,
  ) {}

  /** The options of a read, which ends when its client goes away. A write goes on, so that it is never left half done. */
  get reading(): CallOptions {
    const { method, signal } = this.context.request;
    return method === 'GET' || method === 'HEAD' ? { signal } : {};
  }

  /** Whether the user may do `action` to `record`, or to the dataset as a whole. */
  async may(action: Action, record?: string, details?: AccessDetails): Promise<boolean> {
    const { context, name, operation } = this;
    const key = JSON.stringify([action, record, details]);
    const verdict =
      this.#verdicts.get(key) ??
      (await context.may(action, name, record, { ...(operation && { operation }), ...details }));
    this.#verdicts.set(key, verdict);
    if (verdict && record !== undefined) this.#granted.add(record);
    return verdict;
  }

  /** Whether an error may speak of `record`: the request has been allowed something for it, or the user may read it. */
  async mayHearOf(record: string): Promise<boolean> {
    return this.#granted.has(record) || this.may('read', record);
  }

  /** Refuses the request unless the user may do all `actions` to `record`, or to the dataset as a whole. */
  async allow(actions: Action[], record?: string, details?: AccessDetails): Promise<void> {
    for (const action of actions) {
      if (!(await this.may(action, record, details))) throw this.context.refusal(`The action "${action}"`);
    }
  }

  /** The IRI of the record in the path, if the user may do all `actions` to it. */
  async record(...actions: Action[]): Promise<string> {
    const record = this.context.param('record');
    await this.allow(actions, record);
    return record;
  }

  /** The metadata of the revision `iri`. One that belongs to another record than `record` gets a 404. */
  revision(record: string, iri = this.context.param('revision')): Promise<Revision> {
    return this.revisionIf(iri, (revision) => revision.record === record);
  }

  /** The metadata of the revision `iri`, or a 404 that does not reveal whether it is missing or forbidden. */
  async revisionIf(iri: string, isAllowed: (revision: Revision) => boolean | Promise<boolean>): Promise<Revision> {
    const revision = await unlessNotFound(this.dataset.revisions.get(iri, this.reading));
    if (revision && (await isAllowed(revision))) return revision;
    throw new HttpError(404, `There is no revision <${iri}> here`);
  }
}

/** What `reading` gives, or `undefined` if it finds nothing. */
export async function unlessNotFound<T>(reading: Promise<T>): Promise<T | undefined> {
  try {
    return await reading;
  } catch (error) {
    if (error instanceof RecensionError && error.code === 'not-found') return undefined;
    throw error;
  }
}
