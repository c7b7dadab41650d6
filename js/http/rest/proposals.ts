// Reviewing a proposal: amending, approving, deciding and commenting.

import { type Change, type ChangeDetails, type PlannedWrite, RecensionError } from 'recension';
import { flagIn, readArguments, reasonedOptions, requiredIn, stringIn } from './arguments.js';
import { concealRecords } from './concealment.js';
import { failingAs412, ifProposalMatch } from './conditions.js';
import { allowNamed, readEdits } from './edits.js';
import { allowPlan, allowRecord, approving, type Needs, proposing } from './plans.js';
import type { Scope } from './scope.js';
import { redact, wholeChange } from './visibility.js';

/** Deciding on a draft, or replacing somebody else's, is a moderator's work. */
const deciding: Needs = () => ['publish'];
const overruling: Needs = () => ['draft', 'publish'];

export async function amend(scope: Scope): Promise<Response> {
  const { context, dataset } = scope;
  const performer = context.performer();
  const { args, edits, named, ifVersion } = await readEdits(scope, ['reason']);
  const options = reasonedOptions(context, args);
  const change = await wholeChange(scope);
  const needs = change.performer === performer ? proposing : overruling;
  await allowChange(scope, change, needs);
  await allowNamed(scope, named, needs, { proposal: planOf(change).proposal });
  const beforeWrite = (plan: PlannedWrite) => allowPlan(scope, plan, { needs, named, sight: 'history' });
  const amending = concealRecords(scope, dataset.changes.amend(change, edits, { ...options, ifVersion, beforeWrite }));
  const isGuarded = ifVersion !== undefined && change.state === 'pending';
  return changeResponse(scope, await (isGuarded ? failingAs412('conflict', amending) : amending));
}

export async function approve(scope: Scope): Promise<Response> {
  const { context, dataset } = scope;
  context.performer();
  const args = await readArguments(context, ['merge', 'ifVersion', 'reason']);
  const options = { ...reasonedOptions(context, args), merge: flagIn(context, args, 'merge') };
  const inBody = stringIn(args, 'ifVersion');
  const change = await wholeChange(scope);
  await allowChange(scope, change, deciding);
  const ifVersion = ifProposalMatch(context, change, inBody);
  const beforeWrite = (plan: PlannedWrite) => allowPlan(scope, plan, { needs: approving, sight: 'history' });
  try {
    const approval = dataset.changes.approve(change, { ...options, ifVersion, beforeWrite });
    return await changeResponse(scope, await concealRecords(scope, approval));
  } catch (error) {
    // If an amendment came in between, the failure is that of the condition.
    if (ifVersion !== undefined && error instanceof RecensionError && error.code === 'conflict') {
      ifProposalMatch(context, await wholeChange(scope), inBody);
    }
    throw error;
  }
}

export async function reject(scope: Scope): Promise<Response> {
  const { context, dataset } = scope;
  context.performer();
  const options = reasonedOptions(context, await readArguments(context, ['reason']));
  const change = await wholeChange(scope);
  await allowChange(scope, change, deciding);
  const beforeWrite = (plan: PlannedWrite) => allowPlan(scope, plan, { needs: deciding, sight: 'history' });
  return changeResponse(
    scope,
    await concealRecords(scope, dataset.changes.reject(change, { ...options, beforeWrite })),
  );
}

export async function comment(scope: Scope): Promise<Response> {
  const { context, dataset } = scope;
  const performer = context.performer();
  const text = requiredIn(await readArguments(context, ['text']), 'text');
  const { iri, records } = await wholeChange(scope);
  if (records.length === 0) await scope.allow(['draft']);
  for (const record of records) await allowRecord(scope, ['draft'], record.iri);
  return Response.json(await dataset.changes.comment(iri, text, { performer }), { status: 201 });
}

/** Asks about the proposal as it was read, so that whoever may not touch it gets a refusal, and not a conflict. */
function allowChange(scope: Scope, change: ChangeDetails, needs: Needs): Promise<void> {
  return allowPlan(scope, planOf(change), { needs, sight: 'history' });
}

function planOf({ iri, performer, authors, records }: ChangeDetails): PlannedWrite {
  return { records, proposal: { iri, performer, authors } };
}

async function changeResponse(scope: Scope, change: Change): Promise<Response> {
  return Response.json(await redact(scope, change));
}
