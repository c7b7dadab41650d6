// Changing history: setting a revision's status, and deleting revisions.

import type { Status } from 'recension';
import type { Context } from '../context.js';
import { HttpError } from '../errors.js';
import { ifMatch, refuseHeaders, writtenResponse } from './conditions.js';
import { contentType } from './documents.js';
import type { Scope } from './scope.js';

export async function setStatus(scope: Scope): Promise<Response> {
  const { context, dataset } = scope;
  const performer = context.performer();
  const record = await scope.record('publish');
  const status = await statusInBody(context);
  const { iri } = await scope.revision(record);
  const write = (ifVersion?: string) => dataset.revisions.setStatus(iri, status, { performer, ifVersion });
  return writtenResponse(await ifMatch(scope, record, write));
}

export async function deleteRevision(scope: Scope): Promise<Response> {
  const performer = scope.context.performer();
  const record = await scope.record('erase');
  refuseHeaders(scope.context, 'If-Match', 'If-None-Match');
  const { iri } = await scope.revision(record);
  await scope.dataset.revisions.delete(iri, { performer });
  return new Response(null, { status: 204 });
}

export async function deleteRevisions(scope: Scope): Promise<Response> {
  const performer = scope.context.performer();
  const record = await scope.record('erase');
  refuseHeaders(scope.context, 'If-Match', 'If-None-Match');
  await scope.dataset.revisions.deleteAll(record, { performer });
  return new Response(null, { status: 204 });
}

/** The dataset judges whether it is one of the seven. */
async function statusInBody(context: Context): Promise<Status> {
  contentType(context, ['application/json']);
  const status = (parseJson(await context.text()) as { status?: unknown } | null | undefined)?.status;
  if (typeof status !== 'string') throw new HttpError(400, 'The body must be JSON such as {"status": "published"}');
  return status as Status;
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
