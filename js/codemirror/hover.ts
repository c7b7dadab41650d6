// A tooltip with the type of the variable under the pointer, and the reason for it.

import type { EditorState, Extension } from '@codemirror/state';
import { EditorView, type Tooltip } from '@codemirror/view';
import { type SearchSource, current } from './source.js';

export const hoverTheme: Extension = EditorView.baseTheme({
  '.cm-gravsearch-hover': { padding: '4px 8px', maxWidth: '40em', overflowWrap: 'anywhere' },
  '.cm-gravsearch-type': { fontWeight: 'bold' },
  '.cm-gravsearch-statement': { fontFamily: 'monospace', opacity: '0.8' },
});

/** A source for CodeMirror's `hoverTooltip`. */
export function gravsearchHoverSource(
  source: SearchSource,
): (view: { state: EditorState }, pos: number, side: -1 | 1) => Tooltip | null {
  return ({ state }, pos, side) => {
    const inspection = current(source)?.inspect(state.doc.toString());
    if (!inspection) return null;
    const character = side < 0 ? pos - 1 : pos;
    for (const { name, occurrences, reason } of inspection.variables) {
      const place = occurrences.find(({ from, to }) => from <= character && character < to);
      if (!place) continue;
      const lines = {
        type: `${name}: ${inspection.types[name] ?? 'no known type'}`,
        role: name === inspection.mainResource ? 'The main resource' : undefined,
        reason: reason?.message,
        statement: reason && `Line ${state.doc.lineAt(reason.from).number}: ${reason.statement}`,
      };
      return {
        pos: place.from,
        end: place.to,
        above: true,
        create: ({ dom }) => ({ dom: render(dom.ownerDocument, lines) }),
      };
    }
    return null;
  };
}

function render(document: Document, lines: Record<string, string | undefined>): HTMLElement {
  const tooltip = document.createElement('div');
  tooltip.className = 'cm-gravsearch-hover';
  for (const [part, text] of Object.entries(lines)) {
    if (!text) continue;
    const line = document.createElement('div');
    line.className = `cm-gravsearch-${part}`;
    line.textContent = text;
    tooltip.append(line);
  }
  return tooltip;
}
