// Reading history: revisions, diffs, the publication log, blame and the moderation queue.

import { type Diff, type Draft, type LogEntry, type ReadRevisionOptions, type Revision, serialize } from 'recension';
import type { Context } from '../context.js';
import { type RdfType, textResponse } from '../media.js';
import { rdfResponse, RECORD_TYPES } from './documents.js';
import { pageResponse } from './paging.js';
import { instant, required } from './parameters.js';
import type { Scope } from './scope.js';

/** The forms of a diff other than a change set. */
const DIFF_WRITERS: Record<string, (diff: Diff) => string> = {
  'application/json': (diff) => JSON.stringify(diff),
  'application/rdf-patch': (diff) => diff.toRdfPatch(),
  'application/sparql-update': (diff) => diff.toSparqlUpdate(),
  'text/plain': (diff) => diff.toString(),
};

/** The media types of a diff, the default first. */
export const DIFF_TYPES = [...new Set([...RECORD_TYPES, ...Object.keys(DIFF_WRITERS)])];

export async function listRevisions(scope: Scope): Promise<Response> {
  const record = await scope.record('history');
  const before = readBefore(scope.context);
  if (typeof before === 'string') await scope.revision(record, before);
  return pageResponse<Revision>(scope.context, {
    cursor: 'before',
    fetch: (limit, last) => scope.dataset.revisions.list(record, { limit, before: last ?? before }),
  });
}

export async function readRevision(scope: Scope): Promise<Response> {
  const { context, dataset } = scope;
  const record = await scope.record('history');
  const type = context.negotiate(RECORD_TYPES);
  const { iri } = await scope.revision(record);
  const { quads } = await dataset.revisions.read(iri, { as: context.query('as') as ReadRevisionOptions['as'] });
  return rdfResponse(type, (format) => serialize(quads, { format }));
}

export async function readStatus(scope: Scope): Promise<Response> {
  const record = await scope.record('history');
  scope.context.negotiate(['application/json']);
  return Response.json(await scope.revision(record));
}

export async function diffRevisions(scope: Scope): Promise<Response> {
  const { context, dataset } = scope;
  const record = await scope.record('history');
  const type = context.negotiate(DIFF_TYPES);
  const older = await scope.revision(record, required(context, 'older'));
  const newer = await scope.revision(record, required(context, 'newer'));
  const diff = await dataset.revisions.diff(older.iri, newer.iri);
  const write = DIFF_WRITERS[type];
  if (write) return textResponse(write(diff), type);
  return rdfResponse(type as RdfType, (format) => diff.toChangeSet({ subject: record, date: newer.time, format }));
}

export async function listLog(scope: Scope): Promise<Response> {
  const record = await scope.record('history');
  const before = readBefore(scope.context);
  return pageResponse<LogEntry>(scope.context, {
    cursor: 'before',
    fetch: (limit, last) => scope.dataset.revisions.log(record, { limit, before: last ?? before }),
  });
}

export async function readBlame(scope: Scope): Promise<Response> {
  const record = await scope.record('history');
  scope.context.negotiate(['application/json']);
  return Response.json(await scope.dataset.revisions.blame(record));
}

export async function listDrafts(scope: Scope): Promise<Response> {
  await scope.allow(['history']);
  const isVisible = ({ record }: Revision) => scope.may('history', record);
  const before = readBefore(scope.context);
  if (typeof before === 'string') await scope.revisionIf(before, isVisible);
  return pageResponse<Draft>(scope.context, {
    cursor: 'before',
    fetch: (limit, last) => scope.dataset.revisions.pending({ limit, before: last ?? before }),
    isVisible,
  });
}

/** An item's IRI, or an instant. No IRI starts with a digit. */
function readBefore(context: Context): string | Date | undefined {
  const before = context.query('before');
  return before !== undefined && /^\d/.test(before) ? instant(before, 'before') : before;
}
