// The editor keeps imperfect IRIs and language tags as they are written.

import type { Warning, WarningOptions } from 'recension';

/** How many warnings are listed. */
const MAX_LISTED = 10;

/** For reading a text whose imperfect terms the user is shown elsewhere, or has been shown before. */
export const KEEP_IMPERFECT: WarningOptions = { onWarning: () => undefined };

/** The first warnings of a reading, and how many it had. */
export interface Imperfections {
  messages: string[];
  count: number;
}

/** No imperfections yet, and the `onWarning` that adds to them. */
export function collectImperfections(): [Imperfections, (warning: Warning) => void] {
  const found: Imperfections = { messages: [], count: 0 };
  const onWarning = ({ message }: Warning) => {
    if (++found.count <= MAX_LISTED) found.messages.push(message);
  };
  return [found, onWarning];
}
