// Telling the user that something failed, or was done.

import { signal } from '@preact/signals';
import { explain } from '../data/explain.js';
import type { Imperfections } from '../data/imperfect.js';
import { counted } from '../data/names.js';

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

/** Shows nothing if there are none. */
export function ImperfectTerms({ found }: { found?: Imperfections }) {
  if (!found?.count) return null;
  const { count, messages } = found;
  return (
    <div class="notice warning" role="status">
      <p>Kept as written: {counted(count, 'imperfect term')}. Other programs may refuse such terms.</p>
      {messages.map((message) => (
        <p class="quiet">{message}</p>
      ))}
      {count > messages.length && <p class="quiet">And {counted(count - messages.length, 'other')}.</p>}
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
