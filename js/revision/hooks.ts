// The application's functions that a call runs, and how a signal ends a write.

import type { Quad } from '@rdfjs/types';
import { expectList, expectString } from '../engine/arguments.js';
import { type Effects, sleep } from '../engine/task.js';
import { type PackedQuads, unpackQuads } from '../rdf/packed.js';
import type { Description, Iri, PlannedWrite, Progress, Validator } from './types.js';

/** How long an aborted write may take to clean up, or to learn that it has committed, before the call rejects. */
const GRACE_MS = 1000;

/** A store in memory never waits. A call that is watched pauses this often, so that events and timers can abort it. */
const MAX_BUSY_MS = 50;

/** What the caller of one operation has given. */
export interface Hooks {
  signal?: AbortSignal | undefined;
  onProgress?: ((progress: Progress) => void) | undefined;
  beforeWrite?: ((write: PlannedWrite) => unknown) | undefined;
  validate?: Validator | undefined;
}

interface PackedEdit {
  records: { iri: string; quads: PackedQuads }[];
  remove: string[];
}

/** The effects of one call. Only text passes through wasm, so what a hook throws is kept here and thrown again. */
export class HookEffects {
  readonly #hooks: Hooks;
  #thrown: { error: unknown } | undefined;
  #lastBreak = Date.now();
  #phase: Progress['phase'] | undefined;

  constructor(hooks: Hooks) {
    this.#hooks = hooks;
  }

  /** Which effects wasm is to ask for. */
  get fields(): Record<string, boolean> {
    const { signal, onProgress, beforeWrite, validate } = this.#hooks;
    return { reports: Boolean(signal ?? onProgress), asks: Boolean(beforeWrite), validates: Boolean(validate) };
  }

  /** Runs a read. `start` is given the effects, and the signal that drops the task. */
  read<T>(start: (effects: Effects, signal?: AbortSignal) => Promise<T>): Promise<T> {
    return this.#rethrowing(start(this.#effects(), this.#hooks.signal));
  }

  /**
   * Runs a write. Dropping its task would leave a claim in the store, so the signal only makes the next report of
   * progress fail. The write then withdraws by itself, in the background if the store is slow.
   */
  write<T>(start: (effects: Effects) => Promise<T>): Promise<T> {
    const { signal } = this.#hooks;
    const run = () => this.#rethrowing(start({ ...this.#effects(), sleep: (time: number) => this.#sleep(time) }));
    if (!signal) return run();
    // The caller may abort as soon as it has the promise.
    const running = Promise.resolve().then(() => (signal.throwIfAborted(), run()));
    let timer: ReturnType<typeof setTimeout> | undefined;
    let giveUp = (): void => undefined;
    const abandoned = new Promise<void>((resolve) => (giveUp = () => void (timer = setTimeout(resolve, GRACE_MS))));
    signal.addEventListener('abort', giveUp);
    const rejection = abandoned.then(() => (signal.throwIfAborted(), running));
    return Promise.race([running, rejection]).finally(() => {
      clearTimeout(timer);
      signal.removeEventListener('abort', giveUp);
    });
  }

  #effects(): Effects {
    const { signal, onProgress, beforeWrite, validate } = this.#hooks;
    const keep = (error: unknown): never => {
      this.#thrown = { error };
      // This code tells wasm that the failure is not the store's, and so is not worth another attempt.
      throw Object.assign(new Error('the caller ended the call'), { code: 'invalid' });
    };
    const check = (work: () => unknown): void => {
      try {
        signal?.throwIfAborted();
        work();
        signal?.throwIfAborted();
      } catch (error) {
        keep(error);
      }
    };
    const problemsOf = async ({ records: packed, remove }: PackedEdit): Promise<string[][]> => {
      const records = packed.map(({ iri, quads }): Description => ({ iri, quads: unpackQuads(quads) }));
      const put = records.flatMap(({ quads }): Quad[] => quads);
      const problems = expectList((await validate?.({ put, remove, records })) ?? [], 'the result of validate');
      return problems.map(({ record, message }) => [
        expectString(textOf(record), "each problem's record"),
        expectString(message, "each problem's message"),
      ]);
    };
    return {
      progress: (progress: Progress) => {
        this.#phase = progress.phase;
        check(() => onProgress?.(progress));
        if (Date.now() - this.#lastBreak < MAX_BUSY_MS) return undefined;
        return sleep(0).then(() => check(() => (this.#lastBreak = Date.now())));
      },
      beforeWrite: (write: PlannedWrite) => (async () => void (await beforeWrite?.(write)))().catch(keep),
      validate: (edit: PackedEdit) => problemsOf(edit).catch(keep),
    };
  }

  /** An abort only cuts short a wait for other writers. Any other pause lets a commit end, and must be whole. */
  #sleep(milliseconds: number): Promise<void> {
    const signal = this.#phase === 'wait' && !this.#thrown ? this.#hooks.signal : undefined;
    return sleep(milliseconds, signal);
  }

  async #rethrowing<T>(running: Promise<T>): Promise<T> {
    try {
      return await running;
    } catch (error) {
      throw this.#thrown ? this.#thrown.error : error;
    }
  }
}

function textOf(iri: Iri): unknown {
  return typeof iri === 'object' ? (iri as { value?: unknown } | null)?.value : iri;
}
