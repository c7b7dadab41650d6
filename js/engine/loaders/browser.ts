// In a browser the wasm is fetched, so it is there only after `init`.

import type { Loader } from '../source.js';

/** The path of the wasm file from this bundle, which the build fills in. Bundlers then see an asset. */
declare const WASM_FILE: string;

export const loader: Loader = {
  // Before version 8, Vite's dev server moves this script to its cache, and leaves the wasm file behind.
  url: () => new URL(WASM_FILE, import.meta.url).href.replace('/node_modules/.vite/', '/node_modules/recension/dist/'),
};
