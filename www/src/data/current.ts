// The workspace on the screen, kept up to date with the settings, with writes, and with other tabs.

import { computed, effect, signal } from '@preact/signals';
import type { Dataset } from 'recension';
import { inBrowser } from './browser.js';
import { onEndpoint } from './endpoint.js';
import { password, settings } from './settings.js';
import type { Workspace } from './workspace.js';

const endpoint = computed(() => settings.value.endpoint);
const backend = computed(() => (endpoint.value ? onEndpoint(endpoint.value, password.value) : inBrowser));
const otherTabs = new BroadcastChannel('recension');
let newestRefresh = 0;

/** It has neither field while the workspace is being opened. */
export const current = signal<{ workspace?: Workspace; error?: unknown }>({});

export function followWorkspace(): void {
  otherTabs.onmessage = () => void refresh();
  effect(() => {
    current.value = {};
    // This reads `backend`, and so runs again for each new one.
    void refresh();
  });
}

export async function refresh(): Promise<void> {
  const turn = ++newestRefresh;
  const opened = await backend.value.open().then(
    (workspace) => ({ workspace }),
    (error: unknown) => ({ error }),
  );
  if (turn === newestRefresh) current.value = opened;
}

/** Changes the dataset as the user of the settings. */
export function write<T>(change: (dataset: Dataset, performer: string) => Promise<T>): Promise<T> {
  return refreshAfter(backend.value.write((dataset) => change(dataset, settings.value.performer)));
}

/** Awaits `change`, then refreshes every tab. It does so after a failure too, which newer data may have caused. */
export async function refreshAfter<T>(change: Promise<T>): Promise<T> {
  try {
    return await change;
  } finally {
    otherTabs.postMessage('changed');
    await refresh();
  }
}
