// @ts-check
// The peak memory of one diff in a new process, beyond the two strings. Starting the WebAssembly is counted.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { catalogue, nTriples, turtle } from '../support/documents.js';
import { against, count, megabytes, printTable } from '../support/table.js';

const PEAK = fileURLToPath(new URL('../support/peak.js', import.meta.url));

/** @type {(settings: import('../run.js').Settings) => void} */
export function run({ scale }) {
  const triples = Math.round(100_000 * scale);
  const rows = Object.entries({ Turtle: turtle, 'N-Triples': nTriples }).map(([syntax, write]) => {
    const [ours, peer] = peaks(catalogue(triples, { write }));
    assert.equal(ours.size, peer.size);
    return {
      Work: `Two documents of ${count(triples)} triples, ${syntax}`,
      Recension: megabytes(ours.bytes),
      'N3.js': megabytes(peer.bytes),
      ...against(ours.bytes, { reach: 64e6 * scale, aim: 32e6 * scale }, megabytes),
    };
  });
  printTable(rows);
}

/** @type {(pair: import('../support/documents.js').Pair) => { bytes: number, size: number }[]} */
function peaks({ before, after }) {
  const folder = mkdtempSync(join(tmpdir(), 'recension-bench-'));
  try {
    const files = [join(folder, 'before'), join(folder, 'after')];
    [before, after].forEach((text, side) => writeFileSync(files[side], text));
    return ['recension', 'peer'].map((contender) =>
      JSON.parse(execFileSync(process.execPath, ['--expose-gc', PEAK, contender, ...files], { encoding: 'utf8' })),
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}
