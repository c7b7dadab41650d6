// Gravsearch over a store.

import { expectObject, expectString, wrongType } from '../engine/arguments.js';
import type { Bindings } from '../engine/engine.js';
import { Handle, disposeSymbol } from '../engine/handle.js';
import { type Call, checkOptions } from '../engine/options.js';
import { packRdf } from '../rdf/input.js';
import { type Store, expectStore, runOnStore } from '../store/store.js';
import { type Completion, type PackedCompletions, unpackCompletions } from './completion.js';
import type { Diagnostic, Inspection } from './inspection.js';
import type {
  CompileOptions,
  CountOptions,
  ListNodeOptions,
  OntologyOptions,
  RefreshOptions,
  RunOptions,
  SearchOptions,
} from './options.js';
import type { Json, Page, Resource } from './results.js';
import { type PrequeryRow, cellsOf } from './rows.js';

/** The SPARQL that a query becomes. */
export interface CompiledQuery {
  /** The `SELECT` query for one page of main resources, or for their number. */
  prequery: string;
  /** The query that fetches the page, given the rows that the prequery found. */
  mainQuery(rows: Iterable<PrequeryRow>): string;
}

const DEFAULT_PAGE_SIZE = 25;

type SearchHandle = Bindings['SearchHandle']['prototype'];

/** A page as it leaves wasm, where JSON text is the quickest way for a large tree to cross. */
interface PageData extends Pick<Page, 'mayHaveMoreResults' | 'number'> {
  resources: string;
  jsonLd: string;
}

/** Sets up a search over `store`, reading its ontologies in one request. */
export async function gravsearch(store: Store, options: SearchOptions = {}): Promise<Search> {
  expectStore(store);
  const { ontologies } = expectObject(options, 'the options');
  checkOptions('gravsearch', options);
  if (ontologies !== undefined && !Array.isArray(ontologies)) throw wrongType('ontologies', 'an array', ontologies);
  const documents = ontologies?.map((ontology) => packRdf(ontology, { onWarning: options.onWarning }, 'an ontology'));
  const search = new Search(
    store,
    new Handle('the search', (wasm) => new wasm.SearchHandle(options, documents)),
    options,
  );
  try {
    await search.refresh({ signal: options.signal });
  } catch (error) {
    search.dispose();
    throw error;
  }
  return search;
}

/** Gravsearch over one store. {@link gravsearch} makes one. */
export class Search {
  readonly #store: Store;
  readonly #handle: Handle<SearchHandle>;
  readonly #settings: SearchOptions;

  /** @internal */
  constructor(store: Store, handle: unknown, settings: SearchOptions) {
    this.#settings = { ...settings };
    this.#store = store;
    this.#handle = handle as Handle<SearchHandle>;
  }

