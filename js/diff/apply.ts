// Applying a diff or a patch to a document.

import type { Quad } from '@rdfjs/types';
import { call } from '../engine/engine.js';
import { checkOptions } from '../engine/options.js';
import { packRdf, type Rdf, type ReadOptions } from '../rdf/input.js';
import { type PackedQuads, unpackQuads } from '../rdf/packed.js';
import { DATA, type Diff } from './diff.js';

/** How to read the document, and how closely the patch must fit it. */
export interface ApplyOptions extends ReadOptions {
  /** Passes over a removal that the document lacks, as a store replaying an RDF Patch does. */
  lenient?: boolean;
}

/**
 * The quads of `doc` after the changes of a {@link Diff}, an RDF Patch, or a document of Talis ChangeSets.
 *
 * A `Diff` finds its blank nodes by what is said about them. The other two go by their labels.
 *
 * @throws {RecensionError} `conflict`, if `doc` lacks a quad to remove or a blank node to change.
 */
export function apply(doc: Rdf, patch: Diff | Rdf, options?: ApplyOptions): Quad[] {
  checkOptions('apply', options);
  const input = packRdf(doc, options);
  const lenient = Boolean(options?.lenient);
  const { packed, isDiff } = packPatch(patch, options);
  return unpackQuads(
    call((wasm) => (isDiff ? wasm.applyDiff : wasm.applyPatch)(input, packed, lenient) as PackedQuads),
  );
}

/** Prepares a diff or a patch for wasm. */
export function packPatch(patch: Diff | Rdf, options?: ReadOptions): { packed: unknown; isDiff: boolean } {
  const data = (patch as Partial<Diff> | undefined)?.[DATA];
  const { baseIri, limits, onWarning } = options ?? {};
  return { packed: data ?? packRdf(patch as Rdf, { baseIri, limits, onWarning }, 'the patch'), isDiff: Boolean(data) };
}
