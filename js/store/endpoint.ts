// A store that is reached over HTTP.

import { expectString, wrongType } from '../engine/arguments.js';
import { RecensionError } from '../error.js';
import { type Fetch, post, type PostRequest } from './post.js';
import { Store } from './store.js';

const dialects = ['generic', 'fuseki', 'graphdb', 'virtuoso', 'oxigraph'] as const;

/** The longest wait that a timer can hold. */
const MAX_TIMEOUT_MS = 2 ** 31 - 1;

/** The kind of server, for the few places where SPARQL or its protocol has to differ. */
export type Dialect = (typeof dialects)[number];

/** Where a SPARQL 1.1 server is, and how to speak to it. */
export interface EndpointOptions {
  /** The address for queries. A user and password in it are sent as `Authorization: Basic`. */
  queryUrl: string | URL;
  /** The address for updates: `queryUrl`, if not given. */
  updateUrl?: string | URL;
  /** Headers for every request, such as `Authorization`. No error quotes their values. */
  headers?: HeadersInit;
  /** What sends the requests, in place of the global `fetch`. */
  fetch?: Fetch;
  /** How long one request may take, to the end of its answer: a minute, if not given. */
  timeoutMs?: number;
  /** The kind of server: `'generic'`, if not given. */
  dialect?: Dialect;
}

/** A store on a SPARQL 1.1 server. Nothing is sent until it is used, and it needs no disposal. */
export function sparqlEndpoint(options: EndpointOptions): Store {
  if (typeof options !== 'object' || options === null) throw wrongType('the options', 'an object', options);
  const send = options.fetch ?? ((url, init) => fetch(url, init));
  if (typeof send !== 'function') throw wrongType('fetch', 'a function', send);
  const settings = {
    queryUrl: readUrl(options.queryUrl, 'queryUrl'),
    updateUrl: options.updateUrl === undefined ? undefined : readUrl(options.updateUrl, 'updateUrl'),
    headers: readHeaders(options.headers),
    timeoutMs: readTimeout(options.timeoutMs),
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
    effects: (signal) => ({ post: (request: PostRequest) => post(send, request, signal) }),
  });
}

/** The message never quotes the address, which may hold a password. */
function readUrl(value: unknown, name: string): string {
  const text = value instanceof URL ? value.href : expectString(value, name);
  const page = (globalThis as { location?: { href: string } }).location?.href;
  try {
    const url = new URL(text, page);
    if (text && /^https?:$/.test(url.protocol)) return url.href;
  } catch {
    // Refused below.
  }
  throw new RecensionError('invalid', `${name} must be an http or https address`);
}

function readHeaders(headers?: HeadersInit): [string, string][] {
  try {
    return [...new Headers(headers)];
  } catch {
    // The runtime's own message quotes the value.
    throw new RecensionError('invalid', 'headers has a name or a value that HTTP does not allow');
  }
}

function readTimeout(timeoutMs?: number): number | undefined {
  if (timeoutMs === undefined) return undefined;
  if (typeof timeoutMs === 'number' && timeoutMs > 0) return Math.min(Math.ceil(timeoutMs), MAX_TIMEOUT_MS);
  throw new RecensionError('invalid', 'timeoutMs must be a number above 0');
}

function readDialect(dialect: Dialect = 'generic'): Dialect {
  if (dialects.includes(dialect)) return dialect;
  throw new RecensionError('invalid', `dialect must be one of ${dialects.join(', ')}, not ${String(dialect)}`);
}
