// What the command line says about the faults of a file that it reads all the same.

import type { Warning } from 'recension';
import { currentSource, inCommandLineTerms, printable, type Source } from './report.js';

/** How many warnings with a place are shown for each file. */
const MAX_SHOWN = 10;

/** The warnings so far about each file. A command may read a file twice, and says each only once. */
const seen = new Map<Source | undefined, Set<string>>();

/** The `onWarning` that writes to the standard error. The file is the one that `withSources` has for the side. */
export function warningPrinter(showsAll = false): (warning: Warning) => void {
  return ({ message, location, side }) => {
    const source = currentSource(side);
    const place = location ? `:${location.line}:${location.column}` : '';
    const text = inCommandLineTerms(source && location ? message.replace(/ \([^()]*\)$/, '') : message);
    const earlier = seen.get(source) ?? new Set();
    if (earlier.has(place + text)) return;
    seen.set(source, earlier.add(place + text));
    const isShown = showsAll || earlier.size <= MAX_SHOWN;
    if (isShown || !location)
      console.error(printable(`warning: ${source && location ? `${source.name}${place}: ` : ''}${text}`));
    else countHidden(source);
  };
}

const hidden = new Map<Source | undefined, number>();

/** The library reports a file's warnings in one go, so the count is complete once the running code has finished. */
function countHidden(source: Source | undefined): void {
  const count = hidden.get(source) ?? 0;
  hidden.set(source, count + 1);
  if (count > 0) return;
  queueMicrotask(() => {
    const more = `${hidden.get(source)} more${source ? ` in ${source.name}` : ''}`;
    console.error(printable(`warning: and ${more}; --all-warnings lists them`));
    hidden.delete(source);
  });
}
