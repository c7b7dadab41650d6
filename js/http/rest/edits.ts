// The records that a commit, a sync or an amendment names, and the checks on them that need no plan.

import type { Description, Edits, IfVersion, PlannedWrite } from 'recension';
import { HttpError } from '../errors.js';
import type { AccessDetails, Action } from '../options.js';
import { type Arguments, isObject, listIn, readDocument } from './arguments.js';
import { versionsByRecord } from './conditions.js';
import { versionOf } from './entity-tags.js';
import { allowRecord, type Effect, type Needs } from './plans.js';
import type { Scope } from './scope.js';

/** Records by their IRIs. One without content is to be deleted. */
export type Named = Map<string, Description | undefined>;

/** The body of a commit or an amendment. */
export interface EditRequest {
  args: Arguments;
  edits: Edits;
  named: Named;
  ifVersion: IfVersion | undefined;
}

/** Reads and parses the edits, without contacting the store. `others` are the further fields that JSON may have. */
export async function readEdits(scope: Scope, others: string[]): Promise<EditRequest> {
  const { args, doc } = await readDocument(scope.context, 'put', ['remove', 'ifVersion', ...others]);
  const records = doc ? await scope.dataset.recordsIn(doc) : [];
  const remove = [...scope.context.url.searchParams.getAll('remove'), ...listIn(args, 'remove')];
  const named: Named = new Map([...remove.map((iri) => [iri, undefined] as const), ...byIri(records)]);
  return { args, edits: { put: doc, remove }, named, ifVersion: await readVersions(scope, args, named) };
}

export function byIri(records: Description[]): Named {
  return new Map(records.map((record) => [record.iri, record]));
}

/**
 * Refuses the request before the store is asked, unless each record is one that the user may write. Whether it is new
 * is not known yet, so either will do. With `orRead`, so will a record that the user may only read.
 */
export async function allowNamed(
  scope: Scope,
  named: Named,
  needs: Needs,
  details?: AccessDetails,
  orRead = false,
): Promise<void> {
  for (const [iri, content] of named) {
    const effect = content ? 'updated' : 'deleted';
    if (orRead && (await scope.may('read', iri))) continue;
    if (await mayAll(scope, needs(effect), iri, { ...details, effect })) continue;
    const other: Effect = content ? 'created' : effect;
    if (await mayAll(scope, needs(other), iri, { ...details, effect: other })) continue;
    await allowRecord(scope, needs(effect), iri, { ...details, effect });
  }
}

/** That a record is left alone tells what it says. Whoever may only create it must not learn that. */
export async function allowUnchanged(scope: Scope, named: Named, needs: Needs, plan?: PlannedWrite): Promise<void> {
  const changed = new Set(plan?.records.map(({ iri }) => iri));
  for (const [iri, content] of named) {
    if (!content || changed.has(iri) || (await scope.may('read', iri))) continue;
    await allowRecord(scope, needs('updated'), iri, { effect: 'updated' });
  }
}

async function mayAll(scope: Scope, actions: Action[], iri: string, details: AccessDetails): Promise<boolean> {
  for (const action of actions) if (!(await scope.may(action, iri, details))) return false;
  return true;
}

/** In JSON, `ifVersion` is as the dataset takes it: versions by record, or the version of the only record. */
async function readVersions(scope: Scope, args: Arguments, named: Named): Promise<IfVersion | undefined> {
  const given = args.ifVersion ?? {};
  const entries = isObject(given) ? Object.entries(given) : [];
  if ((typeof given !== 'string' && !isObject(given)) || entries.some(([, version]) => typeof version !== 'string')) {
    throw new HttpError(400, 'ifVersion must be a version, or an object with a version for each record');
  }
  const inBody = entries.map(([iri, version]): [string, string] => [iri, versionOf(version as string)]);
  const versions = versionsByRecord(scope.context, inBody);
  if (typeof given === 'string') {
    if (versions.size > 0)
      throw new HttpError(400, 'With one version in the body, ifVersion cannot be a parameter too');
    return versionOf(given);
  }
  for (const iri of versions.keys()) if (!named.has(iri)) await allowRecord(scope, ['read'], iri);
  return versions.size > 0 ? versions : undefined;
}
