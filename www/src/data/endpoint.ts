// Data on a SPARQL endpoint. Concurrent writes are settled on the server, so no state is stored here.

import { type Dialect, gravsearch, init, openDataset, sparqlEndpoint } from 'recension';
import { isNetworkError } from './explain.js';
import { prefixesFor } from './names.js';
import { type Backend, PAGE_SIZE, type Workspace } from './workspace.js';

export interface Endpoint {
  queryUrl: string;
  /** Empty if it is the same as `queryUrl`. */
  updateUrl: string;
  dialect: Dialect;
  /** The IRI of the graph that holds the records. */
  dataset: string;
  model: 'rdf' | 'knora';
  user: string;
}

export function onEndpoint(endpoint: Endpoint, password: string): Backend {
  let workspace: Workspace | undefined;
  const open = async () => ({ ...(workspace ??= await connect(endpoint, password)) });
  return { open, write: async (change) => change((await open()).dataset) };
}

async function connect(endpoint: Endpoint, password: string): Promise<Workspace> {
  const { queryUrl, updateUrl, dialect, model, user } = endpoint;
  await init();
  const headers: Record<string, string> = user ? { authorization: `Basic ${base64(`${user}:${password}`)}` } : {};
  const store = sparqlEndpoint({ queryUrl, updateUrl: updateUrl || undefined, dialect, headers, timeoutMs: 30_000 });
  const dataset = openDataset(store, endpoint.dataset);
  const graphs = model === 'rdf' ? [endpoint.dataset] : undefined;
  try {
    const search = await gravsearch(store, { model, graphs, pageSize: PAGE_SIZE });
    const id = `${queryUrl} ${endpoint.dataset}`;
    return { id, model, store, search, dataset, prefixes: prefixesFor(endpoint.dataset) };
  } catch (error) {
    throw isNetworkError(error) ? new Error(await diagnoseNetworkError(new URL(queryUrl)), { cause: error }) : error;
  }
}

/** Browsers hide why a request failed. A `no-cors` request tells a CORS refusal from an unreachable server. */
async function diagnoseNetworkError(url: URL): Promise<string> {
  try {
    await fetch(url, { mode: 'no-cors', credentials: 'omit', signal: AbortSignal.timeout(10_000) });
    return `${url.host} is running, but does not let this page read its answers (CORS). Have it allow the origin ${location.origin}.`;
  } catch {
    return location.protocol === 'https:' && url.protocol === 'http:'
      ? `${url.host} cannot be reached. It may be down, or the browser may forbid http: from this https: page.`
      : `${url.host} cannot be reached. Check the address, and that the server is running.`;
  }
}

const base64 = (text: string) => btoa(String.fromCharCode(...new TextEncoder().encode(text)));
