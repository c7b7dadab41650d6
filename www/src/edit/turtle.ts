// Turtle in the editor: highlighting, the underline of a syntax error, and the diff that follows each keystroke.

import { insertNewlineKeepIndent } from '@codemirror/commands';
import { type Diagnostic, linter } from '@codemirror/lint';
import type { Extension, Text } from '@codemirror/state';
import { keymap } from '@codemirror/view';
import { useEffect, useMemo, useRef } from 'preact/hooks';
import { type Diff, RecensionError, liveDiff, parse } from 'recension';
import { gravsearchLanguage } from 'recension/codemirror';

/** Gravsearch has Turtle's tokens, so its highlighting serves. */
export const turtleLanguage = (baseIri: string): Extension => [
  gravsearchLanguage,
  keymap.of([{ key: 'Enter', run: insertNewlineKeepIndent }]),
  linter(({ state }) => syntaxErrors(state.doc, baseIri), { delay: 300 }),
];

function syntaxErrors(doc: Text, baseIri: string): Diagnostic[] {
  try {
    parse(doc.toString(), { format: 'turtle', baseIri });
    return [];
  } catch (error) {
    if (!(error instanceof RecensionError) || !error.location) return [];
    const line = doc.line(Math.min(error.location.line, doc.lines));
    const from = Math.min(line.from + error.location.column - 1, line.to);
    return [{ from, to: line.to, severity: 'error', message: error.message }];
  }
}

/** While the text has an error, `diff` is that of the last text that had none. */
export function useLiveDiff(base: string, text: string, baseIri: string): { diff?: Diff; error?: unknown } {
  const live = useMemo(() => liveDiff(base, { format: 'turtle', baseIri }), [base, baseIri]);
  useEffect(() => () => live.dispose(), [live]);
  const lastGood = useRef<Diff | undefined>(undefined);
  return useMemo(() => {
    try {
      return { diff: (lastGood.current = live.update(text)) };
    } catch (error) {
      return { diff: lastGood.current, error };
    }
  }, [live, text]);
}
