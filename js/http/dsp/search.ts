// Runs a request's query, and decides whether an error is the client's or the server's.

import { type CompileOptions, type Json, RecensionError, type Search } from 'recension';
import type { Context } from '../context.js';
import { runOptions } from './options.js';

/** One page of results. `number` takes the place of the query's `OFFSET`. */
export async function page(
  search: Search,
  context: Context,
  query: string,
  number?: number,
): Promise<Record<string, Json>> {
  const options = { ...runOptions(context), page: number };
  const found = await search.run(query, options).catch((error: unknown) => rethrow(error, search, query, options));
  return found.toJsonLd();
}

/** The number of main resources. */
export async function count(search: Search, context: Context, query: string): Promise<Record<string, Json>> {
  const options = runOptions(context);
  const found = await search
    .count(query, options)
    .catch((error: unknown) => rethrow(error, search, query, { ...options, count: true }));
  return { 'schema:numberOfItems': found, '@context': { schema: 'http://schema.org/' } };
}

/**
 * Malformed data in the store and a malformed user give `invalid` errors too, which the client must not see. So an
 * error without a location becomes `internal` if the query compiles on its own.
 */
function rethrow(error: unknown, search: Search, query: string, options: CompileOptions): never {
  if (!(error instanceof RecensionError) || error.location || !['invalid', 'unsupported'].includes(error.code)) {
    throw error;
  }
  search.compile(query, { ...options, user: undefined });
  throw new RecensionError('internal', error.message, { cause: error });
}
