// The `recension/diff` entry: everything that the small wasm file can do.

export { init } from './engine/engine.js';
export { type ErrorCode, type ErrorDetails, type Location, RecensionError } from './error.js';
