// The OpenAPI document, and the route that serves it.

import type { Route } from '../router.js';
import { changeOperations } from './changes.js';
import { datasetOperations } from './datasets.js';
import { dspOperations } from './dsp.js';
import { json, type Operation, type Operations, type Part, schema, text } from './parts.js';
import { restOperations } from './rest.js';
import { schemas } from './schemas.js';

const PATH_PARAMETERS: Part = {
  dataset: "The dataset's name",
  record: "The record's IRI",
  revision: "The revision's IRI",
  change: "The change's IRI",
  tag: "The tag's name",
  query: 'A Gravsearch query',
  resource: "The resource's IRI",
  ontology: "The ontology's IRI",
  node: "The list node's IRI",
};

const ERRORS = {
  400: 'The request, its query or its document is wrong',
  401: 'The credentials are wrong, or the action needs a user',
  403: 'The action is not allowed',
  404: 'What the request names does not exist',
  406: 'No type that `Accept` allows can be given',
  409: 'The state of the record, the change or the tag does not allow this',
  412: 'The record or the proposal is not at the version that the request names',
  413: 'The body is too large',
  415: "The body's type or encoding is not supported",
  500: 'The server failed',
  502: 'The store or the search index failed',
  504: 'The store took too long',
};

const COMMON_ERRORS = [400, 401, 403, 404, 406, 500, 502, 504];
const BODY_ERRORS = [413, 415];

const ownOperations: Operations = {
  'GET /openapi.json': {
    id: 'describe',
    summary: 'Read this document',
    responses: { 200: json('The routes that this server has', { type: 'object' }) },
  },
};

const operationsByTag = {
  search: dspOperations,
  records: restOperations,
  datasets: datasetOperations,
  changes: changeOperations,
  description: ownOperations,
};

const allOperations: Operations = Object.fromEntries(Object.values(operationsByTag).flatMap(Object.entries<Operation>));

/** What the document says of `route`. */
export function operationOf({ method, path }: Route): Operation {
  const operation = allOperations[`${method} ${path}`];
  if (!operation) throw new Error(`${method} ${path} is not described`);
  return operation;
}

/** The route that describes itself and `routes`, as they are served below `basePath`. */
export function openApiRoute(routes: Route[], basePath: string): Route {
  const served = new Set([...routes.map(({ method, path }) => `${method} ${path}`), ...Object.keys(ownOperations)]);
  return {
    method: 'GET',
    path: '/openapi.json',
    handle: () =>
      Response.json({ ...openApiDocument((route) => served.has(route)), servers: [{ url: basePath || '/' }] }),
  };
}

/** The document for the routes that `includes` picks by their method and path; by default for all. */
export function openApiDocument(includes: (route: string) => boolean = () => true): Part {
  const paths: Record<string, Part> = {};
  for (const [tag, operations] of Object.entries(operationsByTag)) {
    for (const [route, operation] of Object.entries(operations).filter(([route]) => includes(route))) {
      const [method = '', path = ''] = route.split(' ');
      (paths[path] ??= { parameters: pathParameters(path) })[method.toLowerCase()] = describe(operation, tag);
    }
  }
  const responses = Object.entries(ERRORS).map(
    ([status, why]) => [`Error${status}`, json(why, schema('Error'))] as const,
  );
  return {
    openapi: '3.1.0',
    info: {
      title: 'Recension',
      version: '1',
      description:
        'Search, records, revisions and changes. Each host has its own way to authenticate. GET routes answer HEAD too.',
    },
    paths,
    components: { schemas, responses: Object.fromEntries(responses) },
  };
}

function describe({ id, summary, parameters = [], body, responses, errors = [] }: Operation, tag: string): Part {
  const statuses = [...COMMON_ERRORS, ...(body ? BODY_ERRORS : []), ...errors];
  const failures = statuses.map((status) => [status, { $ref: `#/components/responses/Error${status}` }] as const);
  return {
    operationId: id,
    tags: [tag],
    summary,
    parameters,
    ...(body && { requestBody: { required: true, ...body } }),
    responses: { ...responses, ...Object.fromEntries(failures) },
  };
}

function pathParameters(path: string): Part[] {
  return [...path.matchAll(/\{(\w+)\}/g)].map(([, name = '']) => ({
    name,
    in: 'path',
    required: true,
    description: PATH_PARAMETERS[name] ?? name,
    schema: text,
  }));
}
