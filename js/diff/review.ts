// Saying what changed in the words of the field.

import type { NamedNode } from '@rdfjs/types';
import { expectList, expectString, wrongType } from '../engine/arguments.js';
import { call } from '../engine/engine.js';
import { checkOptions } from '../engine/options.js';
import { RecensionError } from '../error.js';
import { type PackedRdf, packRdf, type Rdf, type ReadOptions } from '../rdf/input.js';
import { type ReviewEntity, type ReviewSummary, type ReviewWarning, unpackReview } from './review-data.js';

/** How to name things. */
export interface NamingOptions {
  /** The reader's language as a BCP 47 tag, or several with commas between them, the best first. */
  language?: string;
  /**
   * The properties to take labels from, the best first, as IRIs or prefixed names. By default they are `rdfs:label`
   * and its subproperties, `skos:prefLabel`, `dcterms:title`, `schema:name` and `foaf:name`.
   */
  labels?: Iterable<string | NamedNode>;
  /** One or more documents to take labels from, such as the imported ontologies. */
  context?: Rdf | readonly Rdf[];
}

/** How to read two documents, and how to name things in their review. */
export interface ReviewOptions extends ReadOptions, NamingOptions {}

/** How much Markdown to write. */
export interface MarkdownOptions {
  /** The most bytes of UTF-8. A longer review leaves out statements and then entities, and says so. */
  maxBytes?: number;
}

/**
 * Says what changed from `before` to `after`: by entity, with labels, and with no blank nodes.
 *
 * @throws {RecensionError} `syntax`, with the side, line and column.
 */
export function review(before: Rdf, after: Rdf, options?: ReviewOptions): Review {
  checkOptions('review', options);
  const older = packRdf(before, options, 'before');
  const newer = packRdf(after, options, 'after');
  const naming = packNaming(options);
  return new Review(call((wasm) => wasm.review(older, newer, naming)));
}

/** What `options_from_js` and `context_from_js` in src/wasm/review.rs take. */
export function packNaming(options?: ReviewOptions): { language?: string; labels?: string[]; context: PackedRdf[] } {
  const { language, labels, context } = options ?? {};
  if (
    language &&
    !/^\s*[a-z]{1,8}(-[a-z\d]{1,8})*(\s*,\s*[a-z]{1,8}(-[a-z\d]{1,8})*)*\s*$/i.test(expectString(language, 'language'))
  ) {
    throw new RecensionError('invalid', `language must be a BCP 47 tag such as "de-CH", not "${language}"`);
  }
  // A context need not have the syntax of the two documents.
  const read = (doc: Rdf): PackedRdf => packRdf(doc, { ...options, format: undefined }, 'context');
  return {
    language,
    labels: labels && expectList(labels, 'labels').map(labelProperty),
    context: documentsOf(context).map(read),
  };
}

function labelProperty(given: string | NamedNode): string {
  const property = expectString((given as NamedNode | null)?.value ?? given, 'a label property');
  if (property.includes(':') && !/[\s<>]/.test(property)) return property;
  throw new RecensionError('invalid', `a label property must be an IRI or a prefixed name, not "${property}"`);
}

/** An array is one document if its items are quads. */
function documentsOf(context: NamingOptions['context'] | null): readonly Rdf[] {
  if (context === undefined || context === null) return [];
  const isSeveral =
    Array.isArray(context) && !(context as unknown[]).some((it) => Object(it) === it && 'subject' in (it as object));
  return isSeveral ? (context as Rdf[]) : [context as Rdf];
}

/** What changed, for people. It is plain data, and needs no disposing. */
export class Review {
  /** How many entities had each action. */
  readonly summary: ReviewSummary;
  /** The entities that differ, in the order in which they are printed. */
  readonly entities: ReviewEntity[];
  /** What the change may have broken. */
  readonly warnings: ReviewWarning[];

  readonly #packed: string;

  /** Reviews come from {@link review} and from a dataset's changes. */
  constructor(packed: string) {
    this.#packed = packed;
    const { summary, entities, warnings } = unpackReview(packed);
    this.summary = summary;
    this.entities = entities;
    this.warnings = warnings;
  }

  /** The review as text, with changed words as `[-old-]` and `{+new+}`. */
  toString(): string {
    return this.#print('text');
  }

  /** The review as Markdown, for a pull request or release notes. */
  toMarkdown(options?: MarkdownOptions): string {
    checkOptions('toMarkdown', options);
    const maxBytes = options?.maxBytes ?? Infinity;
    if (typeof maxBytes !== 'number') throw wrongType('maxBytes', 'a number', maxBytes);
    if (!(maxBytes >= 1000)) throw new RecensionError('invalid', `maxBytes must be at least 1000, not ${maxBytes}`);
    return this.#print('markdown', maxBytes);
  }

  /** The review as one HTML page, with no script and nothing to fetch. */
  toHtml(): string {
    return this.#print('html');
  }

  #print(form: string, maxBytes = Infinity): string {
    return call((wasm) => wasm.printReview(this.#packed, form, maxBytes));
  }
}
