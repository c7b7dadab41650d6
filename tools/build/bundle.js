// @ts-check
// Bundles each entry of the package once for each kind of runtime, and writes its types.

import { readFileSync, writeFileSync } from 'node:fs';
import { generateDtsBundle } from 'dts-bundle-generator';
import { build } from 'esbuild';
import ts from 'typescript';
import { variants } from './wasm.js';

const entries = [
  { name: 'index', wasm: variants.full },
  { name: 'diff', wasm: variants.diff },
];

/** Entries with no wasm of their own, which import `recension`. Each is a directory of js/, and fits every runtime. */
const addOns = ['codemirror', 'http'];

/** Each has a loader in js/engine/loaders. */
const runtimes = ['node', 'browser'];

/** @returns {Promise<void>} */
export async function bundle() {
  for (const { name, wasm } of entries) {
    for (const runtime of runtimes) {
      await build({
        entryPoints: [`js/${name}.ts`],
        outfile: `dist/${runtime}/${name}.js`,
        bundle: true,
        format: 'esm',
        target: 'es2022',
        external: ['node:*'],
        tsconfigRaw: {},
        alias: { '#bindings': `./build/${wasm.name}/bindings.js`, '#loader': `./js/engine/loaders/${runtime}.ts` },
        define: { WASM_FILE: JSON.stringify(`../${wasm.file}`) },
      });
    }
  }
  for (const name of addOns) {
    await build({
      entryPoints: [`js/${name}/index.ts`],
      outfile: `dist/${name}/index.js`,
      bundle: true,
      format: 'esm',
      target: 'es2022',
      packages: 'external',
      tsconfigRaw: {},
    });
  }
  await build({
    entryPoints: ['js/cli/main.ts'],
    outfile: 'dist/cli.js',
    bundle: true,
    format: 'esm',
    platform: 'node',
    packages: 'external',
    tsconfigRaw: {},
    define: { VERSION: JSON.stringify(JSON.parse(readFileSync('package.json', 'utf8')).version) },
  });
}

/** @returns {void} */
export function declareTypes() {
  const output = { noBanner: true, exportReferencedTypes: false };
  const declarations = generateDtsBundle(
    entries.map(({ name }) => ({ filePath: `js/${name}.ts`, output })),
    { preferredConfigPath: 'tsconfig.json' },
  );
  entries.forEach(({ name }, index) => writeFileSync(`dist/${name}.d.ts`, declarations[index]));
  addOns.forEach(declareAddOn);
}

/**
 * Writes one declaration file for each module. Bundling them would copy the classes of `recension`, and the copies
 * would be different types.
 *
 * @param {string} name
 * @returns {void}
 */
function declareAddOn(name) {
  const { options } = ts.parseJsonConfigFileContent(
    ts.readConfigFile('tsconfig.json', ts.sys.readFile).config,
    ts.sys,
    '.',
  );
  const settings = { ...options, declaration: true, emitDeclarationOnly: true, rootDir: '.', outDir: 'build/types' };
  const program = ts.createProgram([`js/${name}/index.ts`], settings);
  for (const file of program.getSourceFiles().filter(({ fileName }) => fileName.includes(`js/${name}/`))) {
    program.emit(file, (path, text) => ts.sys.writeFile(path.replace(/.*build\/types\/js/, 'dist'), text));
  }
}
