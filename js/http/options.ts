// What a handler is set up with.

import { type ChangedRecord, type Dataset, type PlannedWrite, RecensionError, type Search, type User } from 'recension';
import { rejectIgnoredOptions } from '../engine/guards.js';

/**
 * What a request wants to do.
 *
 * - `search`: run queries, and read the ontologies and lists that explain their results.
 * - `read`: read, list or export live records.
 * - `history`: read revisions, drafts, changes, tags, diffs, the log, blame, past states and the list of deleted records.
 * - `create`, `update`: write a new record; replace a live one, with a revision.
 * - `draft`: save a revision or propose a change, and leave the live record alone; comment on a change.
 * - `publish`: set a revision's status, which approves, reverts, restores or withdraws. Saving a revision as `archive`
 *   needs it too, and so does deciding on a proposal, undoing a change or tagging.
 * - `delete`: remove a live record, and keep its history.
 * - `erase`: destroy content for good, by deleting revisions, by a hard delete, or by an update without a revision.
 */
export type Action = 'search' | 'read' | 'history' | 'create' | 'update' | 'draft' | 'publish' | 'delete' | 'erase';

/** A method of a dataset that concerns a change or the whole dataset. */
export type Operation =
  | 'commit'
  | 'sync'
  | 'rename'
  | 'restore'
  | 'export'
  | 'diff'
  | 'recordsIn'
  | 'reindex'
  | `changes.${'list' | 'get' | 'diff' | 'review' | 'amend' | 'approve' | 'reject' | 'comment' | 'revert'}`
  | `tags.${'list' | 'set' | 'delete'}`;

/** What an action is needed for. */
export interface AccessDetails {
  /** The method that the request stands for. Setting a draft's status counts as approving or rejecting it. */
  operation?: Operation;
  /** What the write does to the record, or proposes to. */
  effect?: ChangedRecord['action'];
  /** The proposal that is amended, approved or rejected, and who has proposed or amended it. */
  proposal?: PlannedWrite['proposal'];
}

/** The question that `authorize` answers. */
export interface Access<U extends User = User> extends AccessDetails {
  /** What `authenticate` gave; `undefined` for an anonymous request. */
  user: U | undefined;
  action: Action;
  /** The dataset's name in `datasets`. A search has none. */
  dataset: string | undefined;
  /** The record's IRI. A search has none, and nor has a question about the dataset as a whole, such as for a list. */
  record: string | undefined;
}

/** Which other origins' pages may call the handler. */
export interface CorsOptions {
  /** Origins such as `https://editor.example.org`, or `'*'` for all. */
  origins: string | readonly string[];
  /** Whether those pages may send cookies. It cannot be combined with `'*'`. */
  credentials?: boolean;
}

/** What a handler serves, and to whom. */
export interface HandlerOptions<U extends User = User> {
  /** Answers DSP-API's search routes. */
  search?: Search;
  /** The datasets to serve, each under `/datasets/{name}`. */
  datasets?: Readonly<Record<string, Dataset>>;
  /** Says who sent a request. If it throws, the answer is a 401, or the `HttpError` that it threw. */
  authenticate?: (request: Request) => U | null | undefined | Promise<U | null | undefined>;
  /** Allows an action by giving `true`. Without it, anyone may `search` and `read`, and nobody may do more. */
  authorize?: (access: Access<U>) => boolean | Promise<boolean>;
  /** The origins whose pages may call the handler. None by default. */
  cors?: CorsOptions | CorsOptions['origins'];
  /** The path that all routes are under, such as `/api`. */
  basePath?: string;
  /** The largest request body, in bytes; 1 MiB by default. */
  maxBodyBytes?: number;
  /** Gets each error that the client is not shown. By default they go to `console.error`. */
  onError?: (error: unknown, request: Request) => void;
}

/** The error for an option that is not what it must be. */
export function badOption(name: string, expected: string): RecensionError {
  return new RecensionError('invalid', `${name} must be ${expected}`);
}

/** Refuses options that would otherwise fail with the first request, or be misread. */
export function checkOptions(options: HandlerOptions): void {
  if (typeof options !== 'object' || (options as unknown) === null) throw badOption('the options', 'an object');
  const takes = ['authenticate', 'authorize', 'maxBodyBytes', 'basePath'];
  rejectIgnoredOptions('createHandler', { takes }, { ...options });
  const { search, datasets = {}, basePath = '', maxBodyBytes = 1 } = options;
  for (const name of ['authenticate', 'authorize', 'onError'] as const) {
    if (options[name] !== undefined && typeof options[name] !== 'function') throw badOption(name, 'a function');
  }
  if (search !== undefined && !hasMethod(search, 'run')) throw badOption('search', 'what `await gravsearch()` gives');
  if (typeof datasets !== 'object' || (datasets as unknown) === null || Symbol.iterator in datasets) {
    throw badOption('datasets', 'an object with a dataset for each name');
  }
  for (const [name, dataset] of Object.entries(datasets)) {
    if (!hasMethod(dataset, 'recordsIn')) throw badOption(`datasets.${name}`, 'what `openDataset()` gives');
  }
  if (typeof basePath !== 'string' || !/^(\/|$)/.test(basePath)) throw badOption('basePath', 'a path such as "/api"');
  if (!Number.isInteger(maxBodyBytes) || maxBodyBytes < 1) throw badOption('maxBodyBytes', 'a positive whole number');
}

function hasMethod(value: unknown, name: string): boolean {
  return typeof (value as Record<string, unknown> | null | undefined)?.[name] === 'function';
}
