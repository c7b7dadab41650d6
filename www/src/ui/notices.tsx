// Telling the user that something failed, or was done.

import { signal } from '@preact/signals';
import { explain } from '../data/explain.js';

/** Shows nothing if there is no error. */
export function Failure({ error }: { error: unknown }) {
  if (!error) return null;
  const { summary, detail } = explain(error);
  return (
    <div class="notice failure" role="alert">
      <p>{summary}</p>
      {detail && <p class="quiet">{detail}</p>}
    </div>
  );
}

const announcement = signal('');
let timer: number | undefined;

export function announce(text: string): void {
  announcement.value = text;
  clearTimeout(timer);
  timer = window.setTimeout(() => (announcement.value = ''), 6000);
}

export function Toast() {
  return (
    <div class="toast" role="status">
      {announcement.value && <p>{announcement.value}</p>}
    </div>
  );
}
