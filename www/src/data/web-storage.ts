// Small values in Web Storage. It is synchronous, so the last keystroke before a reload is kept too.

import { type Signal, signal } from '@preact/signals';

/** Keys carry the format's version, so that one version of the editor neither misreads nor overwrites another's. */
const PREFIX = 'recension:1:';

/** `sessionStorage` belongs to one tab, and `localStorage` to all. */
type Area = 'sessionStorage' | 'localStorage';

export function readStored<T>(area: Area, key: string): T | undefined {
  return attempt(() => (JSON.parse(window[area].getItem(PREFIX + key) ?? 'null') as T | null) ?? undefined);
}

export function readAllStored<T>(area: Area, keyStart: string): T[] {
  return (attempt(() => Object.keys(window[area])) ?? [])
    .filter((key) => key.startsWith(PREFIX + keyStart))
    .flatMap((key) => readStored<T>(area, key.slice(PREFIX.length)) ?? []);
}

/** Returns whether the value could be stored. */
export function writeStored(area: Area, key: string, value: unknown): boolean {
  return attempt(() => (window[area].setItem(PREFIX + key, JSON.stringify(value)), true)) ?? false;
}

export function removeStored(area: Area, key: string): void {
  attempt(() => window[area].removeItem(PREFIX + key));
}

/** A signal whose value is saved on each change, and restored when the page loads. */
export function persistedSignal<T>(area: Area, key: string, initial: T): Signal<T> {
  const value = signal(readStored<T>(area, key) ?? initial);
  value.subscribe((next) => {
    if (!writeStored(area, key, next)) removeStored(area, key);
  });
  return value;
}

/** Storage may be full or forbidden. */
function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
