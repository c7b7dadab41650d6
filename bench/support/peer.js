// @ts-check
// The peer: what a JavaScript programmer would write with N3.js and two `Set`s. It pairs no blank nodes.

import { Parser } from 'n3';

/**
 * A key for each quad of `text`.
 * @param {string} text
 * @param {string} [baseIri]
 * @returns {Set<string>}
 */
export function peerRead(text, baseIri) {
  const keys = new Set();
  for (const { subject, predicate, object, graph } of new Parser({ baseIRI: baseIri }).parse(text)) {
    keys.add(`${subject.id} ${predicate.id} ${object.id} ${graph.id}`);
  }
  return keys;
}

/**
 * @param {Set<string>} before
 * @param {Set<string>} after
 * @returns {{ removals: string[], additions: string[] }}
 */
export function peerCompare(before, after) {
  /** @type {(ours: Set<string>, theirs: Set<string>) => string[]} */
  const only = (ours, theirs) => [...ours].filter((key) => !theirs.has(key));
  return { removals: only(before, after), additions: only(after, before) };
}

/**
 * @param {import('./documents.js').Pair} pair
 * @returns {{ removals: string[], additions: string[] }}
 */
export function peerDiff({ before, after, baseIri }) {
  return peerCompare(peerRead(before, baseIri), peerRead(after, baseIri));
}
