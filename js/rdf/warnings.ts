// Warnings about imperfect terms, and the function through which wasm hands them over.

import type * as RDF from '@rdfjs/types';
import { wrongType } from '../engine/arguments.js';
import { callback } from '../engine/engine.js';
import type { TextLocation } from '../error.js';
import { Literal, NamedNode } from './terms.js';

/** A fault in a document that did not stop the call. */
export interface Warning {
  /** What is wrong. Like an error's message, it ends with the side and the place. */
  message: string;
  /** Where in its text the fault is. RDF/JS quads have no places. */
  location?: TextLocation;
  /** Which of several documents it is in, such as `'before'` or `'after'`. */
  side?: string;
}

/** What to do about imperfect terms. */
export interface WarningOptions {
  /**
   * With this, an imperfect IRI, language tag, `rdf:ID` or `rdf:nodeID` is kept as written, and reported here. Without
   * it, such a term is an error. If the function throws, the call stops and throws the same.
   */
  onWarning?: (warning: Warning) => void;
}

/** What `send_warnings` in src/wasm/quads.rs calls. It gives whether to go on. */
export type Warn = (warning: Warning) => boolean;

/** The {@link Warn} for the document on `side`, if there is an `onWarning`. */
export function warner(onWarning: WarningOptions['onWarning'] | null, side?: string): Warn | undefined {
  if (onWarning === undefined || onWarning === null) return undefined;
  if (typeof onWarning !== 'function') throw wrongType('onWarning', 'a function', onWarning);
  return callback((warning: Warning) => onWarning(placed(warning, side)));
}

/** A warning from wasm, with its side, and with the place in its message. */
export function placed({ message, location }: Warning, side?: string): Warning {
  const place = [side, location && `line ${location.line}, column ${location.column}`].filter(Boolean).join(', ');
  return { message: place ? `${message} (${place})` : message, ...(location && { location }), ...(side && { side }) };
}

/**
 * Tells whether an IRI or a language tag is that of a term in `quads` which Recension has handed out. Such a term has
 * been accepted once, and so needs no `onWarning` again. Wasm asks only about imperfect ones, which are rare.
 */
export function ownTerms(quads: Iterable<RDF.BaseQuad>): (spelling: string) => boolean {
  let own: Set<string> | undefined;
  const add = (term: RDF.Term | undefined): void => {
    if (term instanceof NamedNode) own?.add(term.value);
    else if (term instanceof Literal) own?.add(term.language || term.datatype.value);
    else if (term && 'subject' in term) [term.subject, term.predicate, term.object, term.graph].forEach(add);
  };
  return (spelling) => {
    if (!own) {
      own = new Set();
      for (const quad of quads) add(quad);
    }
    return own.has(spelling);
  };
}
