// Where there is a file system, the wasm is read when it is first needed, and `init` is optional.

import { readFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';

/** The path of the wasm file from this bundle, which the build fills in. */
declare const WASM_FILE: string;

export async function load(): Promise<WebAssembly.Module> {
  return WebAssembly.compile(await readFile(new URL(WASM_FILE, import.meta.url)));
}

export function loadNow(): WebAssembly.Module | undefined {
  return new WebAssembly.Module(readFileSync(new URL(WASM_FILE, import.meta.url)));
}
