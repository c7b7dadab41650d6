// The dataset's records, to choose one from.

import { useState } from 'preact/hooks';
import { shortIri } from '../data/names.js';
import type { Workspace } from '../data/workspace.js';
import { type View, addressOf } from '../route.js';
import { useLoaded } from './hooks.js';
import { Failure } from './notices.js';

const STEP = 100;

export function RecordList({ workspace, opens }: { workspace: Workspace; opens: View }) {
  const [limit, setLimit] = useState(STEP);
  const { value: records, error } = useLoaded(
    () => workspace.dataset.records({ limit: limit + 1, includeDeleted: true }),
    [workspace, limit],
  );
  return (
    <section class="stack">
      <h2>Records</h2>
      <Failure error={error} />
      {records?.length === 0 && <p class="empty">This dataset has no records yet.</p>}
      <ul class="records">
        {records?.slice(0, limit).map(({ iri, deleted }) => (
          <li key={iri}>
            <a href={addressOf(opens, { record: iri })}>{shortIri(iri, workspace.prefixes)}</a>
            {deleted && <span class="badge">Deleted</span>}
          </li>
        ))}
      </ul>
      {records && records.length > limit && <button onClick={() => setLimit(limit + STEP)}>Show more</button>}
    </section>
  );
}
