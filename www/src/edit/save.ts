// Saving an edit.

import { write } from '../data/current.js';
import { KEEP_IMPERFECT } from '../data/imperfect.js';
import type { Edit } from './unsaved.js';

/** Gives the record's new version. Fails with `conflict`, or for a new record `exists`, if someone else saved first. */
export function save({ record, text, version, reason }: Edit, status: 'published' | 'staging'): Promise<string> {
  return write(async (dataset, performer) => {
    const doc = { data: text, ...KEEP_IMPERFECT };
    // The version guards this record alone, so the text must not overwrite another.
    const other = (await dataset.recordsIn(doc)).find(({ iri }) => iri !== record);
    if (other) throw new Error(`The text also describes <${other.iri}>. Edit that as a record of its own.`);
    const [written] = await (version === undefined
      ? dataset.create(doc, { performer })
      : dataset.update(doc, { performer, status, reason: reason.trim() || undefined, ifVersion: version }));
    return written!.version;
  });
}
