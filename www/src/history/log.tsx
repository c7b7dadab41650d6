// The publication log, which has what the timeline lacks: who approved, reverted, deleted and restored.

import type { LogEntry, Revision } from 'recension';
import { Byline } from '../ui/controls.js';

export function Log({ entries, revisions }: { entries: LogEntry[]; revisions: Revision[] }) {
  function describe({ action, revision, status }: LogEntry): string {
    const at = revisions.findIndex(({ iri }) => iri === revision);
    const name = at < 0 ? 'a revision that is gone' : `revision ${revisions.length - at}`;
    return {
      created: 'Created the record',
      published: `Published ${name}`,
      reverted: `Reverted to ${name}`,
      overwritten: 'Changed the record without a revision',
      found: 'Found content that came by other means',
      withdrawn: 'Deleted the record',
      erased: 'Erased the record and its history',
      labelled: status === 'archive' ? `Closed the draft, ${name}` : `Saved ${name} as a draft`,
      pruned: 'Removed history',
    }[action];
  }
  return (
    <details>
      <summary>Publication log</summary>
      <ol class="stack tight">
        {entries.map((entry) => (
          <li key={entry.iri}>
            {describe(entry)} <Byline performer={entry.performer} time={entry.time} />
          </li>
        ))}
      </ol>
    </details>
  );
}
