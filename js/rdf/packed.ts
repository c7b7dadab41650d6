// RDF/JS terms to and from the form in which they cross into wasm, which src/wasm/packed.rs describes.

import type * as RDF from '@rdfjs/types';
import { expectString, wrongType } from '../engine/arguments.js';
import { RecensionError } from '../error.js';
import { checkSize } from '../limits.js';
import { BlankNode, defaultGraph, dirLangString, langString, Literal, NamedNode, Quad, xsdString } from './terms.js';
import { isWellFormed } from './unicode.js';

/** A table of terms. */
export interface PackedTerms {
  text: string;
  terms: Uint32Array;
}

/** A table of terms, and four indices into it for each quad. */
export interface PackedQuads extends PackedTerms {
  quads: Uint32Array;
}

const IRI = 0;
const BLANK = 1;
const TYPED = 2;
const TAGGED = 3;
const DIRECTED = { ltr: 4, rtl: 5 };
const TRIPLE = 6;
const KIND_BITS = 3;
/** As in src/rdf/triple_term.rs. It also ends the walk through a quad that contains itself. */
const MAX_TRIPLE_DEPTH = 64;
/** What each of the four places of a quad counts towards the size of a document, besides new text. */
const PLACE_BYTES = 8;

/** The terms of a table, by their indices. */
export function unpackTerms({ text, terms: entries }: PackedTerms): RDF.Term[] {
  const terms: RDF.Term[] = [defaultGraph];
  let offset = 0;
  const take = (length: number): string => text.slice(offset, (offset += length));
  for (let at = 0; at < entries.length; at += 3) {
    const kind = entries[at]!;
    const detail = entries[at + 2]!;
    if (kind % (1 << KIND_BITS) === TRIPLE) {
      terms.push(...quadsOf(terms, [kind >>> KIND_BITS, entries[at + 1]!, detail, 0]));
      continue;
    }
    const value = take(entries[at + 1]!);
    if (kind === IRI) terms.push(new NamedNode(value));
    else if (kind === BLANK) terms.push(new BlankNode(value));
    else if (kind === TAGGED) terms.push(new Literal(value, take(detail), langString));
    else if (kind === TYPED) terms.push(new Literal(value, '', terms[detail] as RDF.NamedNode));
    else terms.push(new Literal(value, take(detail), dirLangString, kind === DIRECTED.ltr ? 'ltr' : 'rtl'));
  }
  return terms;
}

/** The quads that `indices` make of `terms`. */
export function quadsOf(terms: RDF.Term[], indices: ArrayLike<number>): RDF.Quad[] {
  const quads: RDF.Quad[] = [];
  for (let at = 0; at < indices.length; at += 4) {
    const subject = terms[indices[at]!] as RDF.Quad_Subject;
    const predicate = terms[indices[at + 1]!] as RDF.Quad_Predicate;
    const object = terms[indices[at + 2]!] as RDF.Quad_Object;
    quads.push(new Quad(subject, predicate, object, terms[indices[at + 3]!] as RDF.Quad_Graph));
  }
  return quads;
}

/** The quads that wasm has packed. */
export function unpackQuads(packed: PackedQuads): RDF.Quad[] {
  return quadsOf(unpackTerms(packed), packed.quads);
}

/** Packs the quads of any RDF/JS library. `name` is what messages call them. */
export function packQuads(quads: Iterable<RDF.BaseQuad>, name: string, maxBytes: number): PackedQuads {
  const table = new TermTable(name);
  const indices: number[] = [];
  for (const quad of quads) {
    if (!quad?.subject) throw wrongType(`each item of ${name}`, 'an RDF/JS quad', quad);
    const { subject, predicate, object, graph = defaultGraph } = quad;
    indices.push(table.add(subject), table.add(predicate), table.add(object), table.add(graph));
    checkSize(name, table.size + indices.length * PLACE_BYTES, maxBytes);
  }
  return { ...table.pack(), quads: Uint32Array.from(indices) };
}

class TermTable {
  readonly #name: string;
  readonly #iris = new Map<string, number>();
  readonly #entries: number[] = [];
  #text = '';
  #tripleTerms = 0;

  constructor(name: string) {
    this.#name = name;
  }

  get size(): number {
    return this.#text.length + this.#tripleTerms * 3 * PLACE_BYTES;
  }

  /** The index of `term`. Only IRIs repeat enough to be worth looking up. */
  add(term: RDF.Term, depth = 0): number {
    switch (term?.termType) {
      case 'DefaultGraph':
        return 0;
      case 'NamedNode':
        return this.#iri(term.value);
      case 'BlankNode':
        return this.#entry(BLANK, this.#write(term.value), 0);
      case 'Literal':
        return this.#literal(term);
      case 'Quad':
        return this.#triple(term, depth + 1);
      case 'Variable':
        throw new RecensionError('invalid', `${this.#name} has the variable ?${term.value}, which is not data`);
      default:
        throw wrongType(`each term in ${this.#name}`, 'an RDF/JS term', term);
    }
  }

  pack(): PackedTerms {
    return { text: this.#text, terms: Uint32Array.from(this.#entries) };
  }

  #iri(iri: string): number {
    let index = this.#iris.get(iri);
    if (index === undefined) this.#iris.set(iri, (index = this.#entry(IRI, this.#write(iri), 0)));
    return index;
  }

  #literal({ value, language, direction, datatype }: RDF.Literal): number {
    if (direction && !(language && Object.hasOwn(DIRECTED, direction))) {
      const why = language ? "which is neither 'ltr' nor 'rtl'" : 'but no language';
      throw new RecensionError(
        'invalid',
        `a literal in ${this.#name} has the direction ${JSON.stringify(direction)}, ${why}`,
      );
    }
    if (language)
      return this.#entry(direction ? DIRECTED[direction] : TAGGED, this.#write(value), this.#write(language));
    const type = this.#iri((datatype ?? xsdString).value);
    return this.#entry(TYPED, this.#write(value), type);
  }

  #triple({ subject, predicate, object, graph = defaultGraph }: RDF.BaseQuad, depth: number): number {
    if (depth > MAX_TRIPLE_DEPTH) {
      throw new RecensionError('limit', `triple terms in ${this.#name} are nested more than ${MAX_TRIPLE_DEPTH} deep`);
    }
    if (graph?.termType !== 'DefaultGraph') {
      throw new RecensionError('invalid', `a triple term in ${this.#name} has a graph; give it the default graph`);
    }
    // Triple terms in any other place could double the work at each level, so they are refused before they are walked.
    if (subject?.termType === 'Quad' || predicate?.termType === 'Quad') {
      throw new RecensionError('invalid', `a triple term in ${this.#name} has another that is not its object`);
    }
    this.#tripleTerms++;
    return this.#entry(this.add(subject) * (1 << KIND_BITS) + TRIPLE, this.add(predicate), this.add(object, depth));
  }

  #entry(kind: number, length: number, detail: number): number {
    return this.#entries.push(kind, length, detail) / 3;
  }

  /** Adds to the text, and gives the length added. */
  #write(value: string): number {
    if (!isWellFormed(expectString(value, "a term's value"))) {
      throw new RecensionError('invalid', `${JSON.stringify(value)} in ${this.#name} has half of a surrogate pair`);
    }
    this.#text += value;
    return value.length;
  }
}
