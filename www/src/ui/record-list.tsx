// The dataset's records, to choose one from.

import { useState } from 'preact/hooks';
import type { Dataset, ListedRecord } from 'recension';
import { counted, titleOf } from '../data/names.js';
import { readLive } from '../data/records.js';
import type { Workspace } from '../data/workspace.js';
import { type View, addressOf } from '../route.js';
import { useLoaded } from './hooks.js';
import { Failure } from './notices.js';

const STEP = 30;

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
        {records?.slice(0, limit).map((record) => (
          <Item key={record.iri} dataset={workspace.dataset} record={record} opens={opens} />
        ))}
      </ul>
      {records && records.length > limit && <button onClick={() => setLimit(limit + STEP)}>Show more</button>}
    </section>
  );
}

/** Until its label has been read, a record goes by the end of its IRI. */
function Item({ dataset, record: { iri, deleted }, opens }: { dataset: Dataset; record: ListedRecord; opens: View }) {
  const { value: [live, revisions] = [] } = useLoaded(
    () => Promise.all([readLive(dataset, iri), opens === 'history' ? dataset.revisions.list(iri) : undefined]),
    [dataset],
  );
  const note = deleted ? 'Deleted' : revisions?.length ? counted(revisions.length, 'revision') : undefined;
  return (
    <li>
      <a href={addressOf(opens, { record: iri })} title={iri}>
        {titleOf(iri, live?.quads)}
      </a>
      {note && <span class="badge">{note}</span>}
    </li>
  );
}
