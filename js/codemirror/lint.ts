// Adapts the diagnostics of `search.inspect` to CodeMirror's linter, with a button for each fix.

import type { Action, Diagnostic as Lint } from '@codemirror/lint';
import type { EditorState } from '@codemirror/state';
import type { Diagnostic } from 'recension';
import { type SearchSource, current } from './source.js';

/** A source for CodeMirror's `linter`. A diagnostic's related locations are marked as `info`. */
export function gravsearchLintSource(source: SearchSource): (view: { state: EditorState }) => Lint[] {
  return ({ state }) =>
    diagnose(source, state).flatMap((diagnostic): Lint[] => {
      const { from, to, severity, message, code, related } = diagnostic;
      const actions = fixesOf(diagnostic).map(({ title }) => fixAction(source, title));
      const notes = related.map((note): Lint => ({ ...note, severity: 'info', source: code }));
      return [{ from, to, severity, message, source: code, actions }, ...notes];
    });
}

/** The text may have changed by the time of the click, so the edits are worked out then. */
function fixAction(source: SearchSource, title: string): Action {
  return {
    name: title,
    apply(view, from, to) {
      const here = diagnose(source, view.state).filter((diagnostic) => diagnostic.from <= to && from <= diagnostic.to);
      const changes = here.flatMap(fixesOf).find((fix) => fix.title === title)?.edits;
      if (changes && !view.state.readOnly) view.dispatch({ changes, userEvent: 'input.fix' });
    },
  };
}

function diagnose(source: SearchSource, state: EditorState): Diagnostic[] {
  const query = state.doc.toString();
  // An empty editor should not open with a syntax error.
  return query.trim() ? (current(source)?.inspect(query).diagnostics ?? []) : [];
}

const fixesOf = ({ fixes, suggestions }: Diagnostic): Diagnostic['fixes'] => [...fixes, ...suggestions];
