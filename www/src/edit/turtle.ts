// Turtle in the editor: highlighting, the underlines of faults, and the diff that follows each keystroke.

import { insertNewlineKeepIndent } from '@codemirror/commands';
import { type Diagnostic, linter } from '@codemirror/lint';
import type { Extension, Text } from '@codemirror/state';
import { keymap } from '@codemirror/view';
import { useEffect, useMemo, useRef } from 'preact/hooks';
import { type Diff, RecensionError, type Warning, liveDiff, parse } from 'recension';
import { gravsearchLanguage } from 'recension/codemirror';
import { collectImperfections, type Imperfections } from '../data/imperfect.js';

/** Gravsearch has Turtle's tokens, so its highlighting serves. */
export const turtleLanguage = (baseIri: string): Extension => [
  gravsearchLanguage,
  keymap.of([{ key: 'Enter', run: insertNewlineKeepIndent }]),
  linter(({ state }) => faults(state.doc, baseIri), { delay: 300 }),
];

function faults(doc: Text, baseIri: string): Diagnostic[] {
  const found: Diagnostic[] = [];
  const underline = ({ message, location }: Warning, severity: Diagnostic['severity']) => {
    if (!location) return;
    const line = doc.line(Math.min(location.line, doc.lines));
    found.push({ from: Math.min(line.from + location.column - 1, line.to), to: line.to, severity, message });
  };
  try {
    parse(doc.toString(), { format: 'turtle', baseIri, onWarning: (warning) => underline(warning, 'warning') });
  } catch (error) {
    if (error instanceof RecensionError) underline(error, 'error');
  }
  return found;
}

interface Outcome {
  /** While the text has an error, this is the diff of the last text that had none. */
  diff?: Diff;
  error?: unknown;
  imperfections?: Imperfections;
}

export function useLiveDiff(base: string, text: string, baseIri: string): Outcome {
  const collect = useRef<(warning: Warning) => void>(undefined);
  const onWarning = (warning: Warning) => warning.side === 'after' && collect.current?.(warning);
  const live = useMemo(() => liveDiff(base, { format: 'turtle', baseIri, onWarning }), [base, baseIri]);
  useEffect(() => () => live.dispose(), [live]);
  const lastGood = useRef<Diff | undefined>(undefined);
  return useMemo(() => {
    const [imperfections, add] = collectImperfections();
    collect.current = add;
    try {
      return { diff: (lastGood.current = live.update(text)), imperfections };
    } catch (error) {
      return { diff: lastGood.current, error };
    }
  }, [live, text]);
}
