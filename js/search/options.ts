// What a search is set up with, and what each request adds to that.

import type { Rdf } from '../rdf/input.js';
import type { WarningOptions } from '../rdf/warnings.js';

/** Gravsearch's two schemas: a value is a literal in the simple one, and a node in the complex one. */
export type Schema = 'simple' | 'complex';

/** How the ontologies are read. */
export interface RefreshOptions {
  /** Abandons the reading. */
  signal?: AbortSignal | undefined;
}

/** The settings of a search. */
export interface SearchOptions extends RefreshOptions, WarningOptions {
  /** How data is laid out: as DSP-API has it (the default), or as ordinary triples. */
  model?: 'knora' | 'rdf';
  /**
   * The ontologies, in the form in which a store holds them. They are read from the store when not given, and so are
   * `knora-base` and `standoff` when they are not among them.
   */
  ontologies?: Rdf[];
  /** The graphs to search. By default, every graph except revision history. */
  graphs?: string[];
  /** `'strict'` (the default) answers as if hidden data did not exist. `'dsp'` filters after paging. */
  permissions?: 'strict' | 'dsp';
  /** The project of each request that names none. */
  limitToProject?: string | undefined;
  /** The number of main resources on a full page; 25 by default. */
  pageSize?: number;
  /** `false` sends the prequery as it was first built, which changes the speed and never the answer. */
  optimise?: boolean;
  /** The host in the IRIs of project ontologies; `http://0.0.0.0:3333` by default. */
  apiHost?: string;
  /** The base of ARK URLs; `http://0.0.0.0:3336` by default. */
  arkResolver?: string;
  /** The number of the authority that assigns the ARKs; 72163 by default. */
  arkNaan?: number | string;
  /** The base of file URLs; `http://0.0.0.0:1024` by default. */
  iiifBase?: string;
}

/** Somebody who is logged in. Users, groups and projects are named by IRI. */
export interface User {
  iri: string;
  /** The groups, defined by projects, that the user is in. */
  groups?: string[];
  /** The projects that the user is a member of. */
  projects?: string[];
  /** The projects in which the user may do everything. */
  adminOf?: string[];
  /** Whether the user may do everything everywhere. */
  systemAdmin?: boolean;
  /** The language that the user prefers for labels; `en` by default. */
  language?: string;
}

/** Who is asking. */
export interface CountOptions {
  /** The user; anonymous when absent. */
  user?: User | null | undefined;
  /** Finds only main resources of this project. */
  limitToProject?: string | undefined;
  /** Abandons the request. */
  signal?: AbortSignal | undefined;
}

/** Who is asking, and for which page. */
export interface RunOptions extends CountOptions {
  /** The schema of the response, whatever that of the query; `'complex'` by default. */
  schema?: Schema | undefined;
  /** Whether the complex schema shows markup as `'xml'` (the default), or leaves it in the store as `'standoff'`. */
  markup?: 'xml' | 'standoff' | undefined;
  /** Whether the JSON-LD is nested (`'hierarchical'`, the default), or has every node at the top level. */
  rendering?: 'hierarchical' | 'flat' | undefined;
  /** The page, from 0. It takes the place of the query's `OFFSET`. */
  page?: number | undefined;
}

/** How a list is described. */
export interface ListNodeOptions {
  /** The language that is preferred for labels and comments; `en` by default. */
  language?: string | undefined;
  /** Abandons the request. */
  signal?: AbortSignal | undefined;
}

/** How an ontology is described. */
export interface OntologyOptions extends Pick<ListNodeOptions, 'language'> {
  /** Gives labels and comments in every language, with the preferred one first. */
  allLanguages?: boolean | undefined;
}

/** Which request to compile a query for. */
export interface CompileOptions extends Pick<RunOptions, 'user' | 'limitToProject' | 'page' | 'schema' | 'markup'> {
  /** Compiles the count, and not a page. */
  count?: boolean | undefined;
}
