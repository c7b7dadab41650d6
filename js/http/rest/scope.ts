// What a request may reach: one dataset, the record in its path, and that record's revisions.

import { type Dataset, RecensionError, type Revision } from 'recension';
import type { Context } from '../context.js';
import { HttpError } from '../errors.js';
import type { Action } from '../options.js';

/** A request to one dataset. */
export class Scope {
  constructor(
    readonly context: Context,
    readonly name: string,
    readonly dataset: Dataset,
  ) {}

  /** Whether the user may do `action` to `record`, or to the dataset as a whole. */
  may(action: Action, record?: string): Promise<boolean> {
    return this.context.may(action, this.name, record);
  }

  /** Refuses the request unless the user may do all `actions` to `record`, or to the dataset as a whole. */
  async allow(actions: Action[], record?: string): Promise<void> {
    for (const action of actions) await this.context.allow(action, this.name, record);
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
    const revision = await unlessNotFound(this.dataset.revisions.get(iri));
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
