// The moderation queue: drafts to approve or reject.

import { useState } from 'preact/hooks';
import { type Dataset, type Draft, diff } from 'recension';
import { Changes } from '../changes/change-list.js';
import { MergePanel } from '../changes/merge-panel.js';
import { write } from '../data/current.js';
import { KEEP_IMPERFECT } from '../data/imperfect.js';
import { type Prefixes, titleOf } from '../data/names.js';
import { readLive } from '../data/records.js';
import type { Workspace } from '../data/workspace.js';
import { addressOf } from '../route.js';
import { Byline } from '../ui/controls.js';
import { useAction, useLoaded } from '../ui/hooks.js';
import { Failure, announce } from '../ui/notices.js';

const STEP = 10;

/** With `record`, only that record's drafts, and nothing at all if it has none. */
export function Queue({ workspace, record }: { workspace: Workspace; record?: string }) {
  const [limit, setLimit] = useState(STEP);
  const { value, error } = useLoaded(async () => {
    const drafts = (await workspace.dataset.revisions.pending()).filter((draft) => !record || draft.record === record);
    const reviews = await Promise.all(drafts.slice(0, limit).map((draft) => reviewOf(workspace.dataset, draft)));
    return { reviews, hasMore: drafts.length > limit };
  }, [workspace, limit]);

  if (record && !value?.reviews.length) return <Failure error={error} />;
  return (
    <section class="stack" aria-label="Moderation queue">
      <h2>Drafts to moderate</h2>
      <Failure error={error} />
      {value?.reviews.length === 0 && <p class="empty">No draft is waiting.</p>}
      {value?.reviews.map((review) => (
        <DraftCard key={review.draft.iri} review={review} prefixes={workspace.prefixes} />
      ))}
      {value?.hasMore && <button onClick={() => setLimit(limit + STEP)}>Show more</button>}
    </section>
  );
}

type Review = Awaited<ReturnType<typeof reviewOf>>;

/** A draft with its content, the live record, and the record as it was when the draft was saved. */
async function reviewOf(dataset: Dataset, draft: Draft) {
  const [{ quads }, live] = await Promise.all([dataset.revisions.read(draft.iri), readLive(dataset, draft.record)]);
  const base = draft.stale ? await readLive(dataset, draft.record, { asOf: draft.time }) : live;
  return { draft, quads, live, base };
}

function DraftCard({ review: { draft, quads, live, base }, prefixes }: { review: Review; prefixes: Prefixes }) {
  const action = useAction();
  const act = (done: string, change: Parameters<typeof write>[0]) =>
    action.run(() => write(change).then(() => announce(done)));

  const approve = () =>
    act('Approved and published.', ({ revisions }, performer) =>
      revisions.publish(draft.iri, { performer, ifVersion: draft.currentVersion }),
    );
  // Without `ifVersion`, this would withdraw the live record if another moderator had just approved the draft.
  const reject = () =>
    act('Rejected. The draft stays in the history.', ({ revisions }, performer) =>
      revisions.setStatus(draft.iri, 'archive', { performer, ifVersion: draft.currentVersion }),
    );
  const publishMerged = (turtle: string) =>
    act('Merged and published.', async (dataset, performer) => {
      await dataset.update(
        { data: turtle, ...KEEP_IMPERFECT },
        { performer, reason: draft.reason, ifVersion: live?.version },
      );
      await dataset.revisions.setStatus(draft.iri, 'archive', { performer });
    });

  const needsMerge = draft.stale && live && base;
  return (
    <article class="card stack">
      <header class="row spread">
        <div>
          <h3>
            <a href={addressOf('history', { record: draft.record })}>{titleOf(draft.record, quads)}</a>
          </h3>
          <p>{draft.reason}</p>
          <Byline performer={draft.performer} time={draft.time} />
        </div>
        <p class="row">
          <button onClick={reject}>Reject</button>
          {!needsMerge && (
            <button class="primary" onClick={approve}>
              Approve
            </button>
          )}
        </p>
      </header>
      <Failure error={action.error} />
      {draft.stale && (
        <p class="notice warning">
          The record has been {live ? 'changed' : 'deleted'} since this draft was saved.
          {!live && ' Approving the draft restores it.'}
        </p>
      )}
      {needsMerge ? (
        <MergePanel
          key={live.version}
          base={base.quads}
          ours={quads}
          theirs={live.quads}
          ourName="The draft"
          prefixes={prefixes}
          action="Publish the merge"
          onMerged={publishMerged}
        />
      ) : (
        <Changes diff={diff(live?.quads ?? [], quads)} prefixes={prefixes} none="It says what is published." />
      )}
    </article>
  );
}
