// Merging two versions of a document.

import type { Quad } from '@rdfjs/types';
import { call } from '../engine/engine.js';
import { checkOptions } from '../engine/options.js';
import { packRdf, type Rdf, type ReadOptions } from '../rdf/input.js';
import { type PackedQuads, quadsOf, unpackTerms } from '../rdf/packed.js';
import { unpackPrefixes } from '../rdf/prefixes.js';

/** How to read and merge three documents. */
export interface MergeOptions extends ReadOptions {
  /** Whose version goes into `quads` where there is a conflict. `'ours'` by default. */
  prefer?: 'ours' | 'theirs';
  /** With `'value'`, spelling a literal's value in another way is no change. `'term'` by default. */
  literals?: 'term' | 'value';
  /** The most steps to spend on each pairing of blank nodes. */
  maxSteps?: number;
}

/** The outcome of {@link merge}. */
export interface MergeResult {
  /** The merged document. Where there is a conflict, it has the preferred side's version. */
  quads: Quad[];
  /** The changes that could not both be made. */
  conflicts: Conflict[];
  /** The prefixes of all three documents, for `serialize`. */
  prefixes: Record<string, string>;
  /** Whether the pairing of blank nodes ran out of steps. There may then be needless conflicts and repeated nodes. */
  budgetExhausted: boolean;
}

/** A part of the document that the two sides changed in ways that do not go together. */
export interface Conflict {
  /**
   * - `'value'`: both replaced one value, one replaced it and the other removed it, or each added one and the
   *   vocabulary does not allow both.
   * - `'removed'`: one removed a subject, a blank node or a triple, and the other added to it, linked to it or
   *   annotated it.
   * - `'list'`: both rearranged a list, and no list has both arrangements.
   */
  kind: 'value' | 'removed' | 'list';
  /** The subject of the statement at which they clash. */
  subject: Quad['subject'];
  /** Its predicate. */
  predicate: Quad['predicate'];
  /** Its graph. */
  graph: Quad['graph'];
  /** The part as the base has it. */
  base: Quad[];
  /** The part as we have it. */
  ours: Quad[];
  /** The part as they have it. */
  theirs: Quad[];
  /** What happened, on one line. */
  message: string;
  /** The message and the three versions, for people. */
  text: string;
}

/** What `conflicts_to_js` in src/wasm/merge.rs writes. */
export type PackedConflict = Pick<Conflict, 'kind' | 'message' | 'text'> &
  Record<'at' | 'base' | 'ours' | 'theirs', Uint32Array>;

/** What `merge` there writes. */
interface PackedMerge extends PackedQuads {
  conflicts: PackedConflict[];
  prefixes: string[];
  budgetExhausted: boolean;
}

/**
 * Makes both the changes from `base` to `ours` and those from `base` to `theirs`. Every change is either in `quads` or
 * in one of the `conflicts`.
 *
 * @throws {RecensionError} `syntax`, with the side, line and column.
 */
export function merge(base: Rdf, ours: Rdf, theirs: Rdf, options?: MergeOptions): MergeResult {
  checkOptions('merge', options);
  const inputs = [packRdf(base, options, 'base'), packRdf(ours, options, 'ours'), packRdf(theirs, options, 'theirs')];
  const packed = call((wasm) => wasm.merge(inputs[0], inputs[1], inputs[2], options ?? {}) as PackedMerge);
  const terms = unpackTerms(packed);
  const conflicts = packed.conflicts.map((conflict) => unpackConflict(terms, conflict));
  const prefixes = unpackPrefixes(packed.prefixes);
  return { quads: quadsOf(terms, packed.quads), conflicts, prefixes, budgetExhausted: packed.budgetExhausted };
}

export function unpackConflict(terms: ReturnType<typeof unpackTerms>, packed: PackedConflict): Conflict {
  const { at, base, ours, theirs, ...words } = packed;
  const quads = (indices: Uint32Array): Quad[] => quadsOf(terms, indices);
  const { subject, predicate, graph } = quads(at)[0]!;
  return { ...words, subject, predicate, graph, base: quads(base), ours: quads(ours), theirs: quads(theirs) };
}
