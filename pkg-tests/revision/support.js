// Short ways to write records and to look at them.

import assert from 'node:assert/strict';
import { diff, serialize } from 'recension';

export const editor = { performer: 'https://example.org/users/editor' };
export const moderator = { performer: 'https://example.org/users/moderator' };

export const prefixes = `
  PREFIX : <https://example.org/terms/>
  PREFIX rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#>
  PREFIX wsf: <http://purl.org/ontology/wsf#>
  PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>
`;

/** A document of one record, `<flora>`, with a title. */
export const titled = (title) => `${prefixes} <flora> :title "${title}" .`;

/** Asserts that `quads` are the triples of the Turtle `doc`, term for term but for the labels of blank nodes. */
export function assertHolds(dataset, { quads }, doc) {
  assert.equal(diff(doc, quads, { baseIri: dataset.iri }).toString(), '');
}

/** The history of `<flora>` from the oldest revision on, as `title status`. */
export async function history(dataset) {
  const revisions = await dataset.revisions.list(`${dataset.iri}flora`);
  const line = async ({ iri, status }) => {
    const { quads } = await dataset.revisions.read(iri);
    return `${quads.find(({ predicate }) => predicate.value.endsWith('title')).object.value} ${status}`;
  };
  return Promise.all(revisions.reverse().map(line));
}

/** A copy of `doc` as N-Triples, for stores that do not know its base. */
export const resolved = (dataset, doc) => serialize({ data: doc, baseIri: dataset.iri }, { format: 'ntriples' });
