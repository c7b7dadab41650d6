// `recension/codemirror`, as far as it works on an EditorState with no browser.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { describe, it } from 'node:test';
import { CompletionContext } from '@codemirror/autocomplete';
import { ensureSyntaxTree, getIndentation } from '@codemirror/language';
import { EditorState } from '@codemirror/state';
import { gravsearch, memoryStore } from 'recension';
import { gravsearchEditor, gravsearchHoverSource, gravsearchLintSource } from 'recension/codemirror';

const fixture = (name) => readFileSync(new URL(`../../tests/search/fixtures/${name}.ttl`, import.meta.url), 'utf8');
const search = await gravsearch(memoryStore(), { ontologies: ['base', 'herbarium-ontology'].map(fixture) });

const API = 'PREFIX api: <http://api.knora.org/ontology/knora-api/simple/v2#>';
const HERB = 'PREFIX herb: <http://0.0.0.0:3333/ontology/0ABC/herb/simple/v2#>';
const asking = (where, prefixes = `${API}\n${HERB}`) =>
  `${prefixes}\nCONSTRUCT { ?it api:isMainResource true } WHERE { ${where} }`;

/** The part of a view that needs no DOM. */
function editor(doc, source = search) {
  const view = {
    state: EditorState.create({ doc, extensions: gravsearchEditor(source) }),
    dispatch: (change) => (view.state = view.state.update(change).state),
  };
  return view;
}

function completeAt({ state }, pos, explicit = false) {
  const [source] = state.languageDataAt('autocomplete', pos);
  return source(new CompletionContext(state, pos, explicit));
}

describe('recension/codemirror', () => {
  it('imports nothing but CodeMirror', () => {
    const code = readFileSync(new URL('../node_modules/recension/dist/codemirror/index.js', import.meta.url), 'utf8');
    const scopes = [...code.matchAll(/from ?"([^/"]*)/g)].map(([, scope]) => scope);
    assert.deepEqual([...new Set(scopes)], ['@codemirror']);
    assert.doesNotMatch(code, /WebAssembly|\.wasm/);
  });

  it('highlights and indents', () => {
    const { state } = editor('where {\n?é a herb:Scan. <urn:a#b> """x\n# y""" 1.5 api:f(?é < 2) # z\n}');
    const tokens = [];
    ensureSyntaxTree(state, state.doc.length, 60_000).iterate({
      enter: ({ name, from, to }) => void tokens.push(`${name} ${state.sliceDoc(from, to)}`),
    });
    const expected = ['keyword where', 'variableName.special ?é', 'typeName herb:Scan', 'url <urn:a#b>'];
    expected.push('string # y"""', 'number 1.5', 'variableName.function api:f', 'operator <', 'lineComment # z');
    for (const token of expected) assert.ok(tokens.includes(token), `${token} is not in ${tokens.join(', ')}`);
    assert.deepEqual(
      [2, 4].map((line) => getIndentation(state, state.doc.line(line).from)),
      [2, 0],
    );
  });

  it('completes a name, declares its prefix, and puts the cursor after it', () => {
    const query = asking('?it a Collec', API);
    const view = editor(query);
    const { from, to, options } = completeAt(view, query.length - 2);
    options[0].apply(view, options[0], from, to);
    assert.equal(view.state.doc.toString(), asking('?it a herb:Collector'));
    assert.equal(view.state.selection.main.head, view.state.doc.length - 2);
  });

  it('completes between names only when asked', () => {
    const query = asking('?it a ');
    assert.equal(completeAt(editor(query), query.length - 2), null);
    assert.equal(completeAt(editor(query), query.length - 2, true).options[0].type, 'class');
  });

  it('mends a mistake, also after the text has moved', () => {
    const view = editor(asking('?it herb:hasNotte ?note'));
    const [{ from, to, actions }] = gravsearchLintSource(search)(view);
    assert.equal(view.state.sliceDoc(from, to), 'herb:hasNotte');
    view.dispatch({ changes: { from: 0, insert: '# 🌿\n' } });
    actions[0].apply(view, from + 5, to + 5);
    assert.equal(view.state.doc.toString(), `# 🌿\n${asking('?it herb:hasNote ?note')}`);
    assert.deepEqual(gravsearchLintSource(search)(view), []);
  });

  it('marks both sides of a conflict', () => {
    const found = gravsearchLintSource(search)(editor(asking('?it herb:hasNote ?x ; herb:collectedOn ?x')));
    assert.deepEqual([...new Set(found.map(({ severity }) => severity))], ['error', 'info']);
  });

  it('has a tooltip over a variable, and nowhere else', () => {
    const query = asking('?it herb:hasNote ?note');
    const [hover, view, from] = [gravsearchHoverSource(search), editor(query), query.indexOf('?note')];
    const { pos, end } = hover(view, from, 1);
    assert.equal(query.slice(pos, end), '?note');
    assert.equal(hover(view, from, -1), null);
  });

  it('waits for a search that is not open yet', () => {
    const holder = {};
    const source = () => holder.search;
    const view = editor('CONS', source);
    assert.deepEqual([gravsearchLintSource(source)(view), completeAt(view, 4)], [[], null]);
    holder.search = search;
    assert.equal(completeAt(view, 4).options[0].label, 'CONSTRUCT');
    assert.equal(gravsearchLintSource(source)(view)[0].source, 'syntax');
  });
});
