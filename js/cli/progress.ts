// A progress bar, on the standard error stream if that is a terminal.

import type { Progress } from 'recension';

const LABELS: Record<Progress['phase'], string> = {
  read: 'Reading',
  stage: 'Staging',
  wait: 'Waiting',
  commit: 'Committing',
};
const LABEL_WIDTH = Math.max(...Object.values(LABELS).map(({ length }) => length));
const BAR_WIDTH = 30;
const REDRAW_MS = 100;
const CLEAR_LINE = '\r\x1b[K';

let drawn: { phase: Progress['phase']; at: number } | undefined;

/** Runs `work`, and shows the progress that it reports. The bar is gone when it ends. */
export async function withProgress<T>(work: (onProgress: (progress: Progress) => void) => Promise<T>): Promise<T> {
  let isShown = process.stderr.isTTY && process.env.TERM !== 'dumb';
  try {
    return await work((progress) => void (isShown && draw(progress)));
  } finally {
    isShown = false;
    eraseBar();
  }
}

/** Makes room for a message. The next report draws the bar again. */
export function eraseBar(): void {
  if (drawn) process.stderr.write(CLEAR_LINE);
  drawn = undefined;
}

function draw({ phase, done, total }: Progress): void {
  const at = performance.now();
  if (drawn?.phase === phase && at - drawn.at < REDRAW_MS && done < total) return;
  drawn = { phase, at };
  const filled = Math.floor(BAR_WIDTH * Math.min(1, done / Math.max(1, total)));
  const line = `${LABELS[phase].padEnd(LABEL_WIDTH)} [${'#'.repeat(filled).padEnd(BAR_WIDTH, '.')}] ${done}/${total}`;
  // A line that wraps could not be erased. A terminal that does not know its width gives 0.
  process.stderr.write(CLEAR_LINE + line.slice(0, (process.stderr.columns || Infinity) - 1));
}
