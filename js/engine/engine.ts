// The wasm instance: starting it, calling it, and replacing it after a trap.

import { type Bindings, createBindings } from '#bindings';
import { load, loadNow } from '#loader';
import { type ErrorCode, type ErrorDetails, RecensionError } from '../error.js';

export type { Bindings };

let module: WebAssembly.Module | undefined;
let loading: Promise<void> | undefined;
let instance: Bindings | undefined;

/** Loads the WebAssembly. It is needed in browsers, and harmless elsewhere and when repeated. */
export function init(): Promise<void> {
  loading ??= load().then(
    (loaded) => {
      module ??= loaded;
    },
    (cause: unknown) => {
      loading = undefined;
      throw new RecensionError('internal', `cannot load Recension's WebAssembly: ${String(cause)}`, { cause });
    },
  );
  return loading;
}

/** Runs `work` on the instance. This is the only way into wasm. */
export function call<T>(work: (wasm: Bindings) => T): T {
  const wasm = (instance ??= instantiate());
  try {
    return work(wasm);
  } catch (thrown) {
    if (isErrorData(thrown)) {
      const { code, message, ...details } = thrown;
      throw new RecensionError(code, message, details);
    }
    if (!isTrap(thrown)) throw thrown;
    // A trap unwinds nothing, so the instance's memory can no longer be trusted.
    if (instance === wasm) instance = undefined;
    throw new RecensionError('internal', `Recension stopped on a fault of its own: ${thrown.message}`, {
      cause: thrown,
    });
  }
}

/** Whether `wasm` is the instance in use, and not one that has trapped. */
export function isCurrent(wasm: Bindings): boolean {
  return wasm === instance;
}

function instantiate(): Bindings {
  module ??= loadNow();
  if (!module) throw new RecensionError('invalid', 'Recension is not loaded yet: call `await init()` first');
  const wasm: Bindings = createBindings(finalisersWhile(() => isCurrent(wasm)));
  wasm.initSync({ module });
  return wasm;
}

/** A `FinalizationRegistry` that leaves an instance alone once it has trapped. */
function finalisersWhile(isSound: () => boolean): unknown {
  if (typeof FinalizationRegistry === 'undefined') return undefined;
  return class extends FinalizationRegistry<unknown> {
    constructor(free: (held: unknown) => void) {
      super((held) => {
        if (isSound()) free(held);
      });
    }
  };
}

/** Rust throws its errors as plain objects. */
function isErrorData(thrown: unknown): thrown is ErrorDetails & { code: ErrorCode; message: string } {
  return typeof thrown === 'object' && thrown !== null && !('stack' in thrown) && 'code' in thrown;
}

/** Engines report an exhausted call stack as a `RangeError` or, in Firefox, an `InternalError`. */
function isTrap(thrown: unknown): thrown is Error {
  if (thrown instanceof WebAssembly.RuntimeError) return true;
  return thrown instanceof Error && /^(RangeError: Maximum call stack|InternalError)/.test(String(thrown));
}
