// Shows a diff. For accessibility, each change has a sign and an ARIA label as well as a colour.

import type { Diff } from 'recension';
import { type Prefixes, counted } from '../data/names.js';
import { type ChangeRow, type Row, rowsOf } from './rows.js';
import { segmentsOf } from './words.js';

export function Changes({ diff, prefixes, none }: { diff: Diff; prefixes: Prefixes; none: string }) {
  return diff.isEmpty ? <p class="empty">{none}</p> : <ChangeList rows={rowsOf(diff, prefixes)} />;
}

export function ChangeList({ rows }: { rows: Row[] }) {
  return (
    <div class="changes">
      {rows.map((row) => (
        <ChangeLine row={row} />
      ))}
    </div>
  );
}

export function ChangeLine({ row }: { row: Row }) {
  if (row.kind === 'subject') return <div class="change subject">{row.text}</div>;
  const isRemoval = row.kind === 'removal';
  return (
    <div class={`change ${row.kind}`}>
      <span class="sign" role="img" aria-label={isRemoval ? 'Removed' : 'Added'}>
        {isRemoval ? '−' : '+'}
      </span>
      <span>
        <span class="predicate">{row.predicate}</span> {markedText(row)}
      </span>
    </div>
  );
}

function markedText({ kind, text, counterpart }: ChangeRow) {
  if (counterpart === undefined) return text;
  const [before, after] = kind === 'removal' ? [text, counterpart] : [counterpart, text];
  const Mark = kind === 'removal' ? 'del' : 'ins';
  return segmentsOf(kind, before, after).map(({ text, isChanged }) => (isChanged ? <Mark>{text}</Mark> : text));
}

export const tally = (removals: number, additions: number): string =>
  `${counted(removals, 'removal')}, ${counted(additions, 'addition')}`;
