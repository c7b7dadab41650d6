// @ts-check
// What a browser downloads for each entry: its wasm file and its JavaScript as shipped, gzipped at level 9.

import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { against, figure, printTable } from '../support/table.js';

const entries = [
  { name: 'recension/diff', files: ['recension-diff.wasm', 'browser/diff.js'], target: { reach: 300e3, aim: 200e3 } },
  { name: 'recension', files: ['recension.wasm', 'browser/index.js'] },
  {
    name: 'recension with recension/http',
    files: ['recension.wasm', 'browser/index.js', 'http/index.js'],
    target: { reach: 2000e3, aim: 1400e3 },
  },
];

/** @returns {void} */
export function run() {
  const rows = entries.map(({ name, files, target }) => {
    const [wasm, ...scripts] = files.map(gzippedSize);
    const script = scripts.reduce((sum, size) => sum + size);
    const verdicts = target ? against(wasm + script, target, kilobytes) : { Reach: '', Aim: '' };
    const sizes = { Wasm: kilobytes(wasm), JavaScript: kilobytes(script), Total: kilobytes(wasm + script) };
    return { Entry: name, ...sizes, ...verdicts };
  });
  printTable(rows);
}

/** @type {(file: string) => number} */
const gzippedSize = (file) =>
  gzipSync(readFileSync(new URL(`../../dist/${file}`, import.meta.url)), { level: 9 }).length;

/** @type {(bytes: number) => string} */
const kilobytes = (bytes) => `${figure(bytes / 1e3)} KB`;
