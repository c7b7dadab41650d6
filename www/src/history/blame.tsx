// The statements of the live record, beside the changes that brought them.

import type { Blame, Term } from 'recension';
import { type Prefixes, termText } from '../data/names.js';
import type { Workspace } from '../data/workspace.js';
import { Byline } from '../ui/controls.js';
import { useLoaded } from '../ui/hooks.js';
import { Failure } from '../ui/notices.js';

export function BlameList({ workspace, record }: { workspace: Workspace; record: string }) {
  const { value: entries = [], error } = useLoaded(() => workspace.dataset.revisions.blame(record), [workspace]);
  return (
    <section class="stack">
      <h2>Blame</h2>
      <Failure error={error} />
      <dl class="blame">
        {runsOf(entries, record, workspace.prefixes).map(({ origin: { performer, time, reason }, statements }) => (
          <div>
            <dt>
              {reason && <p>{reason}</p>}
              <Byline performer={performer} time={time} />
            </dt>
            <dd>
              {statements.map((statement) => (
                <code>{statement}</code>
              ))}
            </dd>
          </div>
        ))}
      </dl>
    </section>
  );
}

/** Groups consecutive statements that come from the same change. */
function runsOf(entries: Blame[], record: string, prefixes: Prefixes) {
  // The labels of a record's blank nodes are long, so they are numbered instead.
  const blanks = entries.flatMap(({ quad }) => [quad.subject, quad.object]).filter(isBlank);
  const labels = [...new Set(blanks.map(({ value }) => value))];
  const show = (term: Term) => (isBlank(term) ? `_:b${labels.indexOf(term.value) + 1}` : termText(term, prefixes));

  const runs: { origin: Blame; statements: string[] }[] = [];
  for (const entry of entries) {
    const { subject, predicate, object } = entry.quad;
    const statement = [...(subject.value === record ? [] : [subject]), predicate, object].map(show).join(' ');
    const last = runs.at(-1);
    if (last && isSameChange(last.origin, entry)) last.statements.push(statement);
    else runs.push({ origin: entry, statements: [statement] });
  }
  return runs;
}

const isBlank = (term: Term) => term.termType === 'BlankNode';

const isSameChange = (one: Blame, other: Blame) =>
  one.revision === other.revision && one.time?.getTime() === other.time?.getTime();
