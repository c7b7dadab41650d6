// Reading changes: the list and the feed, one change, its diff and its review.

import type { Change, ChangeDetails, ChangeState, Review } from 'recension';
import { HttpError } from '../errors.js';
import { textResponse } from '../media.js';
import { concealRecords } from './concealment.js';
import { DIFF_TYPES, diffResponse } from './diffs.js';
import { entityTag } from './entity-tags.js';
import { pageResponse } from './paging.js';
import type { Scope } from './scope.js';
import { isVisible, redact, visibleChange, wholeChange } from './visibility.js';

/** How often a proposal's diff is read, if it keeps being amended meanwhile. */
const ATTEMPTS = 3;

const REVIEW_WRITERS = {
  'application/json': (review: Review) => JSON.stringify(review),
  'text/plain': (review: Review) => review.toString(),
  'text/markdown': (review: Review) => review.toMarkdown(),
  'text/html': (review: Review) => review.toHtml(),
};

/** The media types of a review, the default first. */
export const REVIEW_TYPES = Object.keys(REVIEW_WRITERS) as (keyof typeof REVIEW_WRITERS)[];

export async function listChanges(scope: Scope): Promise<Response> {
  const { context, dataset } = scope;
  await scope.allow(['history']);
  const options = {
    ...scope.reading,
    before: await readPosition(scope, 'before'),
    after: await readPosition(scope, 'after'),
    state: (context.query('state') || undefined) as ChangeState | undefined,
    performer: context.query('performer') || undefined,
  };
  const cursor = options.after === undefined ? 'before' : 'after';
  return pageResponse<Change>(context, {
    cursor,
    // A proposal moves when it is decided, so a link by its IRI could skip or repeat changes.
    placeOf: ({ position }) => String(position),
    fetch: (limit, last) => dataset.changes.list({ ...options, limit, ...(last && { [cursor]: last }) }),
    isVisible: (change) => isVisible(scope, change),
    redact: (change) => redact(scope, change),
  });
}

export async function readChange(scope: Scope): Promise<Response> {
  scope.context.negotiate(['application/json']);
  const change = await visibleChange(scope);
  return Response.json(await redact(scope, change), { headers: entityTag(change.version) });
}

export async function diffChange(scope: Scope): Promise<Response> {
  const type = scope.context.negotiate(DIFF_TYPES);
  const [change, diff] = await readWhole(scope, (iri) => scope.dataset.changes.diff(iri, scope.reading));
  const { performer, reason, time } = await redact(scope, change);
  return diffResponse(type, diff, { creator: performer, reason, date: time });
}

export async function reviewChange(scope: Scope): Promise<Response> {
  const { context, dataset } = scope;
  const type = context.negotiate(REVIEW_TYPES);
  const labels = context.url.searchParams.getAll('labels');
  const options = {
    ...scope.reading,
    language: context.query('language') || undefined,
    labels: labels.length > 0 ? labels : undefined,
    mayRead: (record: string) => scope.may('read', record),
  };
  const [, review] = await readWhole(scope, (iri) => dataset.changes.review(iri, options));
  return textResponse(REVIEW_WRITERS[type](review), type);
}

/** The change in the path and what `read` makes of its content, if the user may see every record of it. */
async function readWhole<T>(scope: Scope, read: (iri: string) => Promise<T>): Promise<[ChangeDetails, T]> {
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const change = await wholeChange(scope);
    const content = await concealRecords(scope, read(change.iri));
    // An amendment in between may have added a record that is hidden from the user.
    if (change.state !== 'pending' || (await visibleChange(scope)).version === change.version) return [change, content];
  }
  throw new HttpError(409, 'The proposal is being amended. Try again');
}

/** A cursor is a position or a change's IRI. No IRI starts with a digit. */
async function readPosition(scope: Scope, name: string): Promise<number | undefined> {
  const text = scope.context.query(name);
  if (text === undefined) return undefined;
  if (/^\d+$/.test(text) && Number.isSafeInteger(Number(text))) return Number(text);
  if (!/^[a-z][a-z\d+.-]*:/i.test(text)) throw new HttpError(400, `${name} must be a change's position or its IRI`);
  return (await visibleChange(scope, text)).position;
}
