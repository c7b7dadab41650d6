// A diff as lines of text: each subject, then its removals and additions.

import type { Diff, SubjectChanges, Term } from 'recension';
import { type Prefixes, termText } from '../data/names.js';
import { disambiguator } from './look-alikes.js';

export type Row = { kind: 'subject'; text: string } | ChangeRow;

export interface ChangeRow {
  kind: 'removal' | 'addition';
  predicate: string;
  text: string;
  /** The literal that this one replaced, or was replaced by. */
  counterpart?: string;
}

export function rowsOf({ changes, removals, additions }: Diff, prefixes: Prefixes): Row[] {
  const terms = [...removals, ...additions].flatMap(({ subject, predicate, object }) => [subject, predicate, object]);
  const distinct = disambiguator(terms.map((term) => termText(term, prefixes)));
  const show = (term: Term) => distinct(termText(term, prefixes));
  const rows: Row[] = [];
  for (const group of changes) {
    rows.push({ kind: 'subject', text: heading(group, show) });
    for (const { predicate: property, removals, additions, replacements } of group.predicates) {
      const predicate = show(property);
      const add = (kind: ChangeRow['kind'], term: Term, other?: Term) => {
        const counterpart = term.termType === 'Literal' && other?.termType === 'Literal' ? show(other) : undefined;
        rows.push({ kind, predicate, text: show(term), counterpart });
      };
      for (const { removal, addition } of replacements) {
        add('removal', removal, addition);
        add('addition', addition, removal);
      }
      const paired = new Set(replacements.flatMap(({ removal, addition }) => [show(removal), show(addition)]));
      for (const term of removals) if (!paired.has(show(term))) add('removal', term);
      for (const term of additions) if (!paired.has(show(term))) add('addition', term);
    }
  }
  return rows;
}

/** The changes whose subject, predicate or object contains `words`, each still under its subject. */
export function filterRows(rows: Row[], words: string): Row[] {
  const wanted = words.trim().toLowerCase();
  if (!wanted) return rows;
  const matches = (text: string) => text.toLowerCase().includes(wanted);
  const kept: Row[] = [];
  let pendingHeading: Row | undefined;
  let subjectMatches = false;
  for (const row of rows) {
    if (row.kind === 'subject') {
      pendingHeading = row;
      subjectMatches = matches(row.text);
    } else if (subjectMatches || matches(`${row.predicate} ${row.text}`)) {
      if (pendingHeading) kept.push(pendingHeading);
      pendingHeading = undefined;
      kept.push(row);
    }
  }
  return kept;
}

/** A blank node is shown as the path that leads to it from a named subject. */
function heading({ subject, path, graph }: SubjectChanges, show: (term: Term) => string): string {
  const steps = path?.steps.map(({ predicate, times }) => show(predicate) + (times > 1 ? ` ×${times}` : '')) ?? [];
  const name = [show(path?.root ?? subject), ...(path?.isShortened ? ['…'] : []), ...steps].join(' › ');
  return graph.termType === 'DefaultGraph' ? name : `${name} in ${show(graph)}`;
}
