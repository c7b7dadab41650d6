// What all of DSP-API's routes share: the permission, the media types and the statuses.

import { type Format, type Json, RecensionError, serialize } from 'recension';
import type { Context } from '../context.js';
import { HttpError } from '../errors.js';
import { preferredType, RDF_TYPES, type RdfType, textResponse } from '../media.js';
import { OPTION_HEADERS } from './options.js';

type JsonLd = Record<string, Json>;

/** The media types of an answer, with the default first. */
export const ANSWER_TYPES: RdfType[] = [
  'application/ld+json',
  'application/json',
  'text/turtle',
  'application/trig',
  'application/rdf+xml',
  'application/n-quads',
];

/** Answers with the document that `describe` makes, in the syntax that the client accepts. */
export async function answer(context: Context, describe: () => JsonLd | Promise<JsonLd>): Promise<Response> {
  await context.allow('search');
  const type = preferredType(context.request.headers.get('accept'), ANSWER_TYPES);
  if (type === undefined) return new Response(null, { status: 406 });
  let document: JsonLd;
  try {
    document = await describe();
  } catch (error) {
    throw withDspStatus(error);
  }
  return textResponse(write(document, RDF_TYPES[type]), type, { vary: OPTION_HEADERS.join(', ') });
}

/** DSP-API has a 500 for a store that fails, and a 404 for a name that is not in the query's schema. */
function withDspStatus(error: unknown): unknown {
  if (!(error instanceof RecensionError)) return error;
  const { code, message, location, status } = error;
  if (code === 'endpoint') return new RecensionError('internal', message, { cause: error });
  if (code === 'invalid' && location && status === 404) return new RecensionError('not-found', message, { location });
  return error;
}

function write(document: JsonLd, format: Format): string {
  if (format === 'jsonld') return JSON.stringify(document);
  const prefixes = (document['@context'] ?? {}) as Record<string, string>;
  try {
    // An imperfect term is passed on as the store has it.
    const data = JSON.stringify(inDefaultGraph(document));
    return serialize({ data, format: 'jsonld' }, { format, prefixes, onWarning() {} });
  } catch (error) {
    if (format === 'rdfxml' && error instanceof RecensionError && error.code === 'invalid') {
      throw new HttpError(406, `This answer cannot be written as RDF/XML: ${error.message}`);
    }
    throw new RecensionError('internal', `the answer cannot be written as ${format}`, { cause: error });
  }
}

/** Moves top-level keys into a node of their own. Beside `@graph`, JSON-LD would read them as making a named graph. */
function inDefaultGraph({ '@context': context = {}, '@graph': nodes = [], ...top }: JsonLd): JsonLd {
  return { '@context': context, '@graph': [nodes, top].flat() };
}
