import { EditorState } from '@codemirror/state';
import * as full from 'recension';
import { gravsearchLintSource } from 'recension/codemirror';
import * as small from 'recension/diff';
import * as http from 'recension/http';
import { scenario } from '../scenario.js';

async function main() {
  await Promise.all([full.init(), small.init()]);
  const lint = gravsearchLintSource(await full.gravsearch(full.memoryStore(), { model: 'rdf' }));
  const [{ severity }] = lint({ state: EditorState.create({ doc: 'CONSTRUCT {' }) });
  document.body.textContent = JSON.stringify({ ...(await scenario(full, small, http)), lint: severity });
}

main();
