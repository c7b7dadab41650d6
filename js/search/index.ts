// What the package exports for search.

export type { Completion, CompletionKind } from './completion.js';
export type * from './inspection.js';
export type * from './options.js';
export type * from './results.js';
export type { PrequeryCell, PrequeryRow } from './rows.js';
export { type CompiledQuery, type Search, gravsearch } from './search.js';
