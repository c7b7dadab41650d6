// Describes the routes for changes and tags.

import { REVIEW_TYPES } from '../rest/changes.js';
import { CHANGE, DATASET } from '../rest/routes.js';
import {
  arrayOf,
  boolean,
  content,
  header,
  iri,
  json,
  object,
  type Operations,
  type Part,
  query,
  schema,
  text,
  withHeaders,
  withSchemas,
} from './parts.js';
import { deleted, diff, limit, page, reason, upload, versions, writing } from './rest.js';

/** The parameters of a write that can be proposed, and the same as fields of its JSON body. */
export const proposable = [query('draft', boolean, '`true` only proposes the change'), ...writing];
export const proposableFields = { reason: text, draft: boolean };

/** The answers to a write that makes a change. */
export const changed = {
  201: withHeaders(json('The change', schema('Change')), { Location: 'The change' }),
  204: { description: 'Nothing differs, so there is no change' },
};

/** A body that is RDF, or else JSON of the given schema. */
export const rdfOr = (fields: Part): Part =>
  withSchemas({ ...upload, description: 'RDF, or JSON that holds it' }, { 'application/json': fields });

const remove = query('remove', arrayOf(iri), 'A record to delete');
const edits = {
  put: schema('Document'),
  remove: arrayOf(iri),
  ifVersion: { oneOf: [text, { type: 'object', additionalProperties: text }] },
  reason: text,
};
const options = (fields: Part): Part => json('The options, which may be none', object({}, fields));
const proposal = { 200: json('The proposal', schema('Change')) };

export const changeOperations: Operations = {
  [`GET ${DATASET}/changes`]: {
    id: 'listChanges',
    summary: 'List the changes, newest first, or follow them as a feed',
    parameters: [
      limit,
      query('before', text, 'Only changes before this position, or this change by its IRI'),
      query('after', text, 'Only later changes, oldest first. `0` is the start'),
      query('state', schema('ChangeState'), 'Only changes in this state'),
      query('performer', iri, 'Only changes that this person made or proposed'),
    ],
    responses: { 200: page('Change') },
  },
  [`POST ${DATASET}/changes`]: {
    id: 'commit',
    summary: 'Create, replace and delete records in one step, or propose to',
    parameters: [...proposable, remove, versions],
    body: rdfOr(object({}, { ...edits, ...proposableFields })),
    responses: changed,
    errors: [409, 412],
  },
  [`GET ${CHANGE}`]: {
    id: 'readChange',
    summary: 'Read a change, with its comments',
    responses: {
      200: withHeaders(json('The change', schema('ChangeDetails')), { ETag: 'Its version, to approve it with' }),
    },
  },
  [`PATCH ${CHANGE}`]: {
    id: 'amendChange',
    summary: 'Add edits to a pending proposal',
    parameters: [reason, remove, versions],
    body: rdfOr(object({}, edits)),
    responses: proposal,
    errors: [409, 412],
  },
  [`GET ${CHANGE}/diff`]: {
    id: 'diffChange',
    summary: 'Show what a change does to its records',
    responses: { 200: diff },
    errors: [409],
  },
  [`GET ${CHANGE}/review`]: {
    id: 'reviewChange',
    summary: 'Say what a change does, by entity and with labels',
    parameters: [
      query('language', text, 'The language of labels, as a BCP 47 tag'),
      query('labels', arrayOf(iri), 'A property to take labels from'),
    ],
    responses: { 200: withSchemas(content('The review', REVIEW_TYPES), { 'application/json': schema('Review') }) },
    errors: [409],
  },
  [`POST ${CHANGE}/approve`]: {
    id: 'approveChange',
    summary: 'Publish a proposal, whole',
    parameters: [
      query('merge', boolean, 'Merges each record that has moved on'),
      ...writing,
      query('ifVersion', text, 'The version that the proposal must be at'),
      header('If-Match', text, 'The versions that the proposal may be at, as entity tags'),
    ],
    body: options({ merge: boolean, ifVersion: text, reason: text }),
    responses: proposal,
    errors: [409, 412],
  },
  [`POST ${CHANGE}/reject`]: {
    id: 'rejectChange',
    summary: 'Turn a proposal down, whole',
    parameters: [reason],
    body: options({ reason: text }),
    responses: proposal,
    errors: [409],
  },
  [`POST ${CHANGE}/comments`]: {
    id: 'commentOnChange',
    summary: 'Add a comment to a change',
    body: json('The comment, as plain text', object({ text })),
    responses: { 201: json('The comment', schema('Comment')) },
    errors: [409],
  },
  [`POST ${CHANGE}/revert`]: {
    id: 'revertChange',
    summary: 'Undo a published change, and keep later edits',
    parameters: proposable,
    body: options(proposableFields),
    responses: changed,
    errors: [409],
  },
  [`GET ${DATASET}/tags`]: {
    id: 'listTags',
    summary: 'List all tags, newest first',
    responses: { 200: json('The tags', arrayOf(schema('Tag'))) },
  },
  [`PUT ${DATASET}/tags/{tag}`]: {
    id: 'setTag',
    summary: 'Name what is live now',
    parameters: [reason],
    responses: { 201: json('The tag', schema('Tag')) },
    errors: [409],
  },
  [`DELETE ${DATASET}/tags/{tag}`]: {
    id: 'deleteTag',
    summary: 'Remove a tag, if it exists',
    parameters: [reason],
    responses: { 204: deleted },
    errors: [409],
  },
};
