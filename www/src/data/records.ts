// Reading records, for the views that show one.

import { type Dataset, type LiveRecord, type Quad, type ReadRecordOptions, type Revision, serialize } from 'recension';
import { hasCode } from './explain.js';
import { KEEP_IMPERFECT } from './imperfect.js';
import type { Prefixes } from './names.js';

/** The live record, or nothing if it is deleted or never was. */
export function readLive(dataset: Dataset, iri: string, options?: ReadRecordOptions): Promise<LiveRecord | undefined> {
  return dataset.read(iri, options).catch((error: unknown) => {
    if (hasCode(error, 'not-found')) return undefined;
    throw error;
  });
}

export const isDraft = ({ status }: Revision): boolean => status !== 'published' && status !== 'archive';

/** Turtle that declares only those of the prefixes that it has a use for. */
export function turtleOf(quads: Quad[], prefixes: Prefixes): string {
  const iris = quads
    .flatMap(({ subject, predicate, object }) => [subject, predicate, object])
    .map((term) => (term.termType === 'Literal' ? term.datatype : term).value);
  const used = Object.entries(prefixes).filter(([, namespace]) => iris.some((iri) => iri.startsWith(namespace)));
  return serialize(quads, { format: 'turtle', prefixes: Object.fromEntries(used), ...KEEP_IMPERFECT });
}
