// The JSON bodies of the routes for records and revisions.

import { arrayOf, boolean, integer, iri, object, oneOf, type Part, schema, text, time } from './parts.js';

const status = schema('Status');
const revision = { iri, record: iri, time, performer: iri, status };
const term = schema('Term');
const quads = arrayOf(schema('Quad'));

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
  Diff: object({ size: integer, budgetExhausted: boolean, removals: quads, additions: quads }),
  Quad: object({ termType: oneOf('Quad'), value: text, subject: term, predicate: term, object: term, graph: term }),
  Term: object(
    { termType: oneOf('NamedNode', 'BlankNode', 'Literal', 'DefaultGraph'), value: text },
    { language: text, datatype: term },
  ),
  Error: object(
    { message: text },
    {
      code: text,
      location: object({ line: integer, column: integer }),
      osfCode: text,
      written: arrayOf(schema('Written')),
    },
  ),
};
