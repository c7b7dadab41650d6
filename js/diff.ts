// The `recension/diff` entry: everything that the small wasm file can do.

export { init, type InitOptions } from './engine/engine.js';
export type { WasmSource } from './engine/source.js';
export { type ErrorCode, type ErrorDetails, type TextLocation, RecensionError } from './error.js';
export type { LimitOptions, Limits } from './limits.js';
export type { Format, Rdf, RdfSource, ReadOptions } from './rdf/input.js';
export type { Warning, WarningOptions } from './rdf/warnings.js';
export { detectFormat, parse, prefixesOf, serialize, type SerializeOptions } from './rdf/syntax.js';
export type { Quad, Term } from '@rdfjs/types';
export type { TextEdit } from './diff/edits.js';
export { type LiveDiff, liveDiff } from './diff/live.js';
export type { BlankNodePath, PredicateChanges, Replacement, SubjectChanges } from './diff/changes.js';
export { type ChangeSetOptions, type Diff, diff, type DiffOptions, type SparqlUpdateOptions } from './diff/diff.js';
export { apply, type ApplyOptions } from './diff/apply.js';
export { type Conflict, merge, type MergeOptions, type MergeResult } from './diff/merge.js';
export { type MarkdownOptions, type NamingOptions, type Review, review, type ReviewOptions } from './diff/review.js';
export type { ReviewChange, ReviewEntity, ReviewSummary, ReviewWarning } from './diff/review-data.js';
export {
  applyToBytes,
  applyToText,
  type LineConflict,
  mergeText,
  type MergeTextOptions,
  type MergeTextResult,
  type RdfText,
} from './diff/text.js';
