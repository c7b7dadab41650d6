// The `recension/codemirror` entry. It imports only types from the rest of the package, and so loads no wasm.

import { autocompletion } from '@codemirror/autocomplete';
import { LanguageSupport, defaultHighlightStyle, syntaxHighlighting } from '@codemirror/language';
import { linter } from '@codemirror/lint';
import type { Extension } from '@codemirror/state';
import { hoverTooltip } from '@codemirror/view';
import { gravsearchCompletionSource } from './completion.js';
import { gravsearchHoverSource, hoverTheme } from './hover.js';
import { gravsearchLanguage } from './language.js';
import { gravsearchLintSource } from './lint.js';
import { type SearchSource, current } from './source.js';

export type { EditorSearch, SearchSource } from './source.js';
export { gravsearchCompletionSource, gravsearchHoverSource, gravsearchLanguage, gravsearchLintSource };

/** The options of {@link gravsearchEditor}. */
export interface EditorOptions {
  /** The milliseconds between a keystroke and the check. 150 by default. */
  lintDelay?: number;
}

/** Highlighting, lint with fixes, completion and hover, for an editor that holds one Gravsearch query. */
export function gravsearchEditor(source: SearchSource, { lintDelay = 150 }: EditorOptions = {}): Extension {
  const lint = gravsearchLintSource(source);
  let checkedBy: unknown;
  return new LanguageSupport(gravsearchLanguage, [
    syntaxHighlighting(defaultHighlightStyle, { fallback: true }),
    linter(
      (view) => {
        checkedBy = current(source);
        return lint(view);
      },
      { delay: lintDelay, needsRefresh: () => current(source) !== checkedBy },
    ),
    autocompletion(),
    gravsearchLanguage.data.of({ autocomplete: gravsearchCompletionSource(source) }),
    hoverTooltip(gravsearchHoverSource(source), { hideOnChange: true }),
    hoverTheme,
  ]);
}
