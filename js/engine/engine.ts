// The wasm instance: starting it, calling it, and replacing it after a trap.

import { type Bindings, createBindings } from '#bindings';
import { loader } from '#loader';
import { type ErrorCode, type ErrorDetails, RecensionError } from '../error.js';
import { compile, expectSource, type WasmSource } from './source.js';

export type { Bindings };

/** The name by which this bundle is imported, which the build fills in. */
declare const ENTRY: string;

/** Where {@link init} finds the WebAssembly. */
export interface InitOptions {
  /** This entry's wasm file, where it is not beside the script: `recension.wasm` or `recension-diff.wasm`. */
  wasm?: WasmSource | undefined;
}

let module: WebAssembly.Module | undefined;
let starting: Promise<void> | undefined;
let instance: Bindings | undefined;
/** What a {@link callback} has thrown during the call that is running. */
let interruption: { thrown: unknown } | undefined;

/** Loads the WebAssembly. It is needed in browsers, and harmless elsewhere and when repeated. */
export async function init(options?: InitOptions): Promise<void> {
  const source = expectSource(options?.wasm) ?? loader.url?.();
  if (instance) return;
  // Start synchronously if possible: the requests of a Cloudflare Worker cannot share a pending promise.
  if (source === undefined) instance = startSync();
  else await (starting ??= start(source).finally(() => (starting = undefined)));
}

/** Runs `work` on the instance. This is the only way into wasm. */
export function call<T>(work: (wasm: Bindings) => T): T {
  try {
    return callInstance(work);
  } finally {
    rethrowInterruption();
  }
}

/**
 * Wraps a user's function for wasm to call. An exception must not pass through wasm, which would unwind nothing. So
 * the wrapper gives `false`, on which wasm stops, and {@link call} throws the exception once wasm has returned.
 */
export function callback<A>(user: (argument: A) => unknown): (argument: A) => boolean {
  return (argument) => {
    try {
      if (!interruption) user(argument);
    } catch (thrown) {
      interruption = { thrown };
    }
    return !interruption;
  };
}

function rethrowInterruption(): void {
  if (!interruption) return;
  const { thrown } = interruption;
  interruption = undefined;
  throw thrown;
}

function callInstance<T>(work: (wasm: Bindings) => T): T {
  const wasm = (instance ??= startSync());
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

/** Starts an instance without blocking. A browser's main thread may not start a large one in any other way. */
async function start(source: WasmSource): Promise<void> {
  try {
    const compiled = module ?? (await compile(source));
    const wasm = newBindings();
    wasm.attach(await WebAssembly.instantiate(compiled, wasm.imports()), compiled);
    module = compiled;
    instance ??= wasm;
  } catch (cause) {
    throw cannotLoad(cause);
  }
}

/** Starts an instance synchronously, from the loader's module or from the one that was compiled before a trap. */
function startSync(): Bindings {
  if (!module && !loader.module) {
    throw new RecensionError('invalid', `Recension is not loaded yet: call \`await init()\` from "${ENTRY}" first`);
  }
  try {
    const compiled = (module ??= loader.module?.()) as WebAssembly.Module;
    const wasm = newBindings();
    wasm.attach(new WebAssembly.Instance(compiled, wasm.imports()), compiled);
    return wasm;
  } catch (cause) {
    if (loader.module) throw cannotLoad(cause);
    const message = 'Recension could not restart after a fault of its own: call `await init()` again';
    throw new RecensionError('internal', message, { cause });
  }
}

function cannotLoad(cause: unknown): RecensionError {
  return new RecensionError('internal', `cannot load the WebAssembly of "${ENTRY}": ${String(cause)}`, { cause });
}

function newBindings(): Bindings {
  const wasm: Bindings = createBindings(guardedFinalizationRegistry(() => isCurrent(wasm)));
  return wasm;
}

/** A `FinalizationRegistry` that frees nothing once the instance has trapped, as its memory may be corrupt. */
function guardedFinalizationRegistry(isUsable: () => boolean): unknown {
  if (typeof FinalizationRegistry === 'undefined') return undefined;
  return class extends FinalizationRegistry<unknown> {
    constructor(free: (held: unknown) => void) {
      super((held) => {
        if (isUsable()) free(held);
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
