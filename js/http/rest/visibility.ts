// How much of a change a user may see. That follows from the action `history` on each of its records.

import type { Change, ChangeDetails } from 'recension';
import { HttpError } from '../errors.js';
import { type Scope, unlessNotFound } from './scope.js';

/** Whether the user may know of `change`. One that names no record, as after a hard delete, hides none. */
export async function isVisible(scope: Scope, { records }: Change): Promise<boolean> {
  for (const { iri } of records) if (await scope.may('history', iri)) return true;
  return records.length === 0;
}

/** `change` without what it says of records that are hidden from the user. */
export async function redact<T extends Change & Partial<ChangeDetails>>(scope: Scope, change: T): Promise<T> {
  const shown = new Set<string>();
  for (const { iri } of change.records) if (await scope.may('history', iri)) shown.add(iri);
  const seen = { ...change, records: change.records.filter(({ iri }) => shown.has(iri)) };
  // An erased record has no IRI left to ask `authorize` about, so only those who may erase are told more.
  const isErased = change.records.length === 0 || Boolean(change.erased?.length);
  const hidesErased = isErased && !(await scope.may('erase'));
  if (hidesErased) delete seen.erased;
  if (hidesErased && shown.size === 0) {
    delete seen.reason;
    delete seen.decision?.reason;
  }
  // A comment may quote any record of the change.
  if (seen.comments && (hidesErased || shown.size < change.records.length)) seen.comments = [];
  if (seen.stale) seen.stale = seen.stale.filter((iri) => shown.has(iri));
  return seen;
}

/** The change `iri`, or a 404 that does not reveal whether it is missing or hidden. */
export async function visibleChange(scope: Scope, iri = scope.context.param('change')): Promise<ChangeDetails> {
  await scope.allow(['history']);
  const change = await unlessNotFound(scope.dataset.changes.get(iri, scope.reading));
  if (change && (await isVisible(scope, change))) return change;
  throw new HttpError(404, `There is no change <${iri}> here`);
}

/** The change in the path, if the user may see every record of it. */
export async function wholeChange(scope: Scope): Promise<ChangeDetails> {
  const change = await visibleChange(scope);
  for (const { iri } of change.records) await scope.allow(['history'], iri);
  return change;
}
