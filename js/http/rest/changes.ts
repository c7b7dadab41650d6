// Reading changes: the list and the feed, one change, and its diff.

import type { Change, ChangeState } from 'recension';
import { HttpError } from '../errors.js';
import { concealRecords } from './concealment.js';
import { DIFF_TYPES, diffResponse } from './diffs.js';
import { entityTag } from './entity-tags.js';
import { pageResponse } from './paging.js';
import type { Scope } from './scope.js';
import { isVisible, redact, visibleChange, wholeChange } from './visibility.js';

/** How often a proposal's diff is read, if it keeps being amended meanwhile. */
const ATTEMPTS = 3;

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
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const change = await wholeChange(scope);
    const diff = await concealRecords(scope, scope.dataset.changes.diff(change.iri, scope.reading));
    // An amendment in between may have added a record that is hidden from the user.
    if (change.state === 'pending' && (await visibleChange(scope)).version !== change.version) continue;
    const { performer, reason, time } = await redact(scope, change);
    return diffResponse(type, diff, { creator: performer, reason, date: time });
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
