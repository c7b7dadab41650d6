// Adapts the results of `search.complete` to CodeMirror's autocompletion.

import {
  type CompletionContext,
  type CompletionResult,
  type Completion as Option,
  pickedCompletion,
} from '@codemirror/autocomplete';
import type { Completion, CompletionKind } from 'recension';
import { type SearchSource, current } from './source.js';

/** CodeMirror has an icon for each of these. */
const ICONS: Record<CompletionKind, string> = {
  class: 'class',
  property: 'property',
  datatype: 'type',
  variable: 'variable',
  function: 'function',
  keyword: 'keyword',
  prefix: 'namespace',
};

/** A source for CodeMirror's `autocompletion`. Unless invoked explicitly, it waits for a name's first character. */
export function gravsearchCompletionSource(
  source: SearchSource,
): (context: CompletionContext) => CompletionResult | null {
  return ({ state, pos, explicit }) => {
    const completions = current(source)?.complete(state.doc.toString(), pos) ?? [];
    const [first] = completions;
    if (!first || (first.from === pos && !explicit)) return null;
    // The search has already filtered and ranked them, partly by labels that CodeMirror does not see.
    return { from: first.from, to: first.to, options: completions.map(toOption), filter: false };
  };
}

function toOption({ label, kind, detail, documentation, insert, additionalEdits = [] }: Completion): Option {
  return {
    label,
    type: ICONS[kind],
    detail,
    info: documentation,
    apply(view, option, from, to) {
      const changes = view.state.changes([...additionalEdits, { from, to, insert }]);
      view.dispatch({
        changes,
        selection: { anchor: changes.mapPos(to, 1) },
        annotations: pickedCompletion.of(option),
        userEvent: 'input.complete',
        scrollIntoView: true,
      });
    },
  };
}
