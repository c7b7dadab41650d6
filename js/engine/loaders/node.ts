// In Node, Deno and Bun the wasm is read when it is first needed, and `init` is optional.

import { readFileSync } from 'node:fs';
import type { Loader } from '../source.js';

/** The path of the wasm file from this bundle, which the build fills in. */
declare const WASM_FILE: string;

export const loader: Loader = {
  module: () => new WebAssembly.Module(readFileSync(new URL(WASM_FILE, import.meta.url))),
};
