// The writes that make a change: commit, sync, rename, restore and revert.

import type { Change, ChangeOptions, PlannedWrite } from 'recension';
import { HttpError } from '../errors.js';
import { changeOptions, readArguments, readDocument, requiredIn } from './arguments.js';
import { concealRecords } from './concealment.js';
import { failingAs412 } from './conditions.js';
import { allowNamed, allowUnchanged, byIri, type Named, readEdits } from './edits.js';
import { allowPlan, allowRecord, type Needs, proposing, undoing, writing } from './plans.js';
import { point } from './points.js';
import type { Scope } from './scope.js';
import { wholeChange } from './visibility.js';

const OPTIONS = ['reason', 'draft'];

export async function commit(scope: Scope): Promise<Response> {
  const { context, dataset } = scope;
  context.performer();
  const { args, edits, named, ifVersion } = await readEdits(scope, OPTIONS);
  const options = changeOptions(context, args);
  await allowNamed(scope, named, needsOf(options));
  const committing = writeNamed(scope, named, options, (checked) => dataset.commit(edits, { ...checked, ifVersion }));
  return changeResponse(await (ifVersion === undefined ? committing : failingAs412('conflict', committing)));
}

export async function sync(scope: Scope): Promise<Response> {
  const { context, dataset } = scope;
  context.performer();
  const { args, doc } = await readDocument(context, 'doc', OPTIONS);
  if (!doc) throw new HttpError(400, 'The body must be RDF, or JSON that has it as doc');
  const options = changeOptions(context, args);
  const named = byIri(await dataset.recordsIn(doc, { whole: true }));
  // A file has every record, and so also those that its sender may read but leaves alone.
  await allowNamed(scope, named, needsOf(options), {}, true);
  return changeResponse(await writeNamed(scope, named, options, (checked) => dataset.sync(doc, checked)));
}

export async function rename(scope: Scope): Promise<Response> {
  const { context, dataset } = scope;
  context.performer();
  const args = await readArguments(context, ['from', 'to', ...OPTIONS]);
  const [from, to] = [requiredIn(args, 'from'), requiredIn(args, 'to')];
  const options = changeOptions(context, args);
  const needs = needsOf(options);
  // Otherwise a hidden record could be moved to where it can be read.
  await allowRecord(scope, ['read'], from);
  await allowRecord(scope, needs('deleted'), from, { effect: 'deleted' });
  await allowRecord(scope, needs('created'), to, { effect: 'created' });
  const named: Named = new Map([from, to].map((iri) => [iri, undefined]));
  return changeResponse(await writeNamed(scope, named, options, (checked) => dataset.rename(from, to, checked)));
}

export async function restore(scope: Scope): Promise<Response> {
  const { context, dataset } = scope;
  context.performer();
  await scope.allow(['history']);
  const args = await readArguments(context, ['at', ...OPTIONS]);
  const at = await point(scope, requiredIn(args, 'at'), 'at');
  return changeResponse(
    await concealRecords(scope, dataset.restore(at, undoOptions(scope, changeOptions(context, args)))),
  );
}

export async function revert(scope: Scope): Promise<Response> {
  const { context, dataset } = scope;
  context.performer();
  const options = changeOptions(context, await readArguments(context, OPTIONS));
  const { iri } = await wholeChange(scope);
  return changeResponse(await concealRecords(scope, dataset.changes.revert(iri, undoOptions(scope, options))), '..');
}

function needsOf({ draft }: ChangeOptions): Needs {
  return draft ? proposing : writing;
}

function undoOptions(scope: Scope, options: ChangeOptions): ChangeOptions {
  const needs = options.draft ? proposing : undoing;
  return { ...options, beforeWrite: (plan) => allowPlan(scope, plan, { needs, sight: 'history' }) };
}

/** Runs `write` with the options that authorise its plan. */
async function writeNamed(
  scope: Scope,
  named: Named,
  options: ChangeOptions,
  write: (options: ChangeOptions) => Promise<Change | undefined>,
): Promise<Change | undefined> {
  const needs = needsOf(options);
  const beforeWrite = async (plan: PlannedWrite) => {
    await allowUnchanged(scope, named, needs, plan);
    await allowPlan(scope, plan, { needs, named, sight: 'read' });
  };
  const change = await concealRecords(scope, write({ ...options, beforeWrite }));
  if (!change) await allowUnchanged(scope, named, needs);
  return change;
}

/** `changes` is the relative address of the list of changes, so that `Location` holds behind a proxy. */
function changeResponse(change: Change | undefined, changes = 'changes'): Response {
  if (!change) return new Response(null, { status: 204 });
  return Response.json(change, { status: 201, headers: { location: `${changes}/${encodeURIComponent(change.iri)}` } });
}
