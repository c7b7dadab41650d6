// The History view: one record's past, or the moderation queue and the choice of a record.

import type { ViewProps } from '../data/workspace.js';
import { RecordList } from '../ui/record-list.js';
import { Queue } from './queue.js';
import { RecordHistory } from './record-history.js';

export function HistoryView({ workspace, params }: ViewProps) {
  if (params.record) return <RecordHistory workspace={workspace} params={params} record={params.record} />;
  return (
    <div class="stack loose">
      <h1>History</h1>
      <Queue workspace={workspace} />
      <RecordList workspace={workspace} opens="history" />
    </div>
  );
}
