// Imports point one way. Each list names the parts of a folder from the top down: a part may import only from later
// rows. docs/architecture.md says what the parts are.

import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join, posix, sep } from 'node:path';
import { describe, it } from 'node:test';
import { circles } from './layers/circles.js';
import { rustFileImports } from './layers/rust-imports.js';
import { root } from './run.js';

const CRATE = ['lib', 'wasm', 'gravsearch revision', 'store review', 'sparql diff', 'rdf', 'disjoint error'];

const GRAVSEARCH = [
  'mod',
  'search language',
  'catalogue complete',
  'response',
  'main_query analysis',
  'syntax',
  'dialect rows',
  'optimise',
  'model',
  'prequery',
  'query options ontology definitions directory',
  'schema text date permissions nearest',
  'value_type diagnostic',
  'vocab',
];

const REVISION = ['mod', 'dataset', 'index options', 'write', 'intent', 'plan', 'read', 'storage', 'model'];

const REVIEW = ['mod', 'print', 'describe', 'find', 'model', 'result', 'text vocabulary'];

const JS = [
  'cli',
  'http codemirror',
  'index',
  'search revision',
  'diff store',
  'rdf',
  'limits stream',
  'engine',
  'error',
];

/** The text of each file below `folder`, by its path from there. */
function sources(folder, extension) {
  const files = readdirSync(join(root, folder), { recursive: true }).filter((file) => file.endsWith(extension));
  return new Map(files.map((file) => [file.replaceAll(sep, '/'), readFileSync(join(root, folder, file), 'utf8')]));
}

const partOf = (path) => path.split(/[/.]/)[0];

/** The modules directly below `parent` that a Rust file names. `file` is its path from the folder of `parent`. */
function rustImports(parent, file, text) {
  const depth = file.replace(/\/mod\.rs$/, '').split('/').length;
  const code = text.replace(/\/\/.*/g, '').replace(/#\[cfg\(test\)\]\s*mod tests \{[^]*/, '');
  const paths = new RegExp(`(?<!\\w|::)(?:${parent}::|(?:super::){${depth}})(\\{[^;]*|\\w+)`, 'g');
  return [...code.matchAll(paths)].flatMap(([, names]) => names.match(/(?<!\w|::)[a-z_]+\b/g) ?? []);
}

/** The files of js/ that a TypeScript file imports. */
function jsImports(file, text) {
  return [...text.matchAll(/ from '([^']+)'/g)].flatMap(([, name]) => {
    if (name.startsWith('.')) return posix.join(posix.dirname(file), name).replace(/\.js$/, '.ts');
    return /^recension(\/|$)/.test(name) ? posix.join(name.slice('recension/'.length), 'index.ts') : [];
  });
}

function assertLayered(rows, files, importsOf) {
  const rowOf = (part) => rows.findIndex((row) => row.split(' ').includes(part));
  const parts = new Set([...files.keys()].map(partOf));
  assert.deepEqual(parts, new Set(rows.join(' ').split(' ')), 'each part has a row');
  const edges = [...files].flatMap(([file, text]) => importsOf(file, text).map((name) => [file, partOf(name)]));
  const crossing = edges.filter(([file, part]) => parts.has(part) && part !== partOf(file));
  assert.ok(crossing.length > parts.size, 'the imports were found');
  const upwards = crossing.filter(([file, part]) => rowOf(part) <= rowOf(partOf(file)));
  assert.deepEqual(upwards, []);
}

describe('imports point one way', () => {
  it('in the crate', () => {
    assertLayered(CRATE, sources('src', '.rs'), (file, text) => rustImports('crate', file, text));
  });

  it('in gravsearch', () => {
    const importsOf = (file, text) => (file === 'mod.rs' ? [] : rustImports('crate::gravsearch', file, text));
    assertLayered(GRAVSEARCH, sources('src/gravsearch', '.rs'), importsOf);
  });

  it('in revision', () => {
    const importsOf = (file, text) => (file === 'mod.rs' ? [] : rustImports('crate::revision', file, text));
    assertLayered(REVISION, sources('src/revision', '.rs'), importsOf);
  });

  it('in review', () => {
    const importsOf = (file, text) => (file === 'mod.rs' ? [] : rustImports('crate::review', file, text));
    assertLayered(REVIEW, sources('src/review', '.rs'), importsOf);
  });

  it('between the folders of js/', () => {
    assertLayered(JS, sources('js', '.ts'), jsImports);
  });
});

describe('no files import each other in a circle', () => {
  it('in the crate', () => {
    assert.deepEqual(circles(rustFileImports(sources('src', '.rs'))), []);
  });

  it('in js/', () => {
    const imports = [...sources('js', '.ts')].map(([file, text]) => [file, jsImports(file, text)]);
    assert.deepEqual(circles(new Map(imports)), []);
  });

  it('not even through a re-export, a nested list or a path in an expression', () => {
    const files = {
      'lib.rs': 'mod a; mod b;',
      'a/mod.rs': 'mod one; mod two; pub use one::One; pub use two::Two;',
      'a/one.rs': 'use std::fmt; use crate::{a::Two, b::{self, B}};',
      'a/two.rs': 'pub struct Two;',
      'b.rs': 'fn f() { super::a::One::new() }',
    };
    assert.deepEqual(circles(rustFileImports(new Map(Object.entries(files)))), [['a/one.rs', 'b.rs']]);
  });
});

it('only src/wasm knows JavaScript', () => {
  const knowing = [...sources('src', '.rs')].filter(([, text]) => /wasm_bindgen|js_sys/.test(text));
  assert.deepEqual(new Set(knowing.map(([file]) => partOf(file))), new Set(['wasm']));
});

it('the model and the planning of revisions do no I/O', () => {
  const files = ['model', 'plan'].flatMap((folder) => [...sources(`src/revision/${folder}`, '.rs')]);
  const waiting = files.filter(([, text]) => /\basync\b|\bConnection\b/.test(text)).map(([file]) => file);
  assert.deepEqual(waiting, []);
});

it('each module opens by saying what it is for', () => {
  const files = [...sources('src', '.rs'), ...sources('js', '.ts')];
  const silent = files.filter(([, text]) => !/^(#!.*\n)?\/\/!? \S/.test(text)).map(([file]) => file);
  assert.deepEqual(silent, []);
});
