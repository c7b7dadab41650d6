// Saving an edit.

import { write } from '../data/current.js';
import type { Edit } from './unsaved.js';

/** Fails with `conflict`, or for a new record with `exists`, if someone else saved first. */
export function save({ record, text, version, reason }: Edit, status: 'published' | 'staging'): Promise<void> {
  return write(async (dataset, performer) => {
    // The version guards this record alone, so the text must not overwrite another.
    const stranger = (await dataset.recordsIn(text)).find(({ iri }) => iri !== record);
    if (stranger) throw new Error(`The text also describes <${stranger.iri}>. Edit that as a record of its own.`);
    if (version === undefined) await dataset.create(text, { performer });
    else await dataset.update(text, { performer, status, reason: reason.trim() || undefined, ifVersion: version });
  });
}
