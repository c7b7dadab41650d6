// Asynchronous work, as state of a component.

import { useEffect, useState } from 'preact/hooks';

export interface Loaded<T> {
  /** The previous value stays here while the next one loads. */
  value?: T;
  error?: unknown;
  isLoading: boolean;
}

/** Runs `load` again whenever an input changes. The result of an outdated run is ignored. */
export function useLoaded<T>(load: (signal: AbortSignal) => Promise<T>, inputs: unknown[]): Loaded<T> {
  const [outcome, setOutcome] = useState<{ inputs?: unknown[]; value?: T; error?: unknown }>({});
  useEffect(() => {
    const controller = new AbortController();
    const { signal } = controller;
    load(signal).then(
      (value) => signal.aborted || setOutcome({ inputs, value }),
      (error: unknown) => signal.aborted || setOutcome({ inputs, error }),
    );
    return () => controller.abort();
  }, inputs);
  const isLoading = !outcome.inputs?.every((input, at) => input === inputs[at]);
  return { value: outcome.value, error: outcome.error, isLoading };
}

export interface Action {
  /** Starts `work`, unless the last is still under way. */
  run: (work: () => Promise<unknown>) => void;
  error?: unknown;
  isBusy: boolean;
}

/** Tracks whether an asynchronous action, such as a button's, is running or has failed. */
export function useAction(): Action {
  const [state, setState] = useState<Omit<Action, 'run'>>({ isBusy: false });
  function run(work: () => Promise<unknown>) {
    if (state.isBusy) return;
    setState({ isBusy: true });
    work().then(
      () => setState({ isBusy: false }),
      (error: unknown) => setState({ isBusy: false, error }),
    );
  }
  return { ...state, run };
}
