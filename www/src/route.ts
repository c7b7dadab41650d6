// The address of what is on the screen, such as `#/history?record=…`. It is all in the fragment, so that any static
// server will do.

import { signal } from '@preact/signals';

export const VIEWS = { search: 'Search', edit: 'Edit', history: 'History', compare: 'Compare', settings: 'Settings' };

export type View = keyof typeof VIEWS;
export type Params = Record<string, string | undefined>;

export const route = signal(readAddress());
addEventListener('hashchange', () => (route.value = readAddress()));

export function addressOf(view: View, params: Params = {}): string {
  const given = Object.entries(params).filter((entry): entry is [string, string] => entry[1] !== undefined);
  return `#/${view}${given.length ? '?' : ''}${new URLSearchParams(given).toString()}`;
}

/** Goes to an address. With `replace`, it takes the place of the current entry in the browser's history. */
export function navigate(view: View, params?: Params, { replace = false } = {}): void {
  location[replace ? 'replace' : 'assign'](addressOf(view, params));
  route.value = readAddress();
}

function readAddress(): { view: View; params: Params } {
  const [, name = '', query] = /^#\/(\w+)(?:\?(.*))?$/.exec(location.hash) ?? [];
  const view = Object.hasOwn(VIEWS, name) ? (name as View) : 'search';
  return { view, params: Object.fromEntries(new URLSearchParams(query)) };
}
