// @ts-check
// A Worker that alone holds a store's credentials, and serves search, records and their history from it.

import { openDataset, RecensionError, sparqlEndpoint } from 'recension';
import { createHandler } from 'recension/http';
import { authenticate, authorize } from './access.js';
import { forgetSearch, sharedSearch } from './search.js';

/**
 * The variables of wrangler.json, and the secrets.
 * @typedef {object} Env
 * @property {string} QUERY_URL
 * @property {string} UPDATE_URL
 * @property {string} DATASET
 * @property {'rdf' | 'knora'} SEARCH_MODEL
 * @property {string} [STORE_AUTHORIZATION]
 * @property {string} [EDITOR_TOKEN]
 * @property {string} [MODERATOR_TOKEN]
 */

export default {
  /**
   * @param {Request} request
   * @param {Env} env
   * @param {import('./search.js').Context} context
   * @returns {Promise<Response>}
   */
  async fetch(request, env, context) {
    try {
      const store = storeOf(env);
      // Datasets need no ontologies.
      const isSearch = !new URL(request.url).pathname.startsWith('/datasets/');
      const handle = createHandler({
        search: isSearch ? await sharedSearch(store, searchOptions(env), context) : undefined,
        datasets: { books: openDataset(store, env.DATASET) },
        authenticate: () => authenticate(request, env),
        authorize,
        onError,
      });
      const answering = handle(request);
      // Cloudflare may cancel a request whose client has gone. A write that is cut off would hold up the next writers.
      if (!['GET', 'HEAD', 'OPTIONS'].includes(request.method)) context.waitUntil(answering);
      return await answering;
    } catch (error) {
      onError(error);
      const isTimeout = error instanceof RecensionError && error.code === 'timeout';
      const body = { code: isTimeout ? 'timeout' : 'endpoint', message: 'The store is not available' };
      return Response.json(body, { status: isTimeout ? 504 : 502 });
    }
  },
};

/** @type {(env: Env) => import('recension').Store} */
const storeOf = (env) =>
  sparqlEndpoint({
    queryUrl: env.QUERY_URL,
    updateUrl: env.UPDATE_URL,
    dialect: 'fuseki',
    headers: env.STORE_AUTHORIZATION ? { authorization: env.STORE_AUTHORIZATION } : {},
    timeoutMs: 25_000,
  });

/**
 * Plain RDF has no permissions of its own, so only the dataset's live records may be searched.
 * @type {(env: Env) => import('recension').SearchOptions}
 */
const searchOptions = (env) => (env.SEARCH_MODEL === 'knora' ? {} : { model: 'rdf', graphs: [env.DATASET] });

/**
 * Logs what the client is not shown.
 * @param {unknown} error
 * @returns {void}
 */
function onError(error) {
  console.error(error);
  // After a wasm trap the instance is replaced, and the shared search is no longer usable.
  if (error instanceof RecensionError && error.code === 'internal') forgetSearch();
}
