// The `recension` entry.

export * from './diff.js';
export * from './search/index.js';
export { type Dialect, type EndpointOptions, sparqlEndpoint } from './store/endpoint.js';
export { type LoadOptions, type MemoryStore, memoryStore } from './store/memory.js';
export type { RequestOptions, Solution, Store } from './store/store.js';
