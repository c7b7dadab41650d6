// The Edit view: one record, or the choice of one.

import { useRef, useState } from 'preact/hooks';
import { shortIri } from '../data/names.js';
import { isDraft, readLive } from '../data/records.js';
import type { ViewProps, Workspace } from '../data/workspace.js';
import { addressOf, navigate } from '../route.js';
import { Field } from '../ui/controls.js';
import { useLoaded } from '../ui/hooks.js';
import { Failure } from '../ui/notices.js';
import { RecordList } from '../ui/record-list.js';
import { RecordEditor } from './record-editor.js';
import { unsavedEdits } from './unsaved.js';

export function EditView({ workspace, params: { record } }: ViewProps) {
  return record ? <Opened workspace={workspace} record={record} /> : <Chooser workspace={workspace} />;
}

function Opened({ workspace, record }: { workspace: Workspace; record: string }) {
  const { value, error, isLoading } = useLoaded(async () => {
    const { dataset } = workspace;
    const [live, revisions] = await Promise.all([readLive(dataset, record), dataset.revisions.list(record)]);
    return { live, isDeleted: !live && revisions.length > 0, drafts: revisions.filter(isDraft).length };
  }, [workspace]);
  // Keep the last loaded value, so that a failed reload does not unmount the editor.
  const known = useRef(value);
  known.current = value ?? known.current;

  if (!known.current) return <Failure error={error} />;
  return <RecordEditor workspace={workspace} record={record} isLoading={isLoading} {...known.current} />;
}

function Chooser({ workspace }: { workspace: Workspace }) {
  const [name, setName] = useState('');
  const unsaved = [...new Set(unsavedEdits(workspace.id).map(({ record }) => record))];

  function begin(event: Event) {
    event.preventDefault();
    const record = URL.canParse(name) ? name : workspace.dataset.iri + encodeURIComponent(name);
    navigate('edit', { record });
  }

  return (
    <div class="stack loose">
      <h1>Choose a record to edit</h1>
      {unsaved.length > 0 && (
        <section class="stack">
          <h2>With unsaved text</h2>
          <ul class="records">
            {unsaved.map((record) => (
              <li key={record}>
                <a href={addressOf('edit', { record })}>{shortIri(record, workspace.prefixes)}</a>
              </li>
            ))}
          </ul>
        </section>
      )}
      <RecordList workspace={workspace} opens="edit" />
      <form class="row fields narrow" onSubmit={begin}>
        <Field label="Name or IRI of a new record" value={name} onInput={setName} placeholder="flora-danica" required />
        <button>Start it</button>
      </form>
    </div>
  );
}
