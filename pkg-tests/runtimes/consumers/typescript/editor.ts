import { EditorState } from '@codemirror/state';
import { gravsearch, init, memoryStore } from 'recension';
import { gravsearchEditor } from 'recension/codemirror';

await init({ wasm: new URL('recension.wasm', document.baseURI) });
const search = await gravsearch(memoryStore());
export const state = EditorState.create({ extensions: gravsearchEditor(search) });

// @ts-expect-error A store is not a search.
gravsearchEditor(memoryStore());
