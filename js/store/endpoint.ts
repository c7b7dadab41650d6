// A store that is reached over HTTP.

import { RecensionError } from '../error.js';
import { type HttpOptions, readHttpOptions, readUrl } from './http-options.js';
import { post, type PostRequest } from './post.js';
import { Store } from './store.js';

const dialects = ['generic', 'fuseki', 'graphdb', 'virtuoso', 'oxigraph'] as const;

/** The kind of server, for the few places where SPARQL or its protocol has to differ. */
export type Dialect = (typeof dialects)[number];

/** Where a SPARQL 1.1 server is, and how to speak to it. */
export interface EndpointOptions extends HttpOptions {
  /** The address for queries. A user and password in it are sent as `Authorization: Basic`. */
  queryUrl: string | URL;
  /** The address for updates: `queryUrl`, if not given. */
  updateUrl?: string | URL;
  /** The kind of server: `'generic'`, if not given. */
  dialect?: Dialect;
}

/** A store on a SPARQL 1.1 server. Nothing is sent until it is used, and it needs no disposal. */
export function sparqlEndpoint(options: EndpointOptions): Store {
  const { sender, ...http } = readHttpOptions(options);
  const settings = {
    ...http,
    queryUrl: readUrl(options.queryUrl, 'queryUrl'),
    updateUrl: options.updateUrl === undefined ? undefined : readUrl(options.updateUrl, 'updateUrl'),
    dialect: readDialect(options.dialect),
  };
  return new Store({
    use(wasm, work) {
      const handle = wasm.StoreHandle.endpoint(settings);
      // After a trap the instance must not be entered again, so on failure the handle is left to its finaliser.
      const result = work(handle);
      handle.free();
      return result;
    },
    effects: (signal) => ({ post: (request: PostRequest) => post(sender, request, signal) }),
  });
}

function readDialect(dialect: Dialect = 'generic'): Dialect {
  if (dialects.includes(dialect)) return dialect;
  throw new RecensionError('invalid', `dialect must be one of ${dialects.join(', ')}, not ${String(dialect)}`);
}
