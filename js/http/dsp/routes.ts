// The table of DSP-API's routes.

import type { Json, Search } from 'recension';
import type { Context } from '../context.js';
import type { Route } from '../router.js';
import { answer } from './answer.js';
import { incomingLinks, incomingRegions, stillImages } from './fixed-queries.js';
import { booleanParameter, pageNumber } from './options.js';
import { count, page } from './search.js';

/** Makes the JSON-LD that answers a request. */
type Describe = (context: Context) => Record<string, Json> | Promise<Record<string, Json>>;

/** The routes that `search` answers. */
export function dspRoutes(search: Search): Route[] {
  const pageAbout =
    (query: (resource: string) => string): Describe =>
    (context) =>
      page(search, context, query(context.param('resource')), pageNumber(context));
  const listOptions = ({ user, request }: Context) => ({ language: user?.language, signal: request.signal });

  const table: [Route['method'], string, Describe][] = [
    ['POST', '/v2/searchextended', async (context) => page(search, context, await context.text())],
    ['POST', '/v2/searchextended/count', async (context) => count(search, context, await context.text())],
    ['GET', '/v2/searchextended/{query}', (context) => page(search, context, context.param('query'))],
    ['GET', '/v2/searchextended/count/{query}', (context) => count(search, context, context.param('query'))],

    ['GET', '/v2/searchIncomingLinks/{resource}', pageAbout(incomingLinks)],
    ['GET', '/v2/searchIncomingRegions/{resource}', pageAbout(incomingRegions)],
    ['GET', '/v2/searchStillImageRepresentations/{resource}', pageAbout(stillImages)],
    [
      'GET',
      '/v2/searchStillImageRepresentationsCount/{resource}',
      (context) => count(search, context, stillImages(context.param('resource'))),
    ],

    [
      'GET',
      '/v2/ontologies/allentities/{ontology}',
      (context) =>
        search.ontology(context.param('ontology'), {
          language: context.user?.language,
          allLanguages: booleanParameter(context, 'allLanguages'),
        }),
    ],
    ['GET', '/v2/lists/{node}', (context) => search.list(context.param('node'), listOptions(context))],
    ['GET', '/v2/node/{node}', (context) => search.listNode(context.param('node'), listOptions(context))],
  ];
  return table.map(([method, path, describe]) => ({
    method,
    path,
    handle: (context) => answer(context, () => describe(context)),
  }));
}
