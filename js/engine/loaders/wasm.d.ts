// The build turns an import of `#wasm` into one of the entry's wasm file.

declare module '#wasm' {
  const module: WebAssembly.Module;
  export default module;
}
