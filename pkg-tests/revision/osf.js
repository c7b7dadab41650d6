// A history in the layout that OSF itself writes.

import { editor, moderator, prefixes, resolved, titled } from './support.js';

const TIMES = ['1400000000.25', '1400000100.4545', '1400000200', '1400000300.5'];

const annotated = (subject, title) =>
  `<s> a rdf:Statement ; rdf:subject ${subject} ; rdf:predicate :title ; rdf:object "${title}" ; :note "checked" .`;
export const record = (title) => `${titled(title)} <flora> a :Book .`;
export const withStatement = (title) => record(title) + annotated('<flora>', title);

/** Four revisions: two that share a statement, the published one, and a draft that a delete gave a second status. */
export async function loadOsfHistory({ books, load }) {
  const iris = TIMES.map((time) => `${books.iri}revisions/${time}`);
  const revision = (n, status, performer = `<${editor.performer}>`) =>
    `<${iris[n]}> a wsf:Revision, :Book ; :title "${'abcd'[n]}" ; wsf:revisionUri <flora> ; wsf:fromDataset <> ;
      wsf:revisionTime "${TIMES[n]}"^^xsd:decimal ; wsf:performer ${performer} ; wsf:revisionStatus ${status} .`;
  const revisions = [
    revision(0, 'wsf:archive', '"127.0.0.1"') + annotated(`<${iris[0]}>`, 'a'),
    revision(1, 'wsf:archive') + annotated(`<${iris[1]}>`, 'b'),
    revision(2, 'wsf:published', `<${moderator.performer}>`),
    revision(3, 'wsf:staging, wsf:archive'),
  ];
  await load(resolved(books, prefixes + revisions.join('\n')), `${books.iri}revisions/`);
  await load(resolved(books, record('c')), books.iri);
  return iris;
}
