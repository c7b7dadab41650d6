// @ts-check
// Builds the package into dist/, packs it, and installs the tarball into pkg-tests/.
//
//   --quick    with little optimisation: it works the same, but is larger and slower
//   --no-pack  stop at dist/

import { mkdirSync, rmSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { installPacked } from './build/pack.js';
import { setUp } from './build/set-up.js';
import { buildWasm, startCompilingGenerator } from './build/wasm.js';
import { root, step } from './run.js';

const { values: flags } = parseArgs({ options: { quick: { type: 'boolean' }, 'no-pack': { type: 'boolean' } } });

process.chdir(root);
startCompilingGenerator();
setUp();
// The bundler is imported late, since setUp may only just have installed it.
const { bundle } = await import('./build/bundle.js');
const { writeOpenApi } = await import('./build/openapi.js');
const { declareTypes } = await import('./build/types.js');

rmSync('dist', { recursive: true, force: true });
mkdirSync('dist');
buildWasm({ quick: flags.quick ?? false });
step('Bundling the JavaScript and its type declarations');
await bundle();
await writeOpenApi();
declareTypes();
if (!flags['no-pack']) {
  step('Packing');
  installPacked();
}
step('Built');
