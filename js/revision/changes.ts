// A dataset's changes: listing, moderating and undoing them.

import { Diff, type DiffData } from '../diff/diff.js';
import { packNaming, Review } from '../diff/review.js';
import { expectList, expectString, wrongType } from '../engine/arguments.js';
import { checkOptions } from '../engine/options.js';
import { RecensionError } from '../error.js';
import {
  type Caller,
  expectDate,
  expectIri,
  expectItem,
  type Extras,
  type Fields,
  guardedFields,
  limitField,
  optional,
  reading,
  writeFields,
  writing,
} from './call.js';
import type {
  AmendOptions,
  ApproveOptions,
  Change,
  ChangeComment,
  ChangeDetails,
  ChangeOptions,
  ChangeReviewOptions,
  ChangesOptions,
  Edits,
  Point,
  Tag,
} from './change-types.js';
import type { CallOptions, DocumentOptions, Iri, WriteOptions } from './types.js';

/** The changes of a dataset. Every write makes one. */
export class Changes {
  readonly #call: Caller;

  /** Each dataset has one, as `dataset.changes`. */
  constructor(call: Caller) {
    this.#call = call;
  }

  /**
   * The changes, newest first. With `after` they come oldest first, as a feed that misses none and repeats none.
   *
   * @throws {RecensionError} `not-found` if `before` or `after` is not a change of this dataset.
   */
  async list(options?: ChangesOptions): Promise<Change[]> {
    checkOptions('changes.list', options);
    const { limit, before, after, state, performer } = options ?? {};
    const fields = {
      ...limitField(limit),
      from: cursor(after, 'after'),
      until: cursor(before, 'before'),
      state: optional(state, 'string', 'state'),
      author: performer === undefined ? undefined : expectIri(performer, 'performer'),
    };
    return this.#call('changes', fields, reading(options));
  }

  /**
   * One change, with its comments.
   *
   * @throws {RecensionError} `not-found`.
   */
  async get(change: Iri | Change, options?: CallOptions): Promise<ChangeDetails> {
    checkOptions('changes.get', options);
    return this.#call('change', changeField(change), reading(options));
  }

