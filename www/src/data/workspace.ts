// What the views work on, whether it is in this browser or on a server.

import type { Dataset, Search, Store } from 'recension';
import type { Params } from '../route.js';
import type { Prefixes } from './names.js';

export const PAGE_SIZE = 10;

/** A store, and the search over it. */
export interface Searchable {
  store: Store;
  search: Search;
  model: 'rdf' | 'knora';
  prefixes: Prefixes;
}

/** The data at one moment. Each change brings a new object, so a view reloads whatever depends on this one. */
export interface Workspace extends Searchable {
  /** Identifies the backend: the browser, or one graph on one endpoint. */
  id: string;
  /** For reading. Writes go through `write` in current.ts. */
  dataset: Dataset;
}

/** A place where data is kept. */
export interface Backend {
  open(): Promise<Workspace>;
  /** Runs `change` and keeps what it did. It may be run again, on newer data, if another tab was quicker. */
  write<T>(change: (dataset: Dataset) => Promise<T>): Promise<T>;
}

export interface ViewProps {
  workspace: Workspace;
  params: Params;
}
