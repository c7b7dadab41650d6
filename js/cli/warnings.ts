// What the command line says about the faults of a file that it reads all the same.

import type { Warning } from 'recension';
import { currentSource, inCommandLineTerms, printable, type Source } from './report.js';

/** How many warnings with a place are shown for each file. */
const MAX_SHOWN = 10;

/** The warnings so far about each file. A command may read a file twice, and says each only once. */
const seen = new Map<Source | undefined, Set<string>>();

/** How many warnings about each file have been neither shown nor counted aloud. */
const hidden = new Map<Source | undefined, number>();

/** The `onWarning` that writes to the standard error. The file is the one that `withSources` has for the side. */
export function warningPrinter(showsAll = false): (warning: Warning) => void {
  return ({ message, location, side }) => {
    const source = currentSource(side);
    const text = inCommandLineTerms(message);
    const placed = location ? `${location.line}:${location.column}: ${text.replace(/ \([^()]*\)$/, '')}` : text;
    const earlier = seen.get(source) ?? new Set();
    if (source ? earlier.has(placed) : [...seen.values()].some((others) => others.has(placed))) return;
    seen.set(source, earlier.add(placed));
    if (location && !showsAll && earlier.size > MAX_SHOWN) countHidden(source);
    else warn(source && location ? `${source.name}:${placed}` : text);
  };
}

/** The library reports a file's warnings in one go, so the count is complete once the running code has finished. */
function countHidden(source: Source | undefined): void {
  const count = hidden.get(source) ?? 0;
  hidden.set(source, count + 1);
  if (count > 0) return;
  queueMicrotask(() => {
    warn(`and ${hidden.get(source)} more${source ? ` in ${source.name}` : ''}; --all-warnings lists them`);
    hidden.delete(source);
  });
}

function warn(text: string): void {
  console.error(printable(`warning: ${text}`));
}
