// Reading history: revisions, diffs, the publication log, blame and the moderation queue.

import { type Draft, type LogEntry, type ReadRevisionOptions, type Revision, serialize } from 'recension';
import type { Context } from '../context.js';
import { DIFF_TYPES, diffResponse } from './diffs.js';
import { rdfResponse, RECORD_TYPES } from './documents.js';
import { pageResponse } from './paging.js';
import { instant, required } from './parameters.js';
import type { Scope } from './scope.js';

export async function listRevisions(scope: Scope): Promise<Response> {
  const record = await scope.record('history');
  const before = readBefore(scope.context);
  if (typeof before === 'string') await scope.revision(record, before);
  return pageResponse<Revision>(scope.context, {
    cursor: 'before',
    fetch: (limit, last) => scope.dataset.revisions.list(record, { ...scope.reading, limit, before: last ?? before }),
  });
}

export async function readRevision(scope: Scope): Promise<Response> {
  const { context, dataset } = scope;
  const record = await scope.record('history');
  const type = context.negotiate(RECORD_TYPES);
  const { iri } = await scope.revision(record);
  const as = context.query('as') as ReadRevisionOptions['as'];
  const { quads } = await dataset.revisions.read(iri, { ...scope.reading, as });
  return rdfResponse(type, (format) => serialize(quads, { format }));
}

export async function readStatus(scope: Scope): Promise<Response> {
  const record = await scope.record('history');
  scope.context.negotiate(['application/json']);
  return Response.json(await scope.revision(record));
}

/** A revision's entry, for a client that does not know its record. */
export async function findRevision(scope: Scope): Promise<Response> {
  await scope.allow(['history']);
  scope.context.negotiate(['application/json']);
  const iri = scope.context.param('revision');
  return Response.json(await scope.revisionIf(iri, ({ record }) => scope.may('history', record)));
}

export async function diffRevisions(scope: Scope): Promise<Response> {
  const { context, dataset } = scope;
  const record = await scope.record('history');
  const type = context.negotiate(DIFF_TYPES);
  const older = await scope.revision(record, required(context, 'older'));
  const newer = await scope.revision(record, required(context, 'newer'));
  const diff = await dataset.revisions.diff(older.iri, newer.iri, scope.reading);
  return diffResponse(type, diff, { subject: record, date: newer.time });
}

export async function listLog(scope: Scope): Promise<Response> {
  const record = await scope.record('history');
  const before = readBefore(scope.context);
  return pageResponse<LogEntry>(scope.context, {
    cursor: 'before',
    fetch: (limit, last) => scope.dataset.revisions.log(record, { ...scope.reading, limit, before: last ?? before }),
  });
}

export async function readBlame(scope: Scope): Promise<Response> {
  const record = await scope.record('history');
  scope.context.negotiate(['application/json']);
  return Response.json(await scope.dataset.revisions.blame(record, scope.reading));
}

export async function listDrafts(scope: Scope): Promise<Response> {
  await scope.allow(['history']);
  const isVisible = ({ record }: Revision) => scope.may('history', record);
  const before = readBefore(scope.context);
  if (typeof before === 'string') await scope.revisionIf(before, isVisible);
  return pageResponse<Draft>(scope.context, {
    cursor: 'before',
    fetch: (limit, last) => scope.dataset.revisions.pending({ ...scope.reading, limit, before: last ?? before }),
    isVisible,
  });
}

/** An item's IRI, or an instant. No IRI starts with a digit. */
function readBefore(context: Context): string | Date | undefined {
  const before = context.query('before');
  return before !== undefined && /^\d/.test(before) ? instant(before, 'before') : before;
}
