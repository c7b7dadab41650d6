// A record as Turtle, beside what has changed in it.

import { useEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { LiveRecord } from 'recension';
import { Changes, tally } from '../changes/change-list.js';
import { MergePanel } from '../changes/merge-panel.js';
import { explain, hasCode } from '../data/explain.js';
import { counted, titleOf } from '../data/names.js';
import { turtleOf } from '../data/records.js';
import type { Workspace } from '../data/workspace.js';
import { addressOf } from '../route.js';
import { CodeEditor } from '../ui/code-editor.js';
import { Field } from '../ui/controls.js';
import { useAction } from '../ui/hooks.js';
import { Failure, ImperfectTerms, announce } from '../ui/notices.js';
import { OtherEdits } from './other-edits.js';
import { save } from './save.js';
import { turtleLanguage, useLiveDiff } from './turtle.js';
import { useEdit } from './use-edit.js';

interface Props {
  workspace: Workspace;
  record: string;
  live?: LiveRecord;
  isDeleted: boolean;
  /** How many drafts of it wait for approval. */
  drafts: number;
  isLoading: boolean;
}

export function RecordEditor({ workspace, record, live, isDeleted, drafts, isLoading }: Props) {
  const { prefixes, dataset } = workspace;
  const { edit, isDirty, isUnstored, change, startOver, markSaved, switchTo } = useEdit(workspace, record, live);
  const { diff, error: syntaxError, imperfections } = useLiveDiff(edit.base, edit.text, dataset.iri);
  const language = useMemo(() => turtleLanguage(dataset.iri), []);
  const saving = useAction();
  const [saveConflicts, setSaveConflicts] = useState(0);
  const mergeHeading = useRef<HTMLHeadingElement>(null);

  const isStale = isDirty && live !== undefined && live.version !== edit.version && !saving.isBusy && !isLoading;
  const canSave = !syntaxError && diff?.isEmpty === false && !isDeleted;
  const isNew = !live && !isDeleted;

  // After a save fails with a conflict, focus the merge panel as soon as the newer record has loaded.
  useEffect(() => mergeHeading.current?.focus(), [saveConflicts, saveConflicts > 0 && isStale]);

  const saveAs = (status: 'published' | 'staging') =>
    saving.run(async () => {
      try {
        // If the record was erased meanwhile, its version is void and it must be created anew.
        markSaved(edit, await save(isNew ? { ...edit, version: undefined } : edit, status));
      } catch (error) {
        if (!hasCode(error, 'conflict', 'exists')) throw error;
        return setSaveConflicts(saveConflicts + 1);
      }
      setSaveConflicts(0);
      announce(status === 'published' ? 'Published.' : 'Saved as a draft.');
    });

  function continueWith(text: string, { quads, version }: LiveRecord) {
    change({ text, base: turtleOf(quads, prefixes), version });
    setSaveConflicts(0);
    announce('Merged, and not yet saved.');
  }

  return (
    <div class="stack roomy">
      {' '}
      <header class="row spread">
        <div>
          <h1>{titleOf(record, live?.quads)}</h1>
          <p class="quiet">{isNew ? `${record} is not in the dataset yet` : record}</p>
        </div>
        {!isNew && <a href={addressOf('history', { record })}>History of this record</a>}
      </header>
      {isDeleted && (
        <p class="notice warning" role="alert">
          This record is deleted. <a href={addressOf('history', { record })}>Restore it</a> to edit it.
          {isDirty && ' Your text is kept.'}
        </p>
      )}
      {drafts > 0 && (
        <p class="notice">
          This record has <a href={addressOf('history', { record })}>{counted(drafts, 'draft')} to moderate</a>. You are
          editing what is published.
        </p>
      )}
      <OtherEdits edit={edit} onChosen={switchTo} />
      {isStale && saveConflicts === 0 && (
        <p class="notice warning" role="status">
          Someone else has changed this record since you began. When you save, you can merge the two.
        </p>
      )}
      {isStale && saveConflicts > 0 && !syntaxError && (
        <section class="card attention stack">
          <h2 ref={mergeHeading} tabIndex={-1}>
            Someone else saved first
          </h2>
          <p>Nothing was overwritten, and your text is still in the editor below.</p>
          <MergePanel
            key={live.version + edit.text}
            base={edit.base}
            ours={{ data: edit.text, format: 'turtle', baseIri: dataset.iri }}
            theirs={live.quads}
            ourName="Your changes"
            prefixes={prefixes}
            action="Continue with the merged text"
            onMerged={(text) => continueWith(text, live)}
          />
        </section>
      )}
      {(!isDeleted || isDirty) && (
        <div class="columns">
          <section class="stack">
            <div class="row spread">
              <h2>Turtle</h2>
              <button class="small" disabled={!isDirty} onClick={startOver}>
                Discard changes
              </button>
            </div>
            <CodeEditor label="Turtle" text={edit.text} language={language} onChange={(text) => change({ text })} />
            {isUnstored && <p class="notice warning">The browser cannot keep this text. Save it before you leave.</p>}
          </section>
          <section class="stack" aria-label="Changes">
            <div class="row spread">
              <h2>Changes</h2>
              {diff?.isEmpty === false && (
                <span class="quiet">{tally(diff.removals.length, diff.additions.length)}</span>
              )}
            </div>
            {diff && (
              <Changes diff={diff} prefixes={prefixes} none="Type in the Turtle, and what changes shows here." />
            )}
            {syntaxError !== undefined && <p class="notice failure">{explain(syntaxError).summary}</p>}
            <ImperfectTerms found={imperfections} />
            <div class="row fields">
              {!isNew && <Field label="Reason" value={edit.reason} onInput={(reason) => change({ reason })} />}
              <p class="row">
                {!isNew && (
                  <button disabled={!canSave} onClick={() => saveAs('staging')}>
                    Save as draft
                  </button>
                )}
                <button class="primary" disabled={!canSave} onClick={() => saveAs('published')}>
                  Publish
                </button>
              </p>
            </div>
            <Failure error={saving.error} />
          </section>
        </div>
      )}
    </div>
  );
}
