// Ctrl-C during a write: it is stopped in a way that leaves no doubt whether anything was written.

import { constants } from 'node:os';
import { setImmediate } from 'node:timers/promises';
import { eraseBar } from './progress.js';

const SIGNALS = ['SIGINT', 'SIGTERM'] as const;
type Signal = (typeof SIGNALS)[number];

/** The end of a write that a signal stopped in time. */
export class Interrupted extends Error {
  /** What a shell reports of a program that the signal ended. */
  readonly exitCode: number;

  constructor(signal: Signal) {
    super('interrupted, and nothing was written');
    this.exitCode = 128 + constants.signals[signal];
  }
}

/**
 * Turns the first signal into an abort. A commit that is under way is waited for, since an abort would leave its
 * outcome unknown. A second signal ends the process at once.
 */
export class Interrupt {
  readonly #controller = new AbortController();
  readonly signal = this.#controller.signal;
  #received: Interrupted | undefined;
  #isCommitting = false;

  /** Listens until {@link release}. An aborted write may still be withdrawing its claim after it has failed. */
  constructor() {
    for (const signal of SIGNALS) process.on(signal, this.#receive);
  }

  /** Says whether the write is committing. If a commit has failed and the write starts again, it is aborted then. */
  setCommitting(isCommitting: boolean): void {
    this.#isCommitting = isCommitting;
    if (this.#received && !isCommitting) this.#controller.abort(this.#received);
  }

  /** Throws if the write is aborted. Work in memory never yields, so a signal that came during it is only heard here. */
  async check(): Promise<void> {
    // Signals are read between two rounds of immediates.
    await setImmediate();
    await setImmediate();
    this.signal.throwIfAborted();
  }

  /** Ends the watch over a write that has been made. */
  release(): void {
    for (const signal of SIGNALS) process.off(signal, this.#receive);
  }

  readonly #receive = (signal: Signal): void => {
    eraseBar();
    if (this.#received) {
      const outcome = this.#isCommitting ? 'recension log shows whether it was written' : 'nothing was written';
      console.error(`error: stopped at once; ${outcome}. On an endpoint, recension claims shows what is left`);
      process.exit(this.#received.exitCode);
    }
    this.#received = new Interrupted(signal);
    if (this.#isCommitting)
      console.error('The commit has begun. Waiting for its outcome; press Ctrl-C again to leave.');
    this.setCommitting(this.#isCommitting);
  };
}
