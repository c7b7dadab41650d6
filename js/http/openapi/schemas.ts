// The JSON bodies of the routes for datasets.

import { arrayOf, boolean, integer, iri, object, oneOf, type Part, schema, text, time } from './parts.js';

const status = schema('Status');
const revision = { iri, record: iri, time, performer: iri, status };
const term = schema('Term');
const quads = arrayOf(schema('Quad'));
const diff = { size: integer, budgetExhausted: boolean, removals: quads, additions: quads };
const change = {
  iri,
  time,
  position: integer,
  performer: iri,
  state: schema('ChangeState'),
  records: arrayOf(object({ iri, action: oneOf('created', 'updated', 'deleted') }, { revision: iri })),
};
const changeMayHave = {
  reason: text,
  proposedAt: time,
  decision: object({ performer: iri }, { reason: text }),
  reverts: iri,
  erased: arrayOf(text),
};

export const schemas: Part = {
  Status: oneOf('published', 'archive', 'experimental', 'pre_release', 'staging', 'harvesting', 'unspecified'),
  Written: object({ iri, version: text }, { revision: iri }),
  ListedRecord: object({ iri, deleted: boolean }),
  Revision: object(revision, { reason: text, rejected: boolean }),
  Draft: object({ ...revision, stale: boolean, currentVersion: text }, { reason: text, baseVersion: text }),
  LogEntry: object(
    {
      iri,
      action: oneOf(
        'created',
        'published',
        'reverted',
        'overwritten',
        'found',
        'withdrawn',
        'erased',
        'labelled',
        'pruned',
      ),
      time,
      performer: iri,
      version: text,
    },
    { revision: iri, status, reason: text },
  ),
  Blame: object(
    { quad: schema('Quad'), performer: iri },
    { time, revision: iri, reason: text, publishedBy: iri, publishedAt: time },
  ),
  ChangeState: oneOf('published', 'pending', 'rejected'),
  Change: object(change, changeMayHave),
  ChangeDetails: object(
    { ...change, comments: arrayOf(schema('Comment')), authors: arrayOf(iri), version: text, stale: arrayOf(iri) },
    changeMayHave,
  ),
  Comment: object({ iri, time, performer: iri, text }),
  Tag: object({ name: text, time, position: integer, performer: iri }, { reason: text }),
  Document: {
    description: 'RDF as text, alone or with how to read it',
    oneOf: [text, object({ data: text }, { format: text, baseIri: iri, contexts: { type: 'object' } })],
  },
  Diff: object(diff),
  Review: object({
    summary: object({ added: integer, removed: integer, changed: integer, renamed: integer }),
    entities: arrayOf(
      object(
        {
          iri: text,
          action: oneOf('added', 'removed', 'changed', 'renamed'),
          kinds: arrayOf(oneOf('relabelled', 'moved', 'obsoleted', 'merged')),
          changes: arrayOf(object({ property: text }, { propertyIri: iri, before: text, after: text, note: text })),
        },
        { label: text, from: iri, replacedBy: arrayOf(text) },
      ),
    ),
    warnings: arrayOf(object({ iri, message: text })),
  }),
  FullDiff: object({ ...diff, context: quads, prefixes: { type: 'object', additionalProperties: text } }),
  Quad: object({ termType: oneOf('Quad'), value: text, subject: term, predicate: term, object: term, graph: term }),
  Term: object(
    { termType: oneOf('NamedNode', 'BlankNode', 'Literal', 'DefaultGraph', 'Quad'), value: text },
    {
      language: text,
      direction: oneOf('ltr', 'rtl'),
      datatype: term,
      subject: term,
      predicate: term,
      object: term,
      graph: term,
    },
  ),
  Error: object(
    { message: text },
    {
      code: text,
      location: object({ line: integer, column: integer }),
      osfCode: text,
      problems: arrayOf(object({ record: text, message: text })),
      written: arrayOf(schema('Written')),
      change: iri,
    },
  ),
};
