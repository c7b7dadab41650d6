// @ts-check
// The search, with the ontologies that it has read, shared by all requests of one isolate.
//
// A request may not await another's I/O, which is cancelled when that request ends. So what is shared is a search that
// is ready, and never the promise of one. Each request that finds none opens its own, and the first to finish is kept.

import { gravsearch } from 'recension';

/** @typedef {{ waitUntil(work: Promise<unknown>): void }} Context */

const REFRESH_AFTER_MS = 5 * 60_000;

/** @type {{ search: import('recension').Search, readAt: number } | undefined} */
let shared;

/**
 * @param {import('recension').Store} store
 * @param {import('recension').SearchOptions} options
 * @param {Context} context
 * @returns {Promise<import('recension').Search>}
 */
export async function sharedSearch(store, options, context) {
  if (!shared) {
    const search = await gravsearch(store, options);
    if (shared) search.dispose();
    else shared = { search, readAt: Date.now() };
  } else if (Date.now() - shared.readAt > REFRESH_AFTER_MS) {
    shared.readAt = Date.now();
    // Requests go on with the old ontologies meanwhile, and also if this fails.
    context.waitUntil(shared.search.refresh());
  }
  return shared.search;
}

/**
 * Makes the next request open a new search.
 * @returns {void}
 */
export function forgetSearch() {
  shared = undefined;
}
