// Comparing two documents.

import type { NamedNode, Quad, Term } from '@rdfjs/types';
import { call } from '../engine/engine.js';
import { checkOptions } from '../engine/options.js';
import { RecensionError } from '../error.js';
import { type Format, packRdf, type Rdf, type ReadOptions } from '../rdf/input.js';
import { type PackedTerms, quadsOf, unpackTerms } from '../rdf/packed.js';
import { type PackedChanges, type SubjectChanges, unpackChanges } from './changes.js';

/** The key of a diff's data. */
export const DATA: unique symbol = Symbol.for('recension.diff');

/** How to read and compare two documents. */
export interface DiffOptions extends ReadOptions {
  /** With `'value'`, literals that spell the same value, such as `01` and `1`, are the same. `'term'` by default. */
  literals?: 'term' | 'value';
  /** The most steps to spend on pairing blank nodes. See {@link Diff.budgetExhausted}. */
  maxSteps?: number;
}

/** What a change set says besides the changes, and how it is written. */
export interface ChangeSetOptions {
  /** The resource that changed. With it there is one change set; without it, one for each subject. */
  subject?: string | NamedNode;
  /** The name of whoever made the change. */
  creator?: string;
  /** Why it was made. */
  reason?: string;
  /** When it was made. */
  date?: Date | string;
  /** The syntax. Turtle by default. */
  format?: Format;
}

/** Where a SPARQL Update takes effect. */
export interface SparqlUpdateOptions {
  /** The named graph of the store that holds the documents' default graph. */
  graph?: string | NamedNode;
}

/** What `diff_to_js` in src/wasm/diff.rs writes. */
export interface DiffData extends PackedTerms {
  removals: Uint32Array;
  additions: Uint32Array;
  context: Uint32Array;
  prefixes: string[];
  budgetExhausted: boolean;
}

/**
 * Finds the fewest quads to remove from `before`, and to add to it, that make it say what `after` says. Order, layout,
 * prefixes and the labels of blank nodes make no difference.
 *
 * @throws {RecensionError} `syntax`, with the side, line and column.
 */
export function diff(before: Rdf, after: Rdf, options?: DiffOptions): Diff {
  checkOptions('diff', options);
  const older = packRdf(before, options, 'before');
  const newer = packRdf(after, options, 'after');
  return new Diff(call((wasm) => wasm.diff(older, newer, options ?? {}) as DiffData));
}

/** What changed between two documents. It holds on to neither of them, and needs no disposing. */
export class Diff {
  /** The number of removals and additions. */
  readonly size: number;
  /** Whether the documents say the same. */
  readonly isEmpty: boolean;
  /** Whether the pairing of blank nodes ran out of steps. The diff is then still correct, but may be larger than need be. */
  readonly budgetExhausted: boolean;

  readonly #data: DiffData;
  #terms?: Term[];
  #removals?: Quad[];
  #additions?: Quad[];
  #changes?: SubjectChanges[];

  /** Diffs come from {@link diff} and from revisions. */
  constructor(data: DiffData) {
    this.#data = data;
    this.size = (data.removals.length + data.additions.length) / 4;
    this.isEmpty = this.size === 0;
    this.budgetExhausted = data.budgetExhausted;
  }

  /** The quads that only `before` has, sorted by graph, subject, predicate and object. Blank nodes keep its labels. */
  get removals(): Quad[] {
    return (this.#removals ??= this.#quads(this.#data.removals));
  }

  /** The quads that only `after` has, in the same order. A new blank node has a label that `before` does not use. */
  get additions(): Quad[] {
    return (this.#additions ??= this.#quads(this.#data.additions));
  }

  /** The changes grouped by subject, then by predicate, for display. */
  get changes(): SubjectChanges[] {
    return (this.#changes ??= unpackChanges(call((wasm) => wasm.diffChanges(this.#data) as PackedChanges)));
  }

  /** The diff that undoes this one. */
  invert(): Diff {
    return new Diff({ ...this.#data, removals: this.#data.additions, additions: this.#data.removals });
  }

  /** The changes as text for people, with the documents' prefixes. An empty diff is the empty string. */
  toString(): string {
    return call((wasm) => wasm.diffToString(this.#data));
  }

  /** The changes in the Talis ChangeSet vocabulary. */
  toChangeSet(options?: ChangeSetOptions): string {
    const { subject, date } = options ?? {};
    const plain = { ...options, subject: iriText(subject), date: dateText(date) };
    return call((wasm) => wasm.diffToChangeSet(this.#data, plain));
  }

  /** The changes as an RDF Patch of one transaction. Blank nodes go by the labels of `before`. */
  toRdfPatch(): string {
    return call((wasm) => wasm.diffToRdfPatch(this.#data));
  }

  /** A SPARQL Update request that turns a store holding `before` into one holding `after`. */
  toSparqlUpdate(options?: SparqlUpdateOptions): string {
    checkOptions('toSparqlUpdate', options);
    return call((wasm) => wasm.diffToSparqlUpdate(this.#data, { graph: iriText(options?.graph) }));
  }

  /** What `apply` sends to wasm. The key is a registered symbol, so that one entry can apply the other's diffs. */
  get [DATA](): DiffData {
    return this.#data;
  }

  /** What `JSON.stringify` writes. */
  toJSON(): Pick<Diff, 'size' | 'budgetExhausted' | 'removals' | 'additions'> {
    const { size, budgetExhausted, removals, additions } = this;
    return { size, budgetExhausted, removals, additions };
  }

  #quads(indices: Uint32Array): Quad[] {
    return quadsOf((this.#terms ??= unpackTerms(this.#data)), indices);
  }
}

function iriText(iri: string | NamedNode | undefined): unknown {
  return (iri as NamedNode | undefined)?.value ?? iri;
}

function dateText(date: Date | string | undefined): string | undefined {
  if (!(date instanceof Date)) return date;
  if (Number.isNaN(date.getTime())) throw new RecensionError('invalid', 'date is not a valid Date');
  return date.toISOString().replace('.000Z', 'Z');
}
