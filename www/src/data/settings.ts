// What the user has set.

import { EDITOR } from '../examples/collection.js';
import type { Endpoint } from './endpoint.js';
import { persistedSignal } from './web-storage.js';

export interface Settings {
  /** The IRI that changes are signed with. */
  performer: string;
  /** Absent while the data is in this browser. */
  endpoint?: Endpoint;
}

export const settings = persistedSignal<Settings>('localStorage', 'settings', { performer: EDITOR });

/** The endpoint's password, which goes when the tab is closed. */
export const password = persistedSignal('sessionStorage', 'password', '');
