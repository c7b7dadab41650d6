// Describes the routes for records and revisions.

import { DIFF_TYPES, FULL_DIFF_TYPE } from '../rest/diffs.js';
import { RECORD_TYPES } from '../rest/documents.js';
import { DEFAULT_LIMIT, MAX_LIMIT } from '../rest/paging.js';
import { DATASET, RECORD, RECORDS, REVISION } from '../rest/routes.js';
import {
  arrayOf,
  boolean,
  content,
  header,
  integer,
  iri,
  json,
  object,
  oneOf,
  type Operations,
  type Part,
  query,
  schema,
  text,
  withHeaders,
  withSchemas,
} from './parts.js';

export const limit = query(
  'limit',
  { ...integer, minimum: 1, maximum: MAX_LIMIT, default: DEFAULT_LIMIT },
  'The most items',
);
const older = [limit, query('before', text, 'Only items older than this item, by its IRI, or than this time')];
const ifMatch = header('If-Match', text, 'The versions that the record may be at, as entity tags');
const ifVersion = query(
  'ifVersion',
  text,
  'The version that the record must be at, alone or after its IRI and a space',
);
export const reason = query('reason', text, 'Why the change is made');
export const writing = [
  reason,
  query('mode', oneOf('full', 'triplestore'), '`triplestore` leaves the search index as it is'),
];
const updating = [
  query(
    'status',
    schema('Status'),
    'Any but `published`, the default, saves a draft. `archive` needs the action `publish` too',
  ),
  query('revision', boolean, '`false` replaces the live record and adds nothing to its history'),
  ...writing,
];

const ETag = "The record's version. When the record is read, a mark of the format follows, unless that is Turtle";
export const upload = content('RDF', RECORD_TYPES);
const written = withHeaders(json('What was written', schema('Written')), { ETag });
const allWritten = json('What was written, for each record', arrayOf(schema('Written')));
export const deleted = { description: 'Deleted' };

export const page = (item: string): Part =>
  withHeaders(json('One page', arrayOf(schema(item))), { Link: 'The next page, as `rel="next"`, if there is one' });

export const diff = withSchemas(content('A change set in RDF, or the other form that `Accept` names', DIFF_TYPES), {
  'application/json': schema('Diff'),
  [FULL_DIFF_TYPE]: schema('FullDiff'),
});

export const versions = query('ifVersion', arrayOf(text), "A record's IRI, a space, and the version it must be at");

export const restOperations: Operations = {
  [`GET ${RECORDS}`]: {
    id: 'listRecords',
    summary: 'List the records, in the order of their IRIs',
    parameters: [
      limit,
      query('after', iri, 'Only records that come after this one'),
      query('includeDeleted', boolean, 'Also the records of which only revisions remain'),
      query('asOf', text, 'The records that were live at this time, in ISO 8601'),
    ],
    responses: { 200: page('ListedRecord') },
  },
  [`POST ${RECORDS}`]: {
    id: 'createRecords',
    summary: 'Create all records of a document, or none',
    parameters: [
      query('mode', oneOf('full', 'triplestore', 'searchindex'), 'Where to write; `full` by default'),
      reason,
    ],
    body: upload,
    responses: {
      200: { ...allWritten, description: 'Indexed, in `searchindex` mode' },
      201: withHeaders(allWritten, { Location: 'The record, if there is only one', ETag }),
    },
    errors: [409],
  },
  [`PATCH ${RECORDS}`]: {
    id: 'updateRecords',
    summary: 'Replace all records of a document, or none',
    parameters: [...updating, versions],
    body: upload,
    responses: { 200: allWritten },
    errors: [409, 412],
  },
  [`GET ${RECORD}`]: {
    id: 'readRecord',
    summary: 'Read a live record',
    parameters: [
      query('asOf', text, 'Gives what was live at this time, in ISO 8601'),
      ifMatch,
      header('If-None-Match', text, 'The entity tags of the copies that the client has'),
    ],
    responses: {
      200: withHeaders(content('The record', RECORD_TYPES), { ETag }),
      304: withHeaders({ description: 'The record has not changed' }, { ETag }),
    },
    errors: [412],
  },
  [`PUT ${RECORD}`]: {
    id: 'putRecord',
    summary: 'Replace a record, save a draft of it, or create it',
    parameters: [...updating, ifVersion, ifMatch, header('If-None-Match', oneOf('*'), 'Creates the record')],
    body: upload,
    responses: { 200: written, 201: { ...written, description: 'Created' } },
    errors: [409, 412],
  },
  [`DELETE ${RECORD}`]: {
    id: 'deleteRecord',
    summary: 'Remove a live record',
    parameters: [query('hard', boolean, 'Deletes its revisions and its log too'), ...writing, ifVersion, ifMatch],
    responses: { 200: written },
    errors: [409, 412],
  },
  [`GET ${RECORD}/revisions`]: {
    id: 'listRevisions',
    summary: "List a record's revisions, newest first",
    parameters: older,
    responses: { 200: page('Revision') },
  },
  [`DELETE ${RECORD}/revisions`]: {
    id: 'deleteRevisions',
    summary: "Delete all of a record's revisions, and keep the live record",
    parameters: writing,
    responses: { 204: deleted },
  },
  [`GET ${REVISION}`]: {
    id: 'readRevision',
    summary: 'Read what a revision holds',
    parameters: [query('as', oneOf('record', 'revision'), "`revision` gives OSF's form, with its metadata")],
    responses: { 200: content('The revision', RECORD_TYPES) },
  },
  [`DELETE ${REVISION}`]: {
    id: 'deleteRevision',
    summary: 'Delete a revision that is not published',
    parameters: writing,
    responses: { 204: deleted },
    errors: [409],
  },
  [`GET ${REVISION}/status`]: {
    id: 'readStatus',
    summary: "Read a revision's status, time and performer",
    responses: { 200: json('Its entry in the history', schema('Revision')) },
  },
  [`PUT ${REVISION}/status`]: {
    id: 'setStatus',
    summary: "Set a revision's status, to approve, revert, restore or withdraw",
    parameters: [query('status', schema('Status'), 'Must be that of the body'), ...writing, ifVersion, ifMatch],
    body: json('The new status', object({ status: schema('Status') }, { reason: text, ifVersion: text })),
    responses: { 200: written },
    errors: [409, 412],
  },
  [`GET ${RECORD}/diff`]: {
    id: 'diffRevisions',
    summary: 'Compare two revisions of a record',
    parameters: ['older', 'newer'].map((name) => ({ ...query(name, iri, `The ${name} revision`), required: true })),
    responses: { 200: diff },
  },
  [`GET ${RECORD}/log`]: {
    id: 'listLog',
    summary: "Read a record's publication log, newest first",
    parameters: older,
    responses: { 200: page('LogEntry') },
  },
  [`GET ${RECORD}/blame`]: {
    id: 'readBlame',
    summary: 'Tell who last changed each quad of a live record',
    responses: { 200: json('An entry for each quad', arrayOf(schema('Blame'))) },
  },
  [`GET ${DATASET}/revisions/{revision}`]: {
    id: 'findRevision',
    summary: 'Find the record that a revision belongs to',
    responses: { 200: json('Its entry in the history', schema('Revision')) },
  },
  [`GET ${DATASET}/pending`]: {
    id: 'listDrafts',
    summary: 'List the drafts of all records, newest first',
    parameters: older,
    responses: { 200: page('Draft') },
  },
};
