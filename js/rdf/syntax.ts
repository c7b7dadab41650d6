// Reading and writing documents.

import type { NamedNode, Quad } from '@rdfjs/types';
import { expectString } from '../engine/arguments.js';
import { call } from '../engine/engine.js';
import { checkOptions } from '../engine/options.js';
import type { LimitOptions } from '../limits.js';
import { type Format, packRdf, type Rdf, type RdfSource, type ReadOptions } from './input.js';
import { type PackedQuads, unpackQuads } from './packed.js';
import { unpackPrefixes } from './prefixes.js';
import type { WarningOptions } from './warnings.js';

/** How to write a document. */
export interface SerializeOptions extends LimitOptions, WarningOptions {
  /** The syntax to write. Turtle by default. */
  format?: Format;
  /** Namespaces by their prefixes. They are added to those that the document declares. */
  prefixes?: Record<string, string | NamedNode>;
}

/**
 * Reads a document into RDF/JS quads, each once, in the order written. Blank nodes keep their labels, and those
 * without one get the same label each time the same text is read.
 *
 * @throws {RecensionError} `syntax`, with the line and column.
 */
export function parse(doc: Rdf, options?: ReadOptions): Quad[] {
  checkOptions('parse', options);
  const input = packRdf(doc, options);
  return unpackQuads(call((wasm) => wasm.parse(input) as PackedQuads));
}

/**
 * The namespaces that a document declares, by their prefixes, as {@link serialize} takes them.
 *
 * @throws {RecensionError} `syntax`, as {@link parse} does.
 */
export function prefixesOf(doc: Rdf, options?: ReadOptions): Record<string, string> {
  checkOptions('parse', options);
  const input = packRdf(doc, options);
  return unpackPrefixes(call((wasm) => wasm.prefixesOf(input) as string[]));
}

/**
 * Writes a document. Turtle and TriG are laid out for people to edit, with blank nodes and lists in place.
 *
 * @throws {RecensionError} `invalid`, if the format cannot hold the document, as Turtle cannot a named graph.
 */
export function serialize(doc: Rdf, options?: SerializeOptions): string {
  checkOptions('serialize', options);
  const input = packRdf(doc, { limits: options?.limits, onWarning: options?.onWarning });
  const prefixes = Object.entries(options?.prefixes ?? {}).flatMap(([name, namespace]) => [
    name,
    expectString((namespace as NamedNode | null)?.value ?? namespace, `the namespace of "${name}"`),
  ]);
  return call((wasm) => wasm.serialize(input, options ?? {}, prefixes));
}

/**
 * The syntax of a document. Within the Turtle family it is the narrowest that reads the whole text, and `turtle` if
 * none does or the text has no statements.
 */
export function detectFormat(doc: string | Uint8Array | RdfSource): Format {
  const input = packRdf(doc);
  return call((wasm) => wasm.detectFormat(input) as Format);
}