  /**
   * What a change did to its records. For a proposal, what it does to the states that it was written against.
   *
   * @throws {RecensionError} `not-found`, also if content of the change is no longer kept.
   */
  async diff(change: Iri | Change, options?: CallOptions): Promise<Diff> {
    checkOptions('changes.get', options);
    return new Diff(await this.#call<DiffData>('changeDiff', changeField(change), reading(options)));
  }

  /**
   * The same as {@link diff} shows, as a review for people. The labels of linked records are those that they have now.
   *
   * @throws {RecensionError} `not-found`, also if content of the change is no longer kept.
   */
  async review(change: Iri | Change, options?: ChangeReviewOptions): Promise<Review> {
    checkOptions('changes.review', options);
    const mayRead = optional(options?.mayRead, 'function', 'mayRead');
    const fields = { ...changeField(change), review: packNaming(options), hidden: [] as string[] };
    for (;;) {
      const found = await this.#call<{ packed: string; consulted: string[] }>('changeReview', fields, reading(options));
      const known = fields.hidden.length;
      for (const record of found.consulted) if (mayRead && !(await mayRead(record))) fields.hidden.push(record);
      if (fields.hidden.length === known) return new Review(found.packed);
    }
  }

  /**
   * Adds edits to a pending proposal, each in place of any that it had for the same record. An edit that leaves a
   * record as it is live takes that record out of the proposal.
   *
   * @throws {RecensionError} `not-found`; `conflict` if it is no longer pending; `invalid` if nothing would be left.
   */
  async amend(change: Iri | Change, edits: Edits, options: AmendOptions): Promise<Change> {
    checkOptions('changes.amend', options);
    const [fields, extras] = editArguments(edits, options);
    return this.#call('amend', { ...changeField(change), ...guardedFields(options), ...fields }, extras);
  }

  /**
   * Publishes a proposal, whole.
   *
   * @throws {RecensionError} `not-found`; `conflict` if it is no longer pending, or if records have moved on, which
   * `problems` then lists; `invalid` if `validate` refuses it.
   */
  async approve(change: Iri | Change, options: ApproveOptions): Promise<Change> {
    checkOptions('changes.approve', options);
    optional(options?.ifVersion, 'string', 'ifVersion');
    const fields = { ...guardedFields(options), merge: optional(options.merge, 'boolean', 'merge') ?? false };
    return this.#call('approve', { ...changeField(change), ...fields }, writing(options));
  }

  /**
   * Turns a proposal down, whole.
   *
   * @throws {RecensionError} `not-found`; `conflict` if it is no longer pending.
   */
  async reject(change: Iri | Change, options: WriteOptions): Promise<Change> {
    checkOptions('changes.reject', options);
    return this.#call('reject', { ...changeField(change), ...writeFields(options) }, writing(options));
  }

  /**
   * Adds a comment to a change in any state.
   *
   * @throws {RecensionError} `not-found`; `invalid` if the text is empty; `limit`.
   */
  async comment(change: Iri | Change, text: string, options: Omit<WriteOptions, 'reason'>): Promise<ChangeComment> {
    checkOptions('changes.comment', options);
    const fields = { ...changeField(change), ...writeFields(options), text: expectString(text, 'the comment') };
    return this.#call('comment', fields, writing(options));
  }

  /**
   * Undoes a published change, as a new change. Later edits of its records stay. Gives `undefined` if there is nothing
   * left to undo.
   *
   * @throws {RecensionError} `not-found`; `conflict` if later edits clash with it, which `problems` then lists.
   */
  async revert(change: Iri | Change, options: ChangeOptions): Promise<Change | undefined> {
    checkOptions('changes.revert', options);
    return this.#call('revert', { ...changeField(change), ...changeFields(options) }, writing(options));
  }
}

/** The fields of a write that can be proposed. */
export function changeFields(options: ChangeOptions | undefined): Fields {
  return { ...writeFields(options), draft: optional(options?.draft, 'boolean', 'draft') ?? false, mode: options?.mode };
}

/** The fields and the extras that carry `edits`. */
export function editArguments(edits: Edits, options: WriteOptions & DocumentOptions): [Fields, Extras] {
  const given: unknown = edits;
  const isEdits = typeof given === 'object' && given !== null && !(Symbol.iterator in given);
  const other = isEdits ? Object.keys(given).find((key) => key !== 'put' && key !== 'remove') : undefined;
  if (!isEdits) throw wrongType('the edits', 'an object with put or remove', given);
  if (other !== undefined) throw new RecensionError('invalid', `the edits can have put and remove, but not ${other}`);
  const remove = expectList(edits.remove ?? [], 'remove').map((iri) => expectIri(iri, 'each record to remove'));
  return [{ remove }, writing(options, edits.put)];
}

/** A point as wasm takes it. */
export function pointField(point: Point, name: string): number | string {
  if (point instanceof Date) return expectDate(point, name);
  return expectItem((point as Partial<Tag> | undefined)?.name ?? (point as Iri | Change), name);
}

function changeField(change: Iri | Change): Fields {
  return { iri: expectItem(change, 'the change') };
}

/** A position, or the IRI of a change. A change's own position is taken, since a proposal may have moved on. */
function cursor(place: Iri | Change | number | undefined, name: string): number | string | undefined {
  const position = typeof place === 'number' ? place : (place as Partial<Change> | undefined)?.position;
  if (position === undefined) return place === undefined ? undefined : expectItem(place as Iri, name);
  if (Number.isSafeInteger(position) && position >= 0) return position;
  throw new RecensionError('invalid', `${name} must be a change, its IRI or its position, not ${position}`);
}
