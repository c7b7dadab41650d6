// Describes the routes for a dataset as a whole.

import { RECORD_TYPES } from '../rest/documents.js';
import { DATASET } from '../rest/routes.js';
import { changed, proposable, proposableFields, rdfOr } from './changes.js';
import { arrayOf, content, iri, json, object, type Operations, query, schema, text } from './parts.js';
import { diff, upload } from './rest.js';

const POINT = "a tag's name, a change's IRI, or a time in ISO 8601 with a zone";

export const datasetOperations: Operations = {
  [`GET ${DATASET}`]: {
    id: 'describeDataset',
    summary: "Read a dataset's IRI",
    responses: { 200: json('The dataset', object({ iri })) },
  },
  [`GET ${DATASET}/export`]: {
    id: 'exportDataset',
    summary: 'Read all live records as one document',
    parameters: [query('at', text, `Gives what was live at this point: ${POINT}`)],
    responses: { 200: content('The records, with their prefixes', RECORD_TYPES) },
  },
  [`GET ${DATASET}/diff`]: {
    id: 'diffPoints',
    summary: 'Compare the dataset at two points',
    parameters: [
      { ...query('older', text, `The older point: ${POINT}`), required: true },
      query('newer', text, 'The newer point. Now by default'),
    ],
    responses: { 200: diff },
  },
  [`POST ${DATASET}/sync`]: {
    id: 'sync',
    summary: 'Make the dataset say what a document says, and delete the records that it lacks',
    parameters: proposable,
    body: rdfOr(object({ doc: schema('Document') }, proposableFields)),
    responses: changed,
    errors: [409],
  },
  [`POST ${DATASET}/rename`]: {
    id: 'rename',
    summary: 'Give a record another IRI, and mend every link to it',
    parameters: proposable,
    body: json('The old and the new IRI', object({ from: iri, to: iri }, proposableFields)),
    responses: changed,
    errors: [409],
  },
  [`POST ${DATASET}/restore`]: {
    id: 'restore',
    summary: 'Make the dataset say what it said at a point',
    parameters: proposable,
    body: json(`The point: ${POINT}`, object({ at: text }, proposableFields)),
    responses: changed,
    errors: [409],
  },
  [`POST ${DATASET}/records-in`]: {
    id: 'recordsIn',
    summary: 'Split a document into records, and write nothing',
    body: upload,
    responses: { 200: json('The records', arrayOf(object({ iri, quads: arrayOf(schema('Quad')) }))) },
  },
  [`POST ${DATASET}/reindex`]: {
    id: 'reindex',
    summary: 'Bring the search index up to date for some records',
    body: json('The records', object({ records: arrayOf(iri) })),
    responses: { 204: { description: 'Indexed' } },
  },
};
