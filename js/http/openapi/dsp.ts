// Describes DSP-API's routes.

import { ANSWER_TYPES } from '../dsp/answer.js';
import {
  boolean,
  content,
  header,
  integer,
  iri,
  oneOf,
  type Operation,
  type Operations,
  query,
  text,
} from './parts.js';

const schemas = oneOf('complex', 'simple');
const markups = oneOf('xml', 'standoff');
const options = [
  header('x-knora-accept-schema', schemas, 'The schema of the response; `complex` by default'),
  query('schema', schemas, 'The same, if that header is absent'),
  query('markup', markups, '`standoff` gives texts without their markup; `xml` by default'),
  header('x-knora-accept-markup', markups, 'The same, if that parameter is absent'),
  header('x-knora-json-ld-rendering', oneOf('hierarchical', 'flat'), 'Whether JSON-LD is nested, as it is by default'),
  query('limitToProject', iri, 'Finds only main resources of this project'),
];

type Kind = Omit<Operation, 'id' | 'summary'>;

const answering = (description: string): Kind => ({ responses: { 200: content(description, ANSWER_TYPES) } });
const page: Kind = { ...answering('One page of main resources'), parameters: options };
const count: Kind = { ...answering('The number of main resources, as `schema:numberOfItems`'), parameters: options };
const fixedPage: Kind = { ...page, parameters: [...options, query('offset', integer, 'The page, from 0')] };
const body = content('A Gravsearch query', ['application/sparql-query'], text);

export const dspOperations: Operations = {
  'POST /v2/searchextended': { id: 'search', summary: 'Run a query', ...page, body },
  'POST /v2/searchextended/count': { id: 'count', summary: 'Count what a query finds', ...count, body },
  'GET /v2/searchextended/{query}': { id: 'searchByPath', summary: 'Run a query', ...page },
  'GET /v2/searchextended/count/{query}': { id: 'countByPath', summary: 'Count what a query finds', ...count },
  'GET /v2/searchIncomingLinks/{resource}': {
    id: 'incomingLinks',
    summary: 'Find what links to a resource',
    ...fixedPage,
  },
  'GET /v2/searchIncomingRegions/{resource}': {
    id: 'incomingRegions',
    summary: "Find an image's regions",
    ...fixedPage,
  },
  'GET /v2/searchStillImageRepresentations/{resource}': {
    id: 'stillImages',
    summary: 'Find the images that are parts of a resource',
    ...fixedPage,
  },
  'GET /v2/searchStillImageRepresentationsCount/{resource}': {
    id: 'countStillImages',
    summary: 'Count the images that are parts of a resource',
    ...count,
  },
  'GET /v2/ontologies/allentities/{ontology}': {
    id: 'readOntology',
    summary: 'Read an ontology',
    parameters: [query('allLanguages', boolean, "Gives labels in every language, and not only the user's")],
    ...answering('Its classes and properties, in the complex schema'),
  },
  'GET /v2/lists/{node}': { id: 'readList', summary: 'Read a list', ...answering('Its nodes, nested') },
  'GET /v2/node/{node}': { id: 'readListNode', summary: 'Read one node of a list', ...answering('The node') },
};
