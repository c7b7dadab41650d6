// The writes that are under way in a dataset, or whose writers died.

import { checkOptions } from '../engine/options.js';
import { RecensionError } from '../error.js';
import { type Caller, reading } from './call.js';
import type { Claim, ClearClaimsOptions } from './change-types.js';
import type { CallOptions } from './types.js';

const DEFAULT_IDLE_MS = 60_000;

/** What writers have in the store while they work. Later writers clear dead claims too, so this is seldom needed. */
export class Claims {
  readonly #call: Caller;

  /** Each dataset has one, as `dataset.claims`. */
  constructor(call: Caller) {
    this.#call = call;
  }

  /** All claims. */
  async list(options?: CallOptions): Promise<Claim[]> {
    checkOptions('claims.list', options);
    return this.#call('claims', {}, reading(options));
  }

  /**
   * Removes the dead claims and what they have staged, and gives them. A writer that was only slow starts again. If a
   * claim is `committing`, this first waits until its commit can no longer be running.
   */
  async clear(options?: ClearClaimsOptions): Promise<Claim[]> {
    checkOptions('claims.clear', options);
    const idle = options?.idleMs ?? DEFAULT_IDLE_MS;
    if (typeof idle !== 'number' || !(idle >= 0)) {
      throw new RecensionError('invalid', 'idleMs must be a number of milliseconds that is not negative');
    }
    return this.#call('clearClaims', { idle: Math.min(Math.floor(idle), 2 ** 32 - 1) }, reading(options));
  }
}
