// A diff grouped for display.

import type { BlankNode, DefaultGraph, Literal, NamedNode, Term } from '@rdfjs/types';
import { type PackedTerms, unpackTerms } from '../rdf/packed.js';

/** What changed about one subject in one graph. */
export interface SubjectChanges {
  /** The subject. */
  subject: NamedNode | BlankNode;
  /** The graph. */
  graph: NamedNode | BlankNode | DefaultGraph;
  /** The way to the subject, if it is a blank node that hangs from another subject. */
  path?: BlankNodePath;
  /** The changes, in the order of their predicates. */
  predicates: PredicateChanges[];
}

/** What changed about one predicate of one subject. */
export interface PredicateChanges {
  /** The predicate. */
  predicate: NamedNode;
  /** The objects that it no longer has. */
  removals: (NamedNode | BlankNode | Literal)[];
  /** The objects that it has gained. */
  additions: (NamedNode | BlankNode | Literal)[];
  /** Those of the removals that an addition took the place of, each with that addition. */
  replacements: Replacement[];
}

/** An object that gave way to another. */
export interface Replacement {
  /** The old object. */
  removal: NamedNode | BlankNode | Literal;
  /** The new object. */
  addition: NamedNode | BlankNode | Literal;
}

/** The way from a subject to a blank node. */
export interface BlankNodePath {
  /** Where it starts: an IRI, or a blank node if no IRI leads here. */
  root: NamedNode | BlankNode;
  /** The predicates to follow, each so many `times` in a row, as `rdf:rest` is along a list. */
  steps: { predicate: NamedNode; times: number }[];
  /** Whether the path is so long that steps after the root were left out. */
  isShortened: boolean;
}

/** What `diff_changes` in src/wasm/diff.rs writes. */
export interface PackedChanges extends PackedTerms {
  changes: Uint32Array;
}

export function unpackChanges(packed: PackedChanges): SubjectChanges[] {
  const terms = unpackTerms(packed);
  let at = 0;
  const number = (): number => packed.changes[at++]!;
  const term = <T extends Term>(): T => terms[number()] as T;
  const list = <T>(item: () => T): T[] => {
    const items: T[] = [];
    for (let left = number(); left > 0; left--) items.push(item());
    return items;
  };

  const path = (): BlankNodePath => ({
    root: term(),
    steps: list(() => ({ predicate: term<NamedNode>(), times: number() })),
    isShortened: number() === 1,
  });
  const object = (): NamedNode | BlankNode | Literal => term();
  const predicate = (): PredicateChanges => ({
    predicate: term(),
    removals: list(object),
    additions: list(object),
    replacements: list(() => ({ removal: object(), addition: object() })),
  });
  return list((): SubjectChanges => ({
    subject: term(),
    graph: term(),
    ...list(() => ({ path: path() }))[0],
    predicates: list(predicate),
  }));
}
