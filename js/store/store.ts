// The base class of the in-memory store and of endpoints, and the way to run a wasm task on either.

import type { BlankNode, Literal, NamedNode, Quad } from '@rdfjs/types';
import { expectString, wrongType } from '../engine/arguments.js';
import type { Bindings } from '../engine/engine.js';
import { checkOptions } from '../engine/options.js';
import { type Effects, runTask } from '../engine/task.js';
import { checkSize, limitOf, type LimitOptions } from '../limits.js';
import { type PackedQuads, type PackedTerms, unpackQuads, unpackTerms } from '../rdf/packed.js';

/** One solution of a `SELECT` query, by variable name without the `?`. A variable that is unbound is absent. */
export type Solution = Record<string, NamedNode | BlankNode | Literal>;

/** The options of one request to a store. */
export interface RequestOptions extends LimitOptions {
  /** Aborts the request, which then throws the signal's reason. An update may have taken effect all the same. */
  signal?: AbortSignal;
}

/** @internal */
export type StoreHandle = Bindings['StoreHandle']['prototype'];

/** @internal How a task reaches a store. */
export interface Connection {
  /** Runs `work` with a handle that lasts only for that call. */
  use<R>(wasm: Bindings, work: (handle: StoreHandle) => R): R;
  effects(signal?: AbortSignal): Effects;
}

interface PackedSolutions extends PackedTerms {
  variables: string[];
  rows: number;
  cells: Uint32Array;
}

const connections = new WeakMap<object, Connection>();

/** Where data lives: a {@link MemoryStore}, or a server from `sparqlEndpoint`. */
export class Store {
  /** @internal */
  constructor(connection: Connection) {
    connections.set(this, connection);
  }

  /** Runs a `SELECT` query. */
  async select(query: string, options?: RequestOptions): Promise<Solution[]> {
    checkOptions('store.select', options);
    checkSparql(query, 'the query', options);
    return unpackSolutions(await runOnStore(this, (store) => store.select(query), { signal: options?.signal }));
  }

  /** Runs a `CONSTRUCT` or `DESCRIBE` query. */
  async construct(query: string, options?: RequestOptions): Promise<Quad[]> {
    checkOptions('store.construct', options);
    checkSparql(query, 'the query', options);
    return unpackQuads(
      await runOnStore<PackedQuads>(this, (store) => store.construct(query), { signal: options?.signal }),
    );
  }

  /** Runs a SPARQL Update request. */
  async update(update: string, options?: RequestOptions): Promise<void> {
    checkOptions('store.update', options);
    checkSparql(update, 'the update', options);
    await runOnStore(this, (store) => store.update(update), { signal: options?.signal });
  }
}

/** @internal `value`, if it is a store. */
export function expectStore(value: unknown): Store {
  connectionOf(value);
  return value as Store;
}

/** @internal Runs the task that `create` makes, with the effects that the store needs. */
export async function runOnStore<T>(
  store: Store,
  create: (handle: StoreHandle, wasm: Bindings) => Bindings['Task']['prototype'],
  { effects, signal }: { effects?: Effects; signal?: AbortSignal } = {},
): Promise<T> {
  const connection = connectionOf(store);
  expectSignal(signal);
  const start = (wasm: Bindings) => connection.use(wasm, (handle) => create(handle, wasm));
  return runTask<T>(start, { ...connection.effects(signal), ...effects }, signal);
}

/** @internal `signal`, if it is one or is absent. */
export function expectSignal(signal: AbortSignal | undefined): AbortSignal | undefined {
  if (signal === undefined || typeof (signal as AbortSignal | null)?.throwIfAborted === 'function') return signal;
  throw wrongType('signal', 'an AbortSignal', signal);
}

function checkSparql(text: string, name: string, options?: RequestOptions): void {
  checkSize(name, expectString(text, name).length, limitOf(options?.limits, 'documentBytes'));
}

function connectionOf(value: unknown): Connection {
  const connection = connections.get(value as object);
  if (!connection) throw wrongType('the store', 'what memoryStore() or sparqlEndpoint() gives', value);
  return connection;
}

function unpackSolutions(packed: PackedSolutions): Solution[] {
  const { variables, rows, cells } = packed;
  const terms = unpackTerms(packed);
  return Array.from({ length: rows }, (_, row) => {
    const solution: Solution = {};
    variables.forEach((variable, column) => {
      const cell = cells[row * variables.length + column];
      if (cell) solution[variable] = terms[cell] as Solution[string];
    });
    return solution;
  });
}
