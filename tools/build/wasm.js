// @ts-check
// Compiles the crate into the package's two wasm files, each with its JavaScript bindings.

import { createHash } from 'node:crypto';
import { appendFileSync, copyFileSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { run } from '../run.js';
import { WASM_TARGET } from './set-up.js';

/** @typedef {{ name: string, file: string, features: string[], llvm: string[] }} Variant */

/**
 * The profiles optimise for size, which leaves even accessors as calls. The small file has room for some inlining.
 * Stack frames are kept small, since they then have the same few offsets, which compress well.
 * @type {Record<'diff' | 'full', Variant>}
 */
export const variants = {
  diff: {
    name: 'diff',
    file: 'recension-diff.wasm',
    features: ['--no-default-features', '--features=wasm'],
    llvm: ['-inline-threshold=40', '-inline-max-stacksize=32'],
  },
  full: { name: 'full', file: 'recension.wasm', features: ['--features=wasm'], llvm: ['-inline-max-stacksize=16'] },
};

/** These would trade repeated code for locals, which compress worse. The engine does the same work anyway. */
const LLVM = [
  '-disable-lsr',
  '-disable-licm-promotion',
  '-licm-max-num-uses-traversed=0',
  '-disable-machine-licm',
  '-disable-machine-cse',
];

const WASM_OPT = [
  ...['--flatten', '--rereloop', '-Os', '-Os'],
  // Code compresses best when functions stay whole, and what repeats stays alike.
  '--one-caller-inline-max-function-size=0',
  ...['merge-similar-functions', 'local-cse', 'code-folding', 'merge-locals', 'code-pushing'].map(
    (pass) => `--skip-pass=${pass}`,
  ),
  // The lowest addresses are the far end of the stack.
  '--low-memory-unused',
];

/**
 * @param {{ dev: boolean }} options
 * @returns {void}
 */
export function buildWasm({ dev }) {
  for (const variant of Object.values(variants)) {
    const compiled = compile(variant, dev);
    const folder = `build/${variant.name}`;
    unlessUnchanged(`${folder}/stamp`, [compiled, new URL(import.meta.url), ...bindgenSources()], () => {
      bindgen(dev ? [compiled, folder] : ['--shrink', compiled, folder]);
      makeFactory(folder);
      if (!dev) optimise(`${folder}/bindings_bg.wasm`);
    });
    copyFileSync(`${folder}/bindings_bg.wasm`, `dist/${variant.file}`);
  }
}

/**
 * Gives the path of the compiled file.
 * @param {Variant} variant
 * @param {boolean} dev
 * @returns {string}
 */
function compile({ name, features, llvm }, dev) {
  const profile = dev ? 'dev' : `wasm-${name}`;
  const args = ['--lib', '--crate-type=cdylib', `--target=${WASM_TARGET}`, `--profile=${profile}`, ...features];
  if (!dev) args.push('--', '-Clink-arg=--emit-relocs', ...[...LLVM, ...llvm].map((flag) => `-Cllvm-args=${flag}`));
  run('cargo', ['rustc', ...args], { env: dev ? {} : { CARGO_ENCODED_RUSTFLAGS: releaseFlags().join('\x1f') } });
  return join(process.env.CARGO_TARGET_DIR ?? 'target', WASM_TARGET, dev ? 'debug' : profile, 'recension.wasm');
}

/** @returns {string[]} */
function releaseFlags() {
  // The file may name source files, and should say nothing of the machine that built them.
  run('cargo', ['fetch', '--quiet']);
  const sources = join(process.env.CARGO_HOME ?? join(homedir(), '.cargo'), 'registry', 'src');
  const registries = existsSync(sources) ? readdirSync(sources) : [];
  return [
    '-Ctarget-feature=+simd128',
    ...registries.map((name) => `--remap-path-prefix=${join(sources, name)}=crates`),
  ];
}

/** @returns {string[]} */
function bindgenSources() {
  const names = readdirSync('tools/bindgen/src', { recursive: true, encoding: 'utf8' });
  return names.filter((name) => name.endsWith('.rs')).map((name) => join('tools/bindgen/src', name));
}

/**
 * Runs `work` unless the stamp file shows that it has run on the same inputs.
 * @param {string} stamp
 * @param {(string | URL)[]} inputs
 * @param {() => void} work
 * @returns {void}
 */
function unlessUnchanged(stamp, inputs, work) {
  const digest = inputs.reduce((hash, input) => hash.update(readFileSync(input)), createHash('sha256')).digest('hex');
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === digest) return;
  work();
  writeFileSync(stamp, digest);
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
  run(process.execPath, [
    'node_modules/binaryen/bin/wasm-opt',
    ...WASM_OPT,
    '--strip-debug',
    '--strip-producers',
    file,
    '-o',
    file,
  ]);
  bindgen(['--finish', file]);
}

/**
 * @param {string[]} args
 * @returns {void}
 */
function bindgen(args) {
  // In Cargo.toml, this would name a package that the published crate lacks.
  const optimised = '--config=profile.dev.package.recension-bindgen.opt-level=1';
  run('cargo', ['run', '--quiet', optimised, '--package=recension-bindgen', '--', ...args]);
}
