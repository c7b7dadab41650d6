// Each statement of the live record, and the change that brought it.

import { termText } from '../data/names.js';
import type { Workspace } from '../data/workspace.js';
import { Byline } from '../ui/controls.js';
import { useLoaded } from '../ui/hooks.js';
import { Failure } from '../ui/notices.js';

export function BlameTable({ workspace, record }: { workspace: Workspace; record: string }) {
  const { value: lines, error } = useLoaded(() => workspace.dataset.revisions.blame(record), [workspace]);
  return (
    <section class="stack">
      <h2>Blame</h2>
      <Failure error={error} />
      <table class="blame" aria-label="Blame">
        <thead>
          <tr>
            <th>Statement</th>
            <th>Last changed by</th>
          </tr>
        </thead>
        <tbody>
          {lines?.map(({ quad: { subject, predicate, object }, performer, time, reason }) => {
            const terms = subject.value === record ? [predicate, object] : [subject, predicate, object];
            return (
              <tr>
                <td>
                  <code>{terms.map((term) => termText(term, workspace.prefixes)).join(' ')}</code>
                </td>
                <td>
                  <Byline performer={performer} time={time} />
                  {reason && <p>{reason}</p>}
                </td>
              </tr>
            );
          })}
        </tbody>
      </table>
    </section>
  );
}
