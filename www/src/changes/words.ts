// Which words of a literal changed.

import { diffWordsWithSpace } from 'diff';

/** Texts that differ in more words than this get no marks, which would no longer help. */
const MOST_CHANGED_WORDS = 200;

export interface Stretch {
  text: string;
  isChanged: boolean;
}

/** One side of a replacement, in stretches. Changed words with only a space between them are one stretch. */
export function stretchesOf(side: 'removal' | 'addition', before: string, after: string): Stretch[] {
  const parts = diffWordsWithSpace(before, after, { maxEditLength: MOST_CHANGED_WORDS });
  if (!parts) return [{ text: side === 'removal' ? before : after, isChanged: false }];
  const own = parts.filter(({ added, removed }) => (side === 'removal' ? !added : !removed));
  const differs = (at: number) => Boolean(own[at]?.added || own[at]?.removed);
  const stretches: Stretch[] = [];
  own.forEach(({ value }, at) => {
    const isChanged = differs(at) || (value === ' ' && differs(at - 1) && differs(at + 1));
    const last = stretches.at(-1);
    if (last?.isChanged === isChanged) last.text += value;
    else stretches.push({ text: value, isChanged });
  });
  return stretches;
}
