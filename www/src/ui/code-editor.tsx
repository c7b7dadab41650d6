// CodeMirror as a component. Tab is left to move the focus, so the keyboard is never trapped.

import { defaultKeymap, history, historyKeymap, isolateHistory } from '@codemirror/commands';
import { HighlightStyle, bracketMatching, indentOnInput, syntaxHighlighting } from '@codemirror/language';
import { lintKeymap } from '@codemirror/lint';
import type { Extension } from '@codemirror/state';
import { EditorView, keymap, lineNumbers } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import { useLayoutEffect, useRef } from 'preact/hooks';

const colours = HighlightStyle.define([
  { tag: [tags.keyword, tags.meta], color: 'var(--code-keyword)' },
  { tag: tags.variableName, color: 'var(--code-variable)' },
  { tag: [tags.string, tags.number, tags.bool], color: 'var(--code-literal)' },
  { tag: [tags.comment, tags.url], color: 'var(--quiet)' },
]);

const basics = [
  lineNumbers(),
  history(),
  indentOnInput(),
  bracketMatching(),
  syntaxHighlighting(colours),
  EditorView.lineWrapping,
  keymap.of([...defaultKeymap, ...historyKeymap, ...lintKeymap]),
];

interface Props {
  label: string;
  text: string;
  /** Read once, when the editor is made. */
  language: Extension;
  onChange: (text: string) => void;
  /** For Ctrl-Enter, or Cmd-Enter. */
  onSubmit?: () => void;
}

export function CodeEditor(props: Props) {
  const parent = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView>(null);
  const latest = useRef(props);
  latest.current = props;

  useLayoutEffect(() => {
    const editor = new EditorView({
      parent: parent.current!,
      doc: props.text,
      extensions: [
        keymap.of([{ key: 'Mod-Enter', run: () => (latest.current.onSubmit?.(), true) }]),
        props.language,
        basics,
        EditorView.contentAttributes.of({ 'aria-label': props.label, tabindex: '0' }),
        EditorView.updateListener.of(({ docChanged, state }) => {
          if (docChanged && state.doc.toString() !== latest.current.text) latest.current.onChange(state.doc.toString());
        }),
      ],
    });
    view.current = editor;
    return () => editor.destroy();
  }, []);

  // Text from outside is an edit like any other, so that Undo brings back what it replaced.
  useLayoutEffect(() => {
    const editor = view.current!;
    if (editor.state.doc.toString() === props.text) return;
    const changes = { from: 0, to: editor.state.doc.length, insert: props.text };
    editor.dispatch({ changes, annotations: isolateHistory.of('full') });
  }, [props.text]);

  return <div class="code-editor" ref={parent} />;
}
