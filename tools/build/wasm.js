// @ts-check
// Compiles the crate into the package's two wasm files, each with its JavaScript bindings.

import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { appendFileSync, copyFileSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { run, step } from '../run.js';
import { WASM_TARGET } from './set-up.js';

/** @typedef {{ name: string, file: string, features: string[] }} Variant */

/** @type {Record<'diff' | 'full', Variant>} */
export const variants = {
  diff: { name: 'diff', file: 'recension-diff.wasm', features: ['--no-default-features', '--features=wasm'] },
  full: { name: 'full', file: 'recension.wasm', features: ['--features=wasm,rdf-12'] },
};

const GENERATOR = ['--quiet', '--profile=bindgen', '--package=recension-bindgen'];

/**
 * Compiles the generator of the bindings in the background, on a core that the first steps leave idle. Its first use
 * waits for Cargo's lock, and reports any failure.
 * @returns {void}
 */
export function startCompilingGenerator() {
  spawn('cargo', ['build', ...GENERATOR], { stdio: 'ignore' }).on('error', () => {});
}

/**
 * Writes each variant into `build/`, and copies its wasm file to `dist/`.
 * @param {{ quick: boolean }} options
 * @returns {void}
 */
export function buildWasm({ quick }) {
  const profile = quick ? 'wasm-quick' : 'wasm';
  const digest = digestOfSources(profile);
  for (const variant of Object.values(variants)) {
    const folder = `build/${variant.name}`;
    // Cargo gives both variants one file name, so it cannot tell by itself that one is up to date.
    const stamp = `${folder}/stamp`;
    if (!existsSync(stamp) || readFileSync(stamp, 'utf8') !== digest) {
      rmSync(stamp, { force: true });
      step(`Compiling ${variant.file}`);
      const compiled = compile(variant, profile);
      step(`Writing the JavaScript bindings of ${variant.file}`);
      run('cargo', ['run', ...GENERATOR, '--', compiled, folder]);
      makeFactory(folder);
      if (!quick) optimise(`${folder}/bindings_bg.wasm`);
      writeFileSync(stamp, digest);
    }
    copyFileSync(`${folder}/bindings_bg.wasm`, `dist/${variant.file}`);
  }
}

/**
 * A hash of all that the wasm files are made from.
 * @param {string} profile
 * @returns {string}
 */
function digestOfSources(profile) {
  const entries = readdirSync('src', { recursive: true, encoding: 'utf8' }).sort();
  const sources = entries.filter((name) => /\.\w+$/.test(name)).map((name) => join('src', name));
  const hash = createHash('sha256').update(profile + run('rustc', ['--version'], { capture: true }));
  for (const file of [...sources, 'Cargo.toml', 'Cargo.lock', 'tools/bindgen/src/main.rs', 'tools/build/wasm.js']) {
    hash.update(file).update(readFileSync(file));
  }
  return hash.digest('hex');
}

/**
 * Gives the path of the compiled file.
 * @param {Variant} variant
 * @param {string} profile
 * @returns {string}
 */
function compile({ features }, profile) {
  const args = ['--lib', '--crate-type=cdylib', `--target=${WASM_TARGET}`, `--profile=${profile}`, ...features];
  run('cargo', ['rustc', ...args], { env: { CARGO_ENCODED_RUSTFLAGS: rustFlags().join('\x1f') } });
  return join(process.env.CARGO_TARGET_DIR ?? 'target', WASM_TARGET, profile, 'recension.wasm');
}

/** @returns {string[]} */
function rustFlags() {
  // A panic names its source file, and should say nothing of the machine that built it.
  run('cargo', ['fetch', '--quiet']);
  const sources = join(process.env.CARGO_HOME ?? join(homedir(), '.cargo'), 'registry', 'src');
  const registries = existsSync(sources) ? readdirSync(sources) : [];
  return [
    '-Ctarget-feature=+simd128',
    ...registries.map((name) => `--remap-path-prefix=${join(sources, name)}=crates`),
  ];
}

/**
 * wasm-bindgen keeps one instance in variables of its script. Inside a function, the script gives a
 * new set of them on each call, so that an instance that has trapped can be replaced.
 * @param {string} folder
 * @returns {void}
 */
function makeFactory(folder) {
  const script = readFileSync(`${folder}/bindings.js`, 'utf8')
    // The engine does the loading. Unreferenced, wasm-bindgen's own loader drops out of the bundles.
    .replace(/let script_src;[^}]*}/, '')
    .replace(
      'Object.assign(__wbg_init, { initSync }, exports)',
      '{ ...exports, imports: __wbg_get_imports, attach: __wbg_finalize_init }',
    );
  const factory = `export function createBindings(FinalizationRegistry) {\n${script}\nreturn wasm_bindgen;\n}\n`;
  writeFileSync(`${folder}/bindings.js`, factory);
  appendFileSync(
    `${folder}/bindings.d.ts`,
    `export type Bindings = typeof wasm_bindgen & {
       imports(): WebAssembly.Imports;
       attach(instance: WebAssembly.Instance, module: WebAssembly.Module): void;
     };
     export function createBindings(registry: unknown): Bindings;`,
  );
}

/**
 * @param {string} file
 * @returns {void}
 */
function optimise(file) {
  step('Running wasm-opt');
  // Higher levels inline more, which makes the download larger and the benchmarks no faster.
  run(process.execPath, ['node_modules/binaryen/bin/wasm-opt', '-O1', '--strip-debug', file, '-o', file]);
}
