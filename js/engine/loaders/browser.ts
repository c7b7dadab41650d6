// In a browser the wasm is fetched, so it is there only after `init`.

/** The path of the wasm file from this bundle, which the build fills in. Bundlers then see an asset. */
declare const WASM_FILE: string;

export async function load(): Promise<WebAssembly.Module> {
  const response = await fetch(new URL(WASM_FILE, import.meta.url));
  if (!response.ok) throw new Error(`${response.url} answered ${response.status}`);
  // Streaming needs the right media type, which not every static file server knows.
  return response.headers.get('content-type') === 'application/wasm'
    ? WebAssembly.compileStreaming(response)
    : WebAssembly.compile(await response.arrayBuffer());
}

export function loadNow(): WebAssembly.Module | undefined {
  return undefined;
}
