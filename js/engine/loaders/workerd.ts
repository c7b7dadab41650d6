// A Cloudflare Worker may not compile bytes. Wrangler uploads an imported wasm file, and the import is the module.

import module from '#wasm';
import type { Loader } from '../source.js';

export const loader: Loader = { module: () => module };
