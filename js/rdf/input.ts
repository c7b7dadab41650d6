// The ways in which a document can be given, and the one form in which wasm takes it.

import type { Quad } from '@rdfjs/types';
import { wrongType } from '../engine/arguments.js';
import { checkSize, limitOf, type LimitOptions } from '../limits.js';
import { type PackedQuads, packQuads } from './packed.js';
import { ownTerms, type Warn, warner, type WarningOptions } from './warnings.js';

/** An RDF syntax. `rdfxml` and `jsonld` are in `recension`, but not in `recension/diff`. */
export type Format = 'turtle' | 'ntriples' | 'trig' | 'nquads' | 'rdfxml' | 'jsonld';

/** How to read a document that is given as text or bytes. */
export interface ReadOptions extends LimitOptions, WarningOptions {
  /** The syntax. It is detected when not given. */
  format?: Format;
  /** What relative IRIs are resolved against. With no base, they are kept as written. */
  baseIri?: string;
  /** The remote contexts that JSON-LD may refer to, by their URLs, as objects or JSON. None is ever fetched. */
  contexts?: Record<string, object | string>;
}

/** Text or bytes with options of their own, which take the place of the call's. */
export interface RdfSource extends ReadOptions {
  /** The text, or its bytes in UTF-8, UTF-16 or the encoding that XML declares. */
  data: string | Uint8Array;
}

/** A document: text, bytes, or the quads of any RDF/JS library. */
export type Rdf = string | Uint8Array | Iterable<Quad> | RdfSource;

/** What `read_rdf` in src/wasm/quads.rs takes. */
export type PackedRdf = (PackedSource | PackedQuads) & { warn?: Warn; isOwn?: (spelling: string) => boolean };

/** Text or bytes. Its contexts are one array: a URL, its JSON, the next URL, and so on. */
export type PackedSource = Omit<RdfSource, 'contexts' | 'limits' | 'onWarning'> & { contexts?: string[] };

/** The sides of the documents that messages call something else. A call's only document has none. */
const SIDES: Record<string, string | undefined> = {
  'the document': undefined,
  'the text': undefined,
  'the patch': 'patch',
  'an ontology': 'ontologies',
  baseline: 'before',
};

/** Prepares `doc` for wasm. `name` is what messages call it, and the `side` of its warnings. */
export function packRdf(doc: Rdf, options?: ReadOptions, name = 'the document'): PackedRdf {
  const packed = packContent(doc, options, name);
  const onWarning = (doc as Partial<RdfSource>).onWarning ?? options?.onWarning;
  return { ...packed, warn: warner(onWarning, name in SIDES ? SIDES[name] : name) };
}

function packContent(doc: Rdf, options: ReadOptions | undefined, name: string): PackedRdf {
  if (isData(doc)) return packSource({ data: doc }, options, name);
  if (typeof doc === 'object' && doc !== null) {
    if (Symbol.iterator in doc)
      return { ...packQuads(doc, name, limitOf(options?.limits, 'documentBytes')), isOwn: ownTerms(doc) };
    if (isData(doc.data)) return packSource(doc, options, name);
  }
  throw wrongType(name, 'a string, a Uint8Array, RDF/JS quads or { data, format?, baseIri? }', doc);
}

function packSource(source: RdfSource, options: ReadOptions | undefined, name: string): PackedSource {
  const { data, format, baseIri, contexts, limits } = source;
  checkSize(name, data.length, limitOf(limits ?? options?.limits, 'documentBytes'));
  return {
    data,
    format: format ?? options?.format,
    baseIri: baseIri ?? options?.baseIri,
    contexts: packContexts(contexts ?? options?.contexts),
  };
}

function packContexts(contexts: ReadOptions['contexts']): string[] | undefined {
  if (contexts === undefined || contexts === null) return undefined;
  if (typeof contexts !== 'object' || Symbol.iterator in contexts) {
    throw wrongType('contexts', 'an object with a context for each URL', contexts);
  }
  return Object.entries(contexts).flatMap(([url, context]) => {
    if (typeof context === 'string') return [url, context];
    if (typeof context === 'object') return [url, JSON.stringify(context)];
    throw wrongType(`the context for <${url}>`, 'an object or JSON', context);
  });
}

/** Unlike `instanceof`, this knows the arrays of other realms, such as a test runner's. */
function isData(value: unknown): value is string | Uint8Array {
  return (
    typeof value === 'string' ||
    (ArrayBuffer.isView(value) && (value as Uint8Array)[Symbol.toStringTag] === 'Uint8Array')
  );
}
