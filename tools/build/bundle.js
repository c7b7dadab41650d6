// @ts-check
// Bundles each entry of the package once for each kind of runtime.

import { readFileSync } from 'node:fs';
import { build } from 'esbuild';
import { addOns, entries } from './entries.js';

/** @typedef {import('esbuild').BuildOptions} BuildOptions */

/** @type {BuildOptions} */
const ESM = { bundle: true, format: 'esm', target: 'es2022', packages: 'external', tsconfigRaw: {} };

/** For what is downloaded. Names stay, so that a stack trace can be read without the source map. @type {BuildOptions} */
const SMALL_ESM = { ...ESM, minifyWhitespace: true, minifySyntax: true, sourcemap: true };

/** For a `require` that cannot load ES modules, as before Node 20.19 and in Jest. @type {BuildOptions} */
const COMMONJS = { ...ESM, format: 'cjs', platform: 'node', outExtension: { '.js': '.cjs' } };

/** @returns {Promise<void>} */
export async function bundle() {
  await Promise.all([...entries.flatMap(entryBundles), ...addOns.flatMap(addOnBundles), commandLine()].map(build));
}

/**
 * @param {(typeof entries)[number]} entry
 * @returns {BuildOptions[]}
 */
function entryBundles({ name, specifier, wasm }) {
  const wasmFile = `../${wasm.file}`;
  const define = { ENTRY: JSON.stringify(specifier), WASM_FILE: JSON.stringify(wasmFile) };
  /** @type {(runtime: string) => BuildOptions} */
  const withLoader = (runtime) => ({
    entryPoints: [`js/${name}.ts`],
    outdir: `dist/${runtime}`,
    alias: { '#bindings': `./build/${wasm.name}/bindings.js`, '#loader': `./js/engine/loaders/${runtime}.ts` },
    define,
  });
  return [
    { ...SMALL_ESM, ...withLoader('browser') },
    { ...SMALL_ESM, ...withLoader('workerd'), plugins: [importWasmFrom(wasmFile)] },
    { ...ESM, ...withLoader('node') },
    {
      ...COMMONJS,
      ...withLoader('node'),
      define: { ...define, 'import.meta.url': 'moduleUrl' },
      banner: { js: '"use strict";\nconst moduleUrl = require("node:url").pathToFileURL(__filename);' },
    },
  ];
}

/**
 * Leaves the import of the wasm file to the user's bundler.
 * @param {string} path
 * @returns {import('esbuild').Plugin}
 */
function importWasmFrom(path) {
  return { name: 'wasm', setup: ({ onResolve }) => onResolve({ filter: /^#wasm$/ }, () => ({ path, external: true })) };
}

/**
 * @param {string} name
 * @returns {BuildOptions[]}
 */
function addOnBundles(name) {
  return [SMALL_ESM, COMMONJS].map((format) => ({
    ...format,
    entryPoints: [`js/${name}/index.ts`],
    outdir: `dist/${name}`,
  }));
}

/** @returns {BuildOptions} */
function commandLine() {
  return {
    ...ESM,
    entryPoints: ['js/cli/main.ts'],
    outfile: 'dist/cli.js',
    platform: 'node',
    define: { VERSION: JSON.stringify(JSON.parse(readFileSync('package.json', 'utf8')).version) },
  };
}
