// The in-memory store.

import { expectString } from '../engine/arguments.js';
import { disposeSymbol, Handle } from '../engine/handle.js';
import { checkOptions } from '../engine/options.js';
import { packRdf, type Rdf, type ReadOptions } from '../rdf/input.js';
import { Store, type StoreHandle } from './store.js';

/** How {@link MemoryStore.load} reads a document, and where it puts it. */
export interface LoadOptions extends ReadOptions {
  /** The IRI of the graph that takes the document's default graph. Its named graphs keep their names. */
  graph?: string;
}

/** An RDF dataset in memory. The default graph of a query without `FROM` is the union of all its graphs. */
export class MemoryStore extends Store implements Disposable {
  readonly #handle: Handle<StoreHandle>;

  /** @internal */
  constructor() {
    const handle = new Handle('the in-memory store', (wasm) => wasm.StoreHandle.memory());
    super({ use: (_, work) => handle.use(work), effects: () => ({}) });
    this.#handle = handle;
  }

  /** Adds a document, or nothing if it has an error. Its blank nodes are new to the store. */
  load(doc: Rdf, options?: LoadOptions): Promise<void> {
    return asPromise(() => {
      checkOptions('store.load', options);
      const graph = options?.graph === undefined ? undefined : expectString(options.graph, 'graph');
      const packed = packRdf(doc, options);
      this.#handle.use((store) => store.load(packed, graph));
    });
  }

  /** Everything in the store as N-Quads, which {@link load} reads back. */
  dump(options?: object): Promise<string> {
    return asPromise(() => {
      checkOptions('store.dump', options);
      return this.#handle.use((store) => store.dump());
    });
  }

  /** Frees the store's memory now, and not when it is collected. It cannot be used afterwards. */
  dispose(): void {
    this.#handle.dispose();
  }

  /** The same as {@link dispose}, for `using`. */
  declare [Symbol.dispose]: () => void;

  static {
    this.prototype[disposeSymbol] = function (this: MemoryStore) {
      this.dispose();
    };
  }
}

/** An empty store in memory. */
export function memoryStore(): MemoryStore {
  return new MemoryStore();
}

/** Runs `work` synchronously, but turns a throw into a rejection, like the store's other methods. */
function asPromise<T>(work: () => T): Promise<T> {
  return new Promise((resolve) => resolve(work()));
}
