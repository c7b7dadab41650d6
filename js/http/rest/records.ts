// Listing, reading, creating, updating and deleting records.

import { type ListedRecord, type RdfSource, serialize, type Status, type UpdateOptions, type Written } from 'recension';
import type { Context } from '../context.js';
import { HttpError } from '../errors.js';
import type { Action } from '../options.js';
import {
  failingAs412,
  ifMatch,
  isUnchanged,
  refuseCondition,
  versionsByRecord,
  writtenResponse,
} from './conditions.js';
import { allowStatements, rdfResponse, readUpload, RECORD_TYPES } from './documents.js';
import { entityTag } from './entity-tags.js';
import { pageResponse } from './paging.js';
import { flag, optionalInstant, writeOptions } from './parameters.js';
import { allowFirstPublications } from './plans.js';
import type { Scope } from './scope.js';

export async function listRecords(scope: Scope): Promise<Response> {
  const { context, dataset } = scope;
  const includeDeleted = flag(context, 'includeDeleted');
  const isPast = context.query('asOf') !== undefined;
  await scope.allow([includeDeleted || isPast ? 'history' : 'read']);
  const options = { ...scope.reading, includeDeleted, asOf: optionalInstant(context, 'asOf') };
  return pageResponse<ListedRecord>(context, {
    cursor: 'after',
    fetch: (limit, last) => dataset.records({ ...options, limit, after: last ?? context.query('after') }),
    isVisible: ({ iri, deleted }) => scope.may(deleted || isPast ? 'history' : 'read', iri),
  });
}

export async function readRecord(scope: Scope): Promise<Response> {
  const { context, dataset } = scope;
  const record = await scope.record(context.query('asOf') === undefined ? 'read' : 'history');
  const type = context.negotiate(RECORD_TYPES);
  const { quads, version } = await dataset.read(record, { ...scope.reading, asOf: optionalInstant(context, 'asOf') });
  const headers = entityTag(version, type);
  if (isUnchanged(context, version, type)) return new Response(null, { status: 304, headers });
  return rdfResponse(type, (format) => serialize(quads, { format }), headers);
}

export async function createRecords(scope: Scope): Promise<Response> {
  const { context, dataset } = scope;
  const options = writeOptions(context);
  const written = await dataset.create(await authorizedUpload(scope, ['create']), options);
  const only = written.length === 1 ? written[0] : undefined;
  const headers = only && { location: `records/${encodeURIComponent(only.iri)}`, ...entityTag(only.version) };
  return Response.json(written, { status: options.mode === 'searchindex' ? 200 : 201, headers });
}

export async function updateRecords(scope: Scope): Promise<Response> {
  const { context, dataset } = scope;
  const options = { ...updateOptions(scope), ifVersion: versionsByRecord(context) };
  const doc = await authorizedUpload(scope, actionsOf(options));
  return Response.json(await failingAs412('conflict', dataset.update(doc, options)));
}

/** Updates a record, or with `If-None-Match: *` creates it. */
export async function putRecord(scope: Scope): Promise<Response> {
  const { context, dataset } = scope;
  const options = updateOptions(scope);
  if (context.header('If-None-Match') === '*') return putNewRecord(scope, options);
  refuseCondition('If-None-Match with a tag', context.header('If-None-Match'));
  const { record, doc } = await authorizedRecordUpload(scope, actionsOf(options));
  const written = await ifMatch(scope, record, (ifVersion) => dataset.update(doc, { ...options, ifVersion }));
  return writtenResponse(written[0] as Written);
}

export async function deleteRecord(scope: Scope): Promise<Response> {
  const { context, dataset } = scope;
  const options = { ...writeOptions(context), hard: flag(context, 'hard') };
  const record = await (options.hard ? scope.record('delete', 'erase') : scope.record('delete'));
  return writtenResponse(
    await ifMatch(scope, record, (ifVersion) => dataset.delete(record, { ...options, ifVersion })),
  );
}

async function putNewRecord(scope: Scope, { performer, reason, mode, status }: UpdateOptions): Promise<Response> {
  refuseCondition('If-Match', scope.context.header('If-Match'));
  refuseCondition('ifVersion', scope.context.query('ifVersion'));
  refuseCondition('mode=searchindex', mode === 'searchindex' ? mode : undefined);
  refuseDraft(status);
  const { doc } = await authorizedRecordUpload(scope, ['create']);
  const [written] = await failingAs412('exists', scope.dataset.create(doc, { performer, reason, mode }));
  return writtenResponse(written as Written, 201);
}

/** Creating always publishes, so a request for a draft is refused and not published by surprise. */
function refuseDraft(status = 'published'): void {
  if (status !== 'published') throw new HttpError(400, 'A new record is live at once, so it cannot have a status');
}

/** The body, if the user may do `actions` to all records in it. */
async function authorizedUpload(scope: Scope, actions: Action[]): Promise<RdfSource> {
  const { doc, records } = await readUpload(scope);
  for (const record of records) await scope.allow(actions, record.iri);
  for (const record of records) await allowStatements(scope, actions, record);
  return doc;
}

/** The path's record and the body, if the user may do `actions` to that record and the body describes no other. */
async function authorizedRecordUpload(scope: Scope, actions: Action[]): Promise<{ record: string; doc: RdfSource }> {
  const record = await scope.record(...actions);
  const { doc, records } = await readUpload(scope);
  const other = records.find(({ iri }) => iri !== record);
  if (other) throw new HttpError(400, `The body must hold only the record <${record}>, but describes <${other.iri}>`);
  for (const own of records) await allowStatements(scope, actions, own);
  return { record, doc };
}

function updateOptions(scope: Scope): UpdateOptions {
  const { context } = scope;
  const options = { ...writeOptions(context), status: statusOf(context), revision: flag(context, 'revision') };
  if ((options.status ?? 'published') !== 'published') return options;
  return { ...options, beforeWrite: ({ records }) => allowFirstPublications(scope, records) };
}

/** Lower-cased as the dataset does it, or `Published` would be authorised as a draft and then be published. */
function statusOf(context: Context): Status | undefined {
  return context.query('status')?.toLowerCase() as Status | undefined;
}

function actionsOf({ status = 'published', revision = true }: UpdateOptions): Action[] {
  // An archived revision enters the history without review, so it needs `publish` too.
  if (status === 'archive') return ['draft', 'publish'];
  if (status !== 'published') return ['draft'];
  return revision ? ['update'] : ['update', 'erase'];
}
