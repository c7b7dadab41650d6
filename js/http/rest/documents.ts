// RDF in requests and responses, and the check that a body writes only what its sender may write.

import { type Description, type Format, type RdfSource, RecensionError } from 'recension';
import type { Context } from '../context.js';
import { HttpError } from '../errors.js';
import { essence, RDF_TYPES, type RdfType, textResponse } from '../media.js';
import type { AccessDetails, Action } from '../options.js';
import { type Scope, unlessNotFound } from './scope.js';

/** The media types of a record, the default first. */
export const RECORD_TYPES = Object.keys(RDF_TYPES) as RdfType[];

/** A request's body, and the records in it. */
export interface Upload {
  doc: RdfSource;
  records: Description[];
}

/**
 * The type of the body, which must be among `accepted`. It is never guessed: a page of any origin can have a browser
 * send a form, plain text or no type at all, with the user's cookies.
 */
export function contentType<T extends string>(context: Context, accepted: readonly T[]): T {
  const given = essence(context.header('content-type') ?? '');
  const type = accepted.find((it) => it === given);
  if (!type) throw new HttpError(415, `Content-Type must be one of ${accepted.join(', ')}`);
  return type;
}

/** Reads and parses the body, without contacting the store. */
export async function readUpload({ context, dataset }: Scope): Promise<Upload> {
  const format = RDF_TYPES[contentType(context, RECORD_TYPES)];
  const doc = { format, data: await context.bytes() };
  return { doc, records: await dataset.recordsIn(doc) };
}

/**
 * Refuses the request unless the user may do `actions` to each reified statement with an IRI that `record` gains. Such
 * a statement can say anything about its own IRI, and keeps a record of that IRI from being created.
 */
export async function allowStatements(
  scope: Scope,
  actions: Action[],
  record: Description,
  details?: AccessDetails,
): Promise<void> {
  let live: Set<string> | undefined;
  for (const iri of statementsOf(record)) {
    for (const action of actions) {
      if (await scope.may(action, iri, details)) continue;
      live ??= statementsOf(await unlessNotFound(scope.dataset.read(record.iri)));
      if (!live.has(iri)) throw new HttpError(403, `The action "${action}" is not allowed for the statement <${iri}>`);
    }
  }
}

/** A response with what `write` gives in the syntax of `type`, or a 406 if that syntax cannot hold it. */
export function rdfResponse(
  type: RdfType,
  write: (format: Format) => string,
  headers?: Record<string, string>,
): Response {
  return writtenResponse(type, () => write(RDF_TYPES[type]), headers);
}

/** A response with what `write` gives, or a 406 if `type` cannot hold it. */
export function writtenResponse(type: string, write: () => string, headers?: Record<string, string>): Response {
  try {
    return textResponse(write(), type, headers);
  } catch (error) {
    const isRefusal = error instanceof RecensionError && ['invalid', 'unsupported'].includes(error.code);
    throw isRefusal ? new HttpError(406, error.message) : error;
  }
}

function statementsOf(record: Description | undefined): Set<string> {
  const subjects = record?.quads.map(({ subject }) => subject) ?? [];
  return new Set(
    subjects.filter((it) => it.termType === 'NamedNode' && it.value !== record?.iri).map((it) => it.value),
  );
}
