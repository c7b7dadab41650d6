// @ts-check
// Bundles each entry of the package once for each kind of runtime, and writes its types.

import { readFileSync, writeFileSync } from 'node:fs';
import { generateDtsBundle } from 'dts-bundle-generator';
import { build } from 'esbuild';
import { variants } from './wasm.js';

const entries = [
  { name: 'index', wasm: variants.full },
  { name: 'diff', wasm: variants.diff },
];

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
}
