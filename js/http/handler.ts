// The request pipeline: route, authenticate, answer, and add the headers that all responses have.

import type { User } from 'recension';
import { Context, identify } from './context.js';
import { corsPolicy } from './cors.js';
import { dspRoutes } from './dsp/routes.js';
import { errorResponse, HttpError } from './errors.js';
import { checkGuards } from './guards.js';
import { openApiRoute } from './openapi/document.js';
import { checkOptions, type HandlerOptions } from './options.js';
import { restRoutes } from './rest/routes.js';
import { allowedMethods, type Match, router } from './router.js';

/** Answers a request. It never rejects. */
export interface Handler {
  (request: Request): Promise<Response>;
  /** Its routes, relative to `basePath` and in OpenAPI's path syntax. */
  readonly routes: readonly { method: string; path: string }[];
}

/**
 * Makes the function that serves `search` and `datasets` over HTTP. Without `authorize`, anyone may search and read
 * live records, and nobody may write or see history.
 *
 * @throws {RecensionError} `invalid`, if an option is not valid.
 */
export function createHandler<U extends User = User>(settings: HandlerOptions<U> = {}): Handler {
  // The cast is safe, since `authorize` only gets users that `authenticate` returned.
  const options = settings as unknown as HandlerOptions;
  checkOptions(options);
  const { search, datasets = {}, basePath = '' } = options;
  const routes = [...(search ? dspRoutes(search) : []), ...restRoutes(datasets)];
  routes.push(openApiRoute(routes, basePath));
  const find = router(routes, basePath);
  const cors = corsPolicy(options.cors);

  const handle = async (request: Request): Promise<Response> => {
    let response: Response;
    try {
      response = await dispatch(request, find(new URL(request.url).pathname), options);
    } catch (error) {
      response = errorResponse(error, (hidden) => report(hidden, request, options));
    }
    addCommonHeaders(response, options);
    cors(request, response.headers);
    return request.method === 'HEAD' ? new Response(null, response) : response;
  };
  return Object.assign(handle, { routes: routes.map(({ method, path }) => ({ method, path })) });
}

async function dispatch(request: Request, matches: Match[], options: HandlerOptions): Promise<Response> {
  const method = request.method === 'HEAD' ? 'GET' : request.method;
  const match = matches.find(({ route }) => route.method === method);
  if (match) {
    const user = await identify(request, options);
    checkGuards(match.route, request);
    return match.route.handle(new Context(request, match.params, user, options));
  }
  const headers = { allow: allowedMethods(matches) };
  if (method === 'OPTIONS') return new Response(null, { status: 204, headers });
  throw new HttpError(405, `This route takes ${headers.allow}`, { headers });
}

function addCommonHeaders({ status, headers }: Response, { authenticate, authorize }: HandlerOptions): void {
  // `authenticate` may read any header, so no `Vary` could tell a shared cache whom an answer is for.
  const caching = authenticate || authorize ? 'private, no-cache' : 'no-cache';
  headers.set('cache-control', status < 400 ? caching : 'no-store');
  headers.append('vary', 'Accept');
  // Records hold users' text, and RDF/XML can hold XHTML. A browser that opens one must run nothing.
  headers.set('x-content-type-options', 'nosniff');
  headers.set('content-security-policy', "default-src 'none'; sandbox");
  if (status === 401 && !headers.has('www-authenticate')) headers.set('www-authenticate', 'Bearer');
}

function report(error: unknown, request: Request, { onError }: HandlerOptions): void {
  if (request.signal.aborted) return;
  try {
    if (onError) onError(error, request);
    else console.error(error);
  } catch (failure) {
    console.error(error, failure);
  }
}
