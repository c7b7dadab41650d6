// The places that the WebAssembly can come from, and compiling it from each.

import { wrongType } from './arguments.js';

/** A wasm file: its address, a response with it, its bytes, or a compiled `WebAssembly.Module`. */
export type WasmSource = string | URL | Response | ArrayBuffer | ArrayBufferView | object;

/** How one kind of runtime finds the package's own wasm file. Each loader in loaders/ has one of the two. */
export interface Loader {
  /** The module, in runtimes that can load it synchronously. */
  module?: () => WebAssembly.Module;
  /** The address that `init` fetches it from. */
  url?: () => string;
}

/** `value`, if it can be a source or is absent. */
export function expectSource(value: unknown): WasmSource | undefined {
  if (value === undefined || typeof value === 'string' || (typeof value === 'object' && value !== null)) return value;
  throw wrongType('wasm', 'a URL, a Response, bytes or a WebAssembly.Module', value);
}

/** The module that `source` holds or names. */
export async function compile(source: WasmSource): Promise<WebAssembly.Module> {
  const found = typeof source === 'string' || source instanceof URL ? await fetch(source) : source;
  if (found instanceof Response) return compileResponse(found);
  return found instanceof WebAssembly.Module ? found : WebAssembly.compile(found as BufferSource);
}

async function compileResponse(response: Response): Promise<WebAssembly.Module> {
  const type = response.headers.get('content-type');
  // The server of a single-page application answers a request for a missing file with its HTML page and a 200.
  if (!response.ok || type?.startsWith('text/html')) {
    const answer = response.ok ? 'a web page' : response.status;
    throw new Error(`${response.url} answered with ${answer}. Serve the file there, or name it in init({ wasm })`);
  }
  // Streaming needs the right media type, which not every static file server knows.
  return type === 'application/wasm'
    ? WebAssembly.compileStreaming(response)
    : WebAssembly.compile(await response.arrayBuffer());
}
