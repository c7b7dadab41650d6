// The running or finished comparison. It is kept outside the view, so that it survives switching views.

import { signal } from '@preact/signals';
import { download } from '../ui/download.js';
import type { ChangeFormat, Comparison, Reply, Request, STAGES } from './messages.js';

export const job = signal<{ stage?: (typeof STAGES)[number]; comparison?: Comparison; error?: string }>({});

let worker: Worker | undefined;

const send = (request: Request) => worker?.postMessage(request);

/** Each comparison gets a new worker, since terminating one is the only way to cancel it and free its memory. */
export function compare(before: Blob, after: Blob, literals: 'term' | 'value'): void {
  cancel();
  worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
  worker.onmessage = ({ data }: MessageEvent<Reply>) => receive(data);
  worker.onerror = () => (job.value = { error: 'The comparison could not be run. Reload the page, and try again.' });
  job.value = { stage: 'Starting' };
  send({ kind: 'compare', before, after, literals });
}

export function cancel(): void {
  worker?.terminate();
  job.value = {};
}

export function downloadAs(format: ChangeFormat): void {
  job.value = { comparison: job.value.comparison };
  send({ kind: 'write', format });
}

function receive(reply: Reply) {
  if (reply.kind === 'progress') job.value = { stage: reply.stage };
  else if (reply.kind === 'compared') job.value = { comparison: reply.comparison };
  else if (reply.kind === 'written') download(reply.name, reply.content);
  else job.value = { comparison: job.value.comparison, error: reply.message };
}
