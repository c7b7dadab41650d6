// @ts-check
// The entries of the package. Each also has its place under `exports` and `typesVersions` in package.json.

import { variants } from './wasm.js';

/** The entries that have a wasm file. Each is a module of js/, and is bundled for every runtime. */
export const entries = [
  { name: 'index', specifier: 'recension', wasm: variants.full },
  { name: 'diff', specifier: 'recension/diff', wasm: variants.diff },
];

/** Entries with no wasm of their own, which import `recension`. Each is a directory of js/, and fits every runtime. */
export const addOns = ['codemirror', 'http'];
