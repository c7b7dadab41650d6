// Drives a Rust future to its end, performing the effects that it asks for.

import type { Bindings } from './engine.js';
import { Handle } from './handle.js';

/** What a task may ask for, by name. Rust and the effect agree on the argument's type. */
export type Effects = Record<string, (argument: never) => unknown>;

type Task = Bindings['Task']['prototype'];
type Resume = (task: Task) => unknown;
type Step<T> = { value: T } | { effect: string; argument: never };

/**
 * Runs the task that `create` makes, and gives its value. When `signal` aborts, the task is dropped
 * at its next effect and the signal's reason is thrown.
 */
export async function runTask<T>(
  create: (wasm: Bindings) => Task,
  effects: Effects = {},
  signal?: AbortSignal,
): Promise<T> {
  signal?.throwIfAborted();
  const available: Effects = { sleep: (milliseconds: number) => sleep(milliseconds, signal), ...effects };
  const task = new Handle('the operation', create);
  try {
    let step = task.use((running) => running.start() as Step<T>);
    while ('effect' in step) {
      const performed = perform(available, step.effect, step.argument);
      // An effect that needs no waiting does not let other tasks in, so a write in memory runs in one go.
      const resume = performed instanceof Promise ? await performed : performed;
      signal?.throwIfAborted();
      step = task.use(resume) as Step<T>;
    }
    return step.value;
  } finally {
    task.dispose();
  }
}

/** Performs one effect, and returns the function that resumes the task with its result or its error. */
function perform(effects: Effects, name: string, argument: never): Resume | Promise<Resume> {
  const resume =
    (reply: unknown) =>
    (task: Task): unknown =>
      task.resume(reply);
  const fail =
    (error: unknown) =>
    (task: Task): unknown =>
      task.fail(error);
  try {
    const effect = effects[name];
    if (!effect) throw new Error(`nothing provides the effect "${name}"`);
    const reply = effect(argument);
    return reply === undefined ? resume(reply) : Promise.resolve(reply).then(resume, fail);
  } catch (error) {
    return fail(error);
  }
}

/** Waits for `milliseconds`, or until `signal` aborts. */
export function sleep(milliseconds: number, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const wake = (): void => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', wake);
      resolve();
    };
    const timer = setTimeout(wake, milliseconds);
    signal?.addEventListener('abort', wake);
  });
}
