// A diff in each of its media types.

import type { ChangeSetOptions, Diff } from 'recension';
import type { DiffData } from '../../diff/diff.js';
import { quadsOf, unpackTerms } from '../../rdf/packed.js';
import { unpackPrefixes } from '../../rdf/prefixes.js';
import type { RdfType } from '../media.js';
import { rdfResponse, RECORD_TYPES, writtenResponse } from './documents.js';

/** JSON with all that a client needs to write the diff in any other form. */
export const FULL_DIFF_TYPE = 'application/vnd.recension.diff+json';

/** The forms of a diff other than a change set. */
const WRITERS: Record<string, (diff: Diff) => string> = {
  'application/json': (diff) => JSON.stringify(diff),
  'application/rdf-patch': (diff) => diff.toRdfPatch(),
  'application/sparql-update': (diff) => diff.toSparqlUpdate(),
  'text/plain': (diff) => diff.toString(),
  [FULL_DIFF_TYPE]: toFullJson,
};

/** The media types of a diff, the default first. */
export const DIFF_TYPES = [...new Set([...RECORD_TYPES, ...Object.keys(WRITERS)])];

/** `diff` as `type`. A change set also says what `about` does. */
export function diffResponse(type: string, diff: Diff, about?: ChangeSetOptions): Response {
  const write = WRITERS[type];
  if (write) return writtenResponse(type, () => write(diff));
  return rdfResponse(type as RdfType, (format) => diff.toChangeSet({ ...about, format }));
}

/** The context is the unchanged quads that say where each changed blank node hangs. */
function toFullJson(diff: Diff): string {
  const data = Reflect.get(diff, Symbol.for('recension.diff')) as DiffData;
  const context = quadsOf(unpackTerms(data), data.context);
  return JSON.stringify({ ...diff.toJSON(), context, prefixes: unpackPrefixes(data.prefixes) });
}