  /** The schema, types and diagnostics of a query. It uses no network, and a bad query does not make it throw. */
  inspect(query: string): Inspection {
    if (typeof query !== 'string') {
      const { code, message } = wrongType('the query', 'a string', query);
      const diagnostic: Diagnostic = {
        severity: 'error',
        code,
        message,
        from: 0,
        to: 0,
        fixes: [],
        suggestions: [],
        related: [],
      };
      return { schema: 'simple', types: {}, variables: [], diagnostics: [diagnostic] };
    }
    return JSON.parse(this.#handle.use((search) => search.inspect(query))) as Inspection;
  }

  /**
   * What can be typed at `offset`, in UTF-16 units, best first. The query may be unfinished, and the offset is its end
   * unless given. It uses no network, and a bad query or offset does not make it throw.
   */
  complete(query: string, offset?: number): Completion[] {
    if (typeof query !== 'string') return [];
    const at = typeof offset === 'number' ? Math.max(0, Math.min(offset, query.length)) : query.length;
    return unpackCompletions(this.#handle.use((search) => search.complete(query, at) as PackedCompletions | undefined));
  }

  /** The SPARQL that {@link run} or {@link count} would send. It uses no network. */
  compile(query: string, options: CompileOptions = {}): CompiledQuery {
    expectString(query, 'the query');
    const request = { ...this.#checkedOptions('search.compile', options) };
    const { prequery, columns } = this.#handle.use(
      (search) => search.compile(query, request) as { prequery: string; columns: string[] },
    );
    return {
      prequery,
      mainQuery: (rows) => {
        const cells = cellsOf(rows, columns);
        return this.#handle.use((search) => search.mainQuery(query, request, cells));
      },
    };
  }

  /** One page of results. As a rule it costs two requests to the store, or one if it is empty. */
  async run(query: string, options: RunOptions = {}): Promise<Page> {
    const { resources, jsonLd, ...page } = await this.#runQuery<PageData>('run', query, options);
    return {
      resources: JSON.parse(resources) as Resource[],
      ...page,
      toJsonLd: () => JSON.parse(jsonLd) as Record<string, Json>,
    };
  }

  /** The number of main resources on all pages together. */
  count(query: string, options: CountOptions = {}): Promise<number> {
    return this.#runQuery<number>('count', query, options);
  }

  /** Every main resource, from the page that {@link run} would give onwards. A page is fetched when it is needed. */
  async *all(query: string, options: RunOptions = {}): AsyncGenerator<Resource, void> {
    for (let request = options; ;) {
      const page = await this.#runQuery<Omit<PageData, 'jsonLd'>>('resources', query, request);
      yield* JSON.parse(page.resources) as Resource[];
      if (!page.mayHaveMoreResults) return;
      request = { ...options, page: page.number + 1 };
    }
  }

  /**
   * The ontology whose IRI in the complex schema is `iri`, as DSP-API's JSON-LD. It uses no network.
   *
   * @throws {RecensionError} `not-found`, if there is no such ontology.
   */
  ontology(iri: string, options: OntologyOptions = {}): Record<string, Json> {
    expectString(iri, 'the ontology');
    checkOptions('search.ontology', expectObject(options, 'the options'));
    return JSON.parse(this.#handle.use((search) => search.ontology(iri, options))) as Record<string, Json>;
  }

  /**
   * The list whose root is `iri`, with all its nodes, as DSP-API's JSON-LD. It costs one request to the store.
   *
   * @throws {RecensionError} `not-found`, if that is not the root of a list.
   */
  list(iri: string, options: ListNodeOptions = {}): Promise<Record<string, Json>> {
    return this.#list(iri, true, options);
  }

  /**
   * One node of a list, without those below it, as DSP-API's JSON-LD. It costs one request to the store.
   *
   * @throws {RecensionError} `not-found`, if that is not a list node.
   */
  listNode(iri: string, options: ListNodeOptions = {}): Promise<Record<string, Json>> {
    return this.#list(iri, false, options);
  }

  /**
   * Reads the store's ontologies, projects, groups and XML mappings again, in one request. Until it has succeeded,
   * requests go on with what was read before.
   */
  async refresh(options: RefreshOptions = {}): Promise<void> {
    const { signal } = this.#checkedOptions('search.refresh', options);
    await runOnStore(this.#store, (connection) => this.#handle.use((it) => it.refresh(connection)), { signal });
  }

  /** Frees the ontologies. The store is left as it is. */
  dispose(): void {
    this.#handle.dispose();
  }

  /** The same as {@link dispose}, for `using`. */
  declare [Symbol.dispose]: () => void;

  static {
    this.prototype[disposeSymbol] = function (this: Search) {
      this.dispose();
    };
  }

  async #list(iri: string, isWhole: boolean, options: ListNodeOptions): Promise<Record<string, Json>> {
    expectString(iri, 'the list node');
    const { signal } = this.#checkedOptions('search.list', options);
    const text = await runOnStore<string>(
      this.#store,
      (connection) => this.#handle.use((it) => it.list(connection, iri, isWhole, options)),
      { signal },
    );
    return JSON.parse(text) as Record<string, Json>;
  }

  async #runQuery<T>(method: 'run' | 'resources' | 'count', query: string, options: RunOptions): Promise<T> {
    expectString(query, 'the query');
    const request = this.#checkedOptions(method === 'resources' ? 'search.all' : `search.${method}`, options);
    return runOnStore<T>(
      this.#store,
      (connection) => this.#handle.use((it) => it[method](connection, query, request)),
      {
        signal: request.signal,
      },
    );
  }

  /** `options`, checked. They may repeat the settings of the search, but cannot change them. */
  #checkedOptions<T extends CountOptions>(call: Call, options: T): T {
    const { graphs, permissions = 'strict', pageSize = DEFAULT_PAGE_SIZE, limitToProject } = this.#settings;
    const inForce = { graphs: [graphs], permissions: [permissions], pageSize: [pageSize] };
    checkOptions(call, expectObject(options, 'the options'), inForce);
    return limitToProject === undefined || options.limitToProject ? options : { ...options, limitToProject };
  }
}
