// The Compare view: any two RDF documents, and their diff.

import { signal } from '@preact/signals';
import { useLayoutEffect, useMemo, useState } from 'preact/hooks';
import { ChangeList, tally } from '../changes/change-list.js';
import { filterRows } from '../changes/rows.js';
import { counted } from '../data/names.js';
import { AFTER, BEFORE } from '../examples/documents.js';
import { Field } from '../ui/controls.js';
import { Failure, ImperfectTerms } from '../ui/notices.js';
import { DocumentPane, blobOf, newInput } from './document-pane.js';
import { cancel, compare, downloadAs, job } from './job.js';
import { VirtualList } from './virtual-list.js';
import { CHANGE_FORMATS, type ChangeFormat, type Comparison, STAGES } from './messages.js';

/** Up to this many rows are all rendered, and may wrap. */
const SHORT_LIST = 300;

const before = newInput('before', BEFORE);
const after = newInput('after', AFTER);
const byValue = signal(false);

export function CompareView() {
  const { stage, comparison, error } = job.value;
  const start = () => compare(blobOf(before), blobOf(after), byValue.value ? 'value' : 'term');
  // The view opens with the diff of its example.
  useLayoutEffect(() => {
    if (!comparison && before.text.value === BEFORE && after.text.value === AFTER && !stage) start();
  }, []);
  return (
    <div class="stack roomy">
      {' '}
      <header>
        <h1>Compare two documents</h1>
        <p class="quiet">
          Drop or paste Turtle, TriG, N-Triples, N-Quads, RDF/XML or JSON-LD. Nothing leaves your browser.
        </p>
      </header>
      <div class="columns">
        <DocumentPane name="Before" input={before} onChange={cancel} />
        <DocumentPane name="After" input={after} onChange={cancel} />
      </div>
      <div class="row">
        <button class="primary" onClick={start}>
          Compare
        </button>
        <label class="choice">
          <input
            type="checkbox"
            checked={byValue.value}
            onChange={(event) => {
              byValue.value = event.currentTarget.checked;
              if (stage ?? comparison) start();
            }}
          />
          Compare literals by value, so that 01 is 1
        </label>
      </div>
      {stage && (
        <div class="row">
          <progress aria-label="Progress" max={STAGES.length} value={STAGES.indexOf(stage) + 0.5} />
          <span role="status">{stage}…</span>
          <button class="small" onClick={cancel}>
            Cancel
          </button>
        </div>
      )}
      <Failure error={error} />
      <ImperfectTerms found={comparison?.imperfections} />
      {comparison && <Outcome comparison={comparison} />}
    </div>
  );
}

function Outcome({ comparison: { rows, removals, additions, isCoarse } }: { comparison: Comparison }) {
  const [filter, setFilter] = useState('');
  const shown = useMemo(() => filterRows(rows, filter), [rows, filter]);
  if (!rows.length) return <p class="empty">The two documents say the same.</p>;
  return (
    <section class="stack divided" aria-label="Changes">
      <h2>{tally(removals, additions)}</h2>
      {isCoarse && <p class="notice">Not all blank nodes could be paired. The diff is right, but may be too long.</p>}
      <div class="row fields">
        <Field label="Filter" type="search" value={filter} onInput={setFilter} />
        <div class="field" role="group" aria-label="Download all changes as">
          Download all changes as
          <p class="row">
            {Object.entries(CHANGE_FORMATS).map(([format, name]) => (
              <button onClick={() => downloadAs(format as ChangeFormat)}>{name}</button>
            ))}
          </p>
        </div>
      </div>
      {shown !== rows && (
        <p class="quiet" role="status">
          The filter leaves {counted(shown.filter(({ kind }) => kind !== 'subject').length, 'change')}.
        </p>
      )}
      {shown.length > SHORT_LIST ? (
        <VirtualList key={filter} rows={shown} />
      ) : (
        shown.length > 0 && <ChangeList rows={shown} />
      )}
    </section>
  );
}
