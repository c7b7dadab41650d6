// Which words of a literal changed.

import { diffWordsWithSpace } from 'diff';

/** Texts that differ in more words than this get no marks, which would no longer help. */
const MAX_CHANGED_WORDS = 200;

export interface Segment {
  text: string;
  isChanged: boolean;
}

/** Splits one side of a replacement into changed and unchanged segments. A space between changed words is changed. */
export function segmentsOf(side: 'removal' | 'addition', before: string, after: string): Segment[] {
  const parts = diffWordsWithSpace(before, after, { maxEditLength: MAX_CHANGED_WORDS });
  if (!parts) return [{ text: side === 'removal' ? before : after, isChanged: false }];
  const own = parts.filter(({ added, removed }) => (side === 'removal' ? !added : !removed));
  const differs = (at: number) => Boolean(own[at]?.added || own[at]?.removed);
  const segments: Segment[] = [];
  own.forEach(({ value }, at) => {
    const isChanged = differs(at) || (value === ' ' && differs(at - 1) && differs(at + 1));
    const last = segments.at(-1);
    if (last?.isChanged === isChanged) last.text += value;
    else segments.push({ text: value, isChanged });
  });
  return segments;
}
