// @ts-check
// The size of the WebAssembly's memory over many calls, which would grow with any leak.

import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { count, megabytes, printTable } from '../support/table.js';

const REPEAT = fileURLToPath(new URL('../support/repeat.js', import.meta.url));

/** @type {(settings: import('../run.js').Settings) => void} */
export function run({ scale }) {
  const calls = Math.ceil(10_000 * scale);
  /** @type {{ name: string, early: number, late: number }[]} */
  const sizes = JSON.parse(execFileSync(process.execPath, [REPEAT, String(calls)], { encoding: 'utf8' }));
  printTable(
    sizes.map(({ name, early, late }) => ({
      Call: name,
      'Wasm memory, warmed up': megabytes(early),
      [`After ${count(calls)} more`]: megabytes(late),
      Growth: `${count(late - early)} bytes`,
    })),
  );
}
