// Long-lived objects in the wasm instance's memory.

import { RecensionError } from '../error.js';
import { type Bindings, call, isCurrent } from './engine.js';

/** `Symbol.dispose`, or the stand-in that compilers use where the runtime lacks it. */
export const disposeSymbol: typeof Symbol.dispose =
  (Symbol as Partial<SymbolConstructor>).dispose ?? (Symbol.for('Symbol.dispose') as typeof Symbol.dispose);

/** Owns one object in wasm. A handle that is never disposed is freed when it is collected. */
export class Handle<T extends { free(): void }> {
  readonly #name: string;
  readonly #wasm: Bindings;
  #object: T | undefined;

  /** `name` is what messages call the object, such as "the in-memory store". */
  constructor(name: string, create: (wasm: Bindings) => T) {
    this.#name = name;
    [this.#wasm, this.#object] = call((wasm) => [wasm, create(wasm)] as const);
  }

  /** Runs `work` on the object. */
  use<R>(work: (object: T, wasm: Bindings) => R): R {
    const object = this.#object;
    if (!object) throw new RecensionError('invalid', `${this.#name} has been disposed`);
    if (!isCurrent(this.#wasm)) {
      throw new RecensionError('internal', `${this.#name} was lost when Recension restarted after a fault of its own`);
    }
    return call((wasm) => work(object, wasm));
  }

  /** Frees the object. Doing so twice is harmless. */
  dispose(): void {
    const object = this.#object;
    this.#object = undefined;
    if (object && isCurrent(this.#wasm)) call(() => object.free());
  }
}
