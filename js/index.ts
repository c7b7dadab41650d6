// The `recension` entry.

export * from './diff.js';
export * from './search/index.js';
export { type Dialect, type EndpointOptions, sparqlEndpoint } from './store/endpoint.js';
export { type LoadOptions, type MemoryStore, memoryStore } from './store/memory.js';
export type { RequestOptions, Solution, Store } from './store/store.js';
export { type Dataset, openDataset } from './revision/dataset.js';
export type { Problem } from './error.js';
export type * from './revision/change-types.js';
export type { Changes } from './revision/changes.js';
export type { Claims } from './revision/claims.js';
export type { Tags } from './revision/tags.js';
export type { Revisions } from './revision/revisions.js';
export { solrIndex, type SolrOptions } from './revision/solr.js';
export type * from './revision/types.js';
