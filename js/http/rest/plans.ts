// Authorises a write by its plan. The dataset shows the plan before it stores anything, and again if a race changes it.
//
// Each record needs the actions that the same effect needs on the routes for single records, so that an `authorize`
// which knows only those routes is not bypassed.

import type { Description, LogAction, PlannedWrite, Revision } from 'recension';
import { HttpError } from '../errors.js';
import type { AccessDetails, Action, Operation } from '../options.js';
import { allowStatements } from './documents.js';
import type { Scope } from './scope.js';

type PlannedRecord = PlannedWrite['records'][number];

/** What a write does to a record. */
export type Effect = PlannedRecord['action'];

/** The actions that each effect of a write needs. */
export type Needs = (effect: Effect) => Action[];

/** The actions that let a user see a record. */
export type Sight = 'read' | 'history';

/** How to authorise a plan. */
export interface Rules {
  needs: Needs;
  /** What it takes to learn of a record that the write reaches, and the request does not name. */
  sight: Sight;
  /** The records that the request names, with their content if it brings that. */
  named?: ReadonlyMap<string, Description | undefined>;
  operation?: Operation;
}

const DIRECT: Record<Effect, Action> = { created: 'create', updated: 'update', deleted: 'delete' };

/** The entries that a record can have in its log without ever having been live. */
const NEVER_LIVE: LogAction[] = ['labelled', 'pruned', 'erased'];

/** Up to this many records are looked up one by one. For more, one list of the dataset is cheaper. */
const MAX_LOOKUPS = 4;

export const proposing: Needs = () => ['draft'];
export const writing: Needs = (effect) => [DIRECT[effect]];
export const undoing: Needs = (effect) => ['publish', DIRECT[effect]];
export const approving: Needs = (effect) => (effect === 'updated' ? ['publish'] : undoing(effect));

/** Refuses `plan` unless the user may do what it does to each record. */
export async function allowPlan(scope: Scope, plan: PlannedWrite, rules: Rules): Promise<void> {
  const { needs, sight, named, operation } = rules;
  const { records, proposal } = plan;
  const common = { ...(operation && { operation }), ...(proposal && { proposal }) };
  // A write of no record, such as one of prefixes alone, must not pass unasked.
  if (records.length === 0) await scope.allow(needs('updated'), undefined, common);
  for (const { iri, action: effect } of records) {
    if (!named?.has(iri) && !(await scope.may(sight, iri))) {
      throw new HttpError(403, `The change reaches a record for which the action "${sight}" is not allowed`);
    }
    const details = { ...common, effect };
    await allowRecord(scope, needs(effect), iri, details);
    const content = named?.get(iri);
    if (content) await allowStatements(scope, needs(effect), content, details);
  }
  if (needs === writing) await allowRevivals(scope, records);
}

/** Refuses the request unless the user may do `actions` to a record that they know of, and says which it is. */
export async function allowRecord(
  scope: Scope,
  actions: Action[],
  iri: string,
  details?: AccessDetails,
): Promise<void> {
  for (const action of actions) {
    if (!(await scope.may(action, iri, details))) throw scope.context.refusal(`The action "${action}" on <${iri}>`);
  }
}

/** The `beforeWrite` of setting the status of `revision`, which may decide on a proposal. */
export function statusCheck(scope: Scope, revision: Revision, status: string): (plan: PlannedWrite) => Promise<void> {
  const { iri, record, performer } = revision;
  const isPublishing = status.toLowerCase() === 'published';
  const isReviewed = revision.status === 'published' || (revision.status === 'archive' && !revision.rejected);
  return async (plan) => {
    // A draft that was turned down, or was written by other means, is in no pending proposal. It still has an author.
    const proposal = plan.proposal ?? (isReviewed ? undefined : { iri, performer, authors: [performer] });
    const decision = isPublishing ? 'changes.approve' : status.toLowerCase() === 'archive' && 'changes.reject';
    const operation: Operation | undefined = (proposal && decision) || undefined;
    const own = plan.records.filter((it) => it.iri === record);
    const details = { ...(operation && { operation }), ...(proposal && { proposal }) };
    await scope.allow(['publish'], record, { ...details, ...(own[0] && { effect: own[0].action }) });
    if (isPublishing) await allowFirstPublications(scope, own, details);
    const records = plan.records.filter((it) => it.iri !== record);
    const needs: Needs = isPublishing ? approving : () => ['publish'];
    if (records.length > 0) await allowPlan(scope, { records, proposal }, { needs, sight: 'history', operation });
  };
}

/**
 * `update` and `publish` may bring back a record that was deleted. One that was only ever proposed has revisions too,
 * but making it live is creating it.
 */
export async function allowFirstPublications(
  scope: Scope,
  records: PlannedRecord[],
  details?: AccessDetails,
): Promise<void> {
  for (const { iri, action: effect } of records) {
    if (effect !== 'created' || (await scope.may('create', iri, { ...details, effect }))) continue;
    if (!(await wasEverLive(scope, iri))) throw scope.context.refusal(`The action "create" on <${iri}>`);
  }
}

/** A history that came from OSF has no log, so its revisions count too. */
async function wasEverLive({ dataset: { revisions } }: Scope, iri: string): Promise<boolean> {
  if ((await revisions.log(iri)).some(({ action }) => !NEVER_LIVE.includes(action))) return true;
  return (await revisions.list(iri)).some(({ status, rejected }) => status === 'archive' && !rejected);
}

/** `create` is for new records. Bringing back a deleted one with new content needs `update` too. */
async function allowRevivals(scope: Scope, records: PlannedRecord[]): Promise<void> {
  const doubtful = new Set<string>();
  for (const { iri, action: effect } of records) {
    if (effect === 'created' && !(await scope.may('update', iri, { effect }))) doubtful.add(iri);
  }
  const candidates =
    doubtful.size <= MAX_LOOKUPS
      ? doubtful
      : (await scope.dataset.records({ includeDeleted: true })).map(({ iri }) => iri).filter((it) => doubtful.has(it));
  for (const iri of candidates) {
    if (await wasEverLive(scope, iri)) throw scope.context.refusal(`The action "update" on <${iri}>`);
  }
}
