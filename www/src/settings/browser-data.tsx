// Exporting, importing and resetting the data in this browser.

import { useState } from 'preact/hooks';
import { exportAll, importAll, reset } from '../data/browser.js';
import { refreshAfter } from '../data/current.js';
import type { Imperfections } from '../data/imperfect.js';
import { Confirm, FileButton } from '../ui/controls.js';
import { download } from '../ui/download.js';
import { useAction } from '../ui/hooks.js';
import { Failure, ImperfectTerms, announce } from '../ui/notices.js';

export function BrowserData() {
  const action = useAction();
  const [replacement, setReplacement] = useState<File | 'example'>();
  const [imperfections, setImperfections] = useState<Imperfections>();

  async function replaceWith(source: File | 'example') {
    setImperfections(undefined);
    if (source === 'example') await refreshAfter(reset());
    else setImperfections(await refreshAfter(importAll(new Uint8Array(await source.arrayBuffer()))));
    announce(source === 'example' ? 'The example collection is back.' : `Imported ${source.name}.`);
  }

  return (
    <section class="card stack">
      <h2>Data in this browser</h2>
      <p>
        Records, drafts and history are kept here from one visit to the next. An export holds all of them. You can
        import one, or any other RDF file.
      </p>
      <p class="row">
        <button onClick={() => action.run(async () => download('recension.nq', await exportAll()))}>Export</button>
        <FileButton label="Import" onFile={setReplacement} />
        <button onClick={() => setReplacement('example')}>Reset to the example</button>
      </p>
      <Failure error={action.error} />
      <ImperfectTerms found={imperfections} />
      {replacement && (
        <Confirm
          question="Replace the data in this browser?"
          action="Replace"
          onAnswer={(isConfirmed) => {
            setReplacement(undefined);
            if (isConfirmed) action.run(() => replaceWith(replacement));
          }}
        >
          All records and their history give way to{' '}
          {replacement === 'example' ? 'the example collection' : replacement.name}. To keep them, export them first.
        </Confirm>
      )}
    </section>
  );
}
