// Changes as text for people.

import type { Change, ChangeDetails, PlannedWrite } from 'recension';

type Records = PlannedWrite['records'];

const ACTIONS = ['created', 'updated', 'deleted'] as const;

/** Such as `2 created, 1 deleted`. */
export function countOf({ records }: { records: Records }): string {
  const counts = ACTIONS.map((action) => [records.filter((it) => it.action === action).length, action] as const);
  const parts = counts.filter(([count]) => count > 0).map((part) => part.join(' '));
  return parts.join(', ') || 'no records';
}

export function recordLines(records: Records): string[] {
  return records.map(({ action, iri }) => `  ${action} ${iri}`);
}

/** An entry of the log, which lists no more than `maxRecords` of the records. */
export function describeChange(change: Change & Partial<ChangeDetails>, maxRecords = Infinity): string {
  const { iri, state, time, proposedAt, performer, reason, decision, reverts, erased, records } = change;
  const { version, stale = [], comments = [], authors = [] } = change;
  const amenders = authors.filter((author) => author !== performer);
  const unlisted = records.length - maxRecords;
  const lines = [
    `change ${iri}${state === 'published' ? '' : ` (${state})`}`,
    ...remark(proposedAt ? 'Proposed' : 'Made', performer, proposedAt ?? time, reason),
    ...amenders.map((author) => `Amended by ${author}`),
    ...comments.flatMap((comment) => remark('Comment', comment.performer, comment.time, comment.text)),
    ...(decision
      ? remark(state === 'rejected' ? 'Rejected' : 'Approved', decision.performer, time, decision.reason)
      : []),
    ...(reverts ? [`Reverts ${reverts}`] : []),
    ...(state === 'pending' && version ? [`Version ${version}`] : []),
    ...stale.map((record) => `Changed since it was proposed: ${record}`),
    erased?.length ? `${erased.length} erased` : countOf(change),
    ...recordLines(records.slice(0, maxRecords)),
    ...(unlisted > 0 ? [`  and ${unlisted} more`] : []),
  ];
  return `${lines.join('\n')}\n`;
}

/** Who did what and when, and what they said. That is indented, so that it cannot pass for a line of the log. */
export function remark(verb: string, performer: string, time: Date, text?: string): string[] {
  const said = text ? text.trimEnd().split(/\r?\n/) : [];
  return [`${verb} by ${performer} at ${time.toISOString()}`, ...said.map((line) => `    ${line}`)];
}
