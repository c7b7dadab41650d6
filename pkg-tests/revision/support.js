// Short ways to write records and to look at them.

import assert from 'node:assert/strict';
import { diff, openDataset, serialize } from 'recension';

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

export const draft = { ...editor, draft: true };

/** A document from a line such as `flora=a fauna=b`, which gives each record's title. */
export const shelf = (line) => prefixes + line.replace(/(\w+)=(\w+)/g, '<$1> :title "$2" .');

/** The last part of an IRI. */
export const nameOf = (iri) => iri.slice(iri.lastIndexOf('/') + 1);

/** `quads` as {@link shelf} takes them, in alphabetical order. */
export const lineOf = (quads) =>
  quads
    .map(({ subject, object }) => `${nameOf(subject.value)}=${object.value}`)
    .sort()
    .join(' ');

/** What the dataset holds now, or held at a point, as such a line. */
export const holding = async (dataset, at) => lineOf((await dataset.export({ at })).quads);

/** What a change does, as `created flora, deleted fauna`. */
export const actions = ({ records }) => records.map(({ action, iri }) => `${action} ${nameOf(iri)}`).join(', ');

/** The same dataset with a clock that gains a second at each reading, so that no two writes share a time. */
export function ticking({ store, books }, options) {
  let now = Date.UTC(2020, 0);
  return openDataset(store, books.iri, { clock: () => (now += 1000), ...options });
}

/** The error of a call that must fail with `code` and leave each graph of the dataset as it was. */
export async function refusal({ books: { iri }, triples }, code, call) {
  const graphs = [iri, `${iri}revisions/`, `urn:recension:ledger:${iri}`, `urn:recension:claims:${iri}`];
  const stored = async () => (await Promise.all(graphs.map(triples))).flat().sort();
  const before = await stored();
  const error = await call().then(
    () => assert.fail(`${call} was not refused`),
    (error) => error,
  );
  assert.equal(error.code, code, `${call}: ${error.message}`);
  assert.deepEqual(await stored(), before, `${call} wrote something`);
  return error;
}
