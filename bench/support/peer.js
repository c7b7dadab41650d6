// @ts-check
// The peer: what a JavaScript programmer would write with a parser and two `Set`s. It pairs no blank nodes.

import { DataFactory, Parser } from 'n3';
import { RdfXmlParser } from 'rdfxml-streaming-parser';

/** @type {(quad: import('n3').Quad) => string} */
const key = ({ subject, predicate, object, graph }) => `${subject.id} ${predicate.id} ${object.id} ${graph.id}`;

/**
 * A key for each quad of `text`.
 * @param {string} text
 * @param {string} [baseIri]
 * @returns {Set<string>}
 */
export function peerRead(text, baseIri) {
  const keys = new Set();
  for (const quad of new Parser({ baseIRI: baseIri }).parse(text)) keys.add(key(quad));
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

/**
 * The same for RDF/XML, with `rdfxml-streaming-parser`.
 * @param {import('./documents.js').Pair} pair
 * @returns {Promise<{ removals: string[], additions: string[] }>}
 */
export async function peerXmlDiff({ before, after, baseIri }) {
  /** @type {(text: string) => Promise<Set<string>>} */
  const read = (text) =>
    new Promise((resolve, reject) => {
      const keys = new Set();
      const parser = new RdfXmlParser({ baseIRI: baseIri, dataFactory: DataFactory });
      parser.on('data', (quad) => keys.add(key(quad)));
      parser.on('error', reject).on('end', () => resolve(keys));
      parser.end(text);
    });
  return peerCompare(await read(before), await read(after));
}
