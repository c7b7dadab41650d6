// @ts-check
// Builds the package into dist/, packs it, and installs the tarball into pkg-tests/.
//
//   --dev      an unoptimised build without type declarations, for quick turns
//   --no-pack  stop at dist/

import { mkdirSync, rmSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { installPacked } from './build/pack.js';
import { setUp } from './build/set-up.js';
import { buildWasm } from './build/wasm.js';
import { root } from './run.js';

const { values: flags } = parseArgs({ options: { dev: { type: 'boolean' }, 'no-pack': { type: 'boolean' } } });
const dev = flags.dev ?? false;

process.chdir(root);
setUp();
// The bundler is imported late, since setUp may only just have installed it.
const { bundle } = await import('./build/bundle.js');
const { writeOpenApi } = await import('./build/openapi.js');

rmSync('dist', { recursive: true, force: true });
mkdirSync('dist');
buildWasm({ dev });
await bundle();
await writeOpenApi();
if (!dev) (await import('./build/types.js')).declareTypes();
if (!flags['no-pack']) installPacked();
