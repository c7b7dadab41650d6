// Changing history: setting a revision's status, and deleting revisions.

import type { Status } from 'recension';
import { rejectIgnoredOptions } from '../../engine/guards.js';
import type { Context } from '../context.js';
import { HttpError } from '../errors.js';
import { parseJson, stringIn } from './arguments.js';
import { ifMatch, writtenResponse } from './conditions.js';
import { contentType } from './documents.js';
import { writeOptions } from './parameters.js';
import { statusCheck } from './plans.js';
import type { Scope } from './scope.js';

/** The body of a request that sets a status. */
interface StatusChange {
  status: Status;
  reason?: string;
  ifVersion?: string;
}

export async function setStatus(scope: Scope): Promise<Response> {
  const { context, dataset } = scope;
  const given = writeOptions(context);
  const record = await scope.record('publish');
  const body = await readStatusChange(context);
  const revision = await scope.revision(record);
  const beforeWrite = statusCheck(scope, revision, body.status);
  const options = { ...given, reason: given.reason || body.reason, beforeWrite };
  const write = (ifVersion?: string) =>
    dataset.revisions.setStatus(revision.iri, body.status, { ...options, ifVersion });
  return writtenResponse(await ifMatch(scope, record, write, body.ifVersion));
}

export async function deleteRevision(scope: Scope): Promise<Response> {
  const options = writeOptions(scope.context);
  const record = await scope.record('erase');
  const { iri } = await scope.revision(record);
  await scope.dataset.revisions.delete(iri, options);
  return new Response(null, { status: 204 });
}

export async function deleteRevisions(scope: Scope): Promise<Response> {
  const options = writeOptions(scope.context);
  const record = await scope.record('erase');
  await scope.dataset.revisions.deleteAll(record, options);
  return new Response(null, { status: 204 });
}

/** The value of the status is not validated here, since the dataset does that. */
async function readStatusChange(context: Context): Promise<StatusChange> {
  contentType(context, ['application/json']);
  const body = (parseJson(await context.text()) ?? {}) as Record<string, unknown>;
  const { status } = body;
  if (typeof status !== 'string') throw new HttpError(400, 'The body must be JSON such as {"status": "published"}');
  rejectIgnoredOptions('The body', { takes: ['status', 'reason', 'ifVersion'], refuses: ['ifMatch', 'asOf'] }, body);
  if ((context.query('status') || status).toLowerCase() !== status.toLowerCase()) {
    throw new HttpError(400, 'The parameter status differs from the status in the body');
  }
  return { status: status as Status, reason: stringIn(body, 'reason'), ifVersion: stringIn(body, 'ifVersion') };
}
