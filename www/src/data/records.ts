// Reading records, for the views that show one.

import { type Dataset, type LiveRecord, type Quad, type ReadRecordOptions, serialize } from 'recension';
import { hasCode } from './explain.js';
import type { Prefixes } from './names.js';

/** The live record, or nothing if it is deleted or never was. */
export function readLive(dataset: Dataset, iri: string, options?: ReadRecordOptions): Promise<LiveRecord | undefined> {
  return dataset.read(iri, options).catch((error: unknown) => {
    if (hasCode(error, 'not-found')) return undefined;
    throw error;
  });
}

export const turtleOf = (quads: Quad[], prefixes: Prefixes): string => serialize(quads, { format: 'turtle', prefixes });
