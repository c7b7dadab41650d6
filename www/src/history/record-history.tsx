// One record's past. The address holds the two revisions that are compared.

import type { Revision } from 'recension';
import { Changes } from '../changes/change-list.js';
import { write } from '../data/current.js';
import { titleOf } from '../data/names.js';
import { readLive } from '../data/records.js';
import type { ViewProps, Workspace } from '../data/workspace.js';
import { addressOf, navigate } from '../route.js';
import { useAction, useLoaded } from '../ui/hooks.js';
import { Failure, announce } from '../ui/notices.js';
import { BlameList } from './blame.js';
import { Log } from './log.js';
import { Queue } from './queue.js';
import { type Pair, Timeline } from './timeline.js';

export function RecordHistory({ workspace, params, record }: ViewProps & { record: string }) {
  const action = useAction();
  const { value, error } = useLoaded(async () => {
    const { dataset } = workspace;
    const [live, revisions, log] = await Promise.all([
      readLive(dataset, record),
      dataset.revisions.list(record),
      dataset.revisions.log(record),
    ]);
    return { live, revisions, log };
  }, [workspace]);
  if (!value) return <Failure error={error} />;

  const { live, revisions, log } = value;
  const isDeleted = !live && revisions.length > 0;
  const ifVersion = live?.version ?? log[0]?.version;
  const lastLive = log.find(({ action }) => action === 'withdrawn')?.revision;
  const restorable = revisions.find(({ iri }) => iri === lastLive) ?? revisions[0];
  const known = (iri?: string) => revisions.find((revision) => revision.iri === iri)?.iri;
  const pair = { from: known(params.from) ?? revisions[1]?.iri, to: known(params.to) ?? revisions[0]?.iri };

  const act = (done: string, change: Parameters<typeof write>[0]) =>
    action.run(() => write(change).then(() => announce(done)));
  const publish = ({ iri }: Revision) =>
    act(live ? 'Reverted.' : 'Restored.', ({ revisions }, performer) =>
      revisions.publish(iri, { performer, ifVersion }),
    );
  const remove = () =>
    act('Deleted. It can be restored.', (dataset, performer) => dataset.delete(record, { performer, ifVersion }));

  return (
    <div class="stack loose">
      <header class="row spread">
        <div>
          <h1>{titleOf(record, live?.quads)}</h1>
          <p class="quiet">{record}</p>
        </div>
        <p class="row">
          {live && (
            <a class="button" href={addressOf('edit', { record })}>
              Edit
            </a>
          )}
          {(live ?? restorable) && (
            <button onClick={() => (live ? remove() : publish(restorable!))}>{live ? 'Delete' : 'Restore'}</button>
          )}
        </p>
      </header>
      <Failure error={action.error} />
      {isDeleted && (
        <p class="notice warning">This record is deleted. Searches do not find it, and its history is kept.</p>
      )}
      {!revisions.length && (
        <p class="empty">{live ? 'It has no revisions, since it was never changed.' : 'There is no such record.'}</p>
      )}
      <Queue workspace={workspace} record={record} />
      {revisions.length > 0 && (
        <div class="columns">
          <Timeline
            revisions={revisions}
            pair={pair}
            onPair={(pair) => navigate('history', { record, ...pair }, { replace: true })}
            onRevert={publish}
          />
          <Comparison workspace={workspace} revisions={revisions} {...pair} />
        </div>
      )}
      {live && <BlameList workspace={workspace} record={record} />}
      {log.length > 0 && <Log entries={log} revisions={revisions} />}
    </div>
  );
}

function Comparison({ workspace, revisions, from, to }: Pair & { workspace: Workspace; revisions: Revision[] }) {
  const { value: diff, error } = useLoaded(
    async () => (from && to ? workspace.dataset.revisions.diff(from, to) : undefined),
    [workspace, from, to],
  );
  const number = (iri: string) => revisions.length - revisions.findIndex((revision) => revision.iri === iri);
  return (
    <section class="stack" aria-label="Changes">
      <h2>{from && to ? `From revision ${number(from)} to ${number(to)}` : 'Changes'}</h2>
      <Failure error={error} />
      {!from && <p class="empty">There is only one revision.</p>}
      {diff && <Changes diff={diff} prefixes={workspace.prefixes} none="The two say the same." />}
    </section>
  );
}
