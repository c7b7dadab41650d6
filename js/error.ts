// The one error that Recension throws.

/** What kind of thing went wrong. */
export type ErrorCode =
  | 'syntax'
  | 'unsupported'
  | 'type-unknown'
  | 'type-conflict'
  | 'invalid'
  | 'limit'
  | 'not-found'
  | 'exists'
  | 'conflict'
  | 'published'
  | 'not-published'
  | 'endpoint'
  | 'timeout'
  | 'internal';

/** A place in a text. Both numbers count from 1, and columns are in UTF-16 units. */
export interface TextLocation {
  line: number;
  column: number;
}

/** What a write did to one record, as `Written` has it. */
interface WrittenRecord {
  iri: string;
  version: string;
  revision?: string;
}

/** What is wrong with one record of a change. */
export interface Problem {
  /** The record's IRI. */
  record: string;
  /** What is wrong with it. */
  message: string;
}

/** What a {@link RecensionError} can say besides its code and message. */
export interface ErrorDetails {
  location?: TextLocation;
  side?: string;
  osfCode?: string;
  status?: number;
  written?: WrittenRecord[];
  problems?: Problem[];
  change?: string;
  cause?: unknown;
}

const brand = Symbol.for('recension.error');

/** What went wrong, and where. `code` is for programs, and `message` for people. */
export class RecensionError extends Error {
  /** The kind of error. */
  readonly code: ErrorCode;
  /** Where in its document or query the error is. */
  declare readonly location?: TextLocation;
  /** Which argument the error is in, such as `'before'` or `'after'`. */
  declare readonly side?: string;
  /** OSF's code for the same error, such as `'WS-CRUD-CREATE-313'`. */
  declare readonly osfCode?: string;
  /** The HTTP status that a server answered with; also 404 for a name that a query's schema lacks, as in DSP-API. */
  declare readonly status?: number;
  /** The records that were written, if the write succeeded and only updating the search index failed. */
  declare readonly written?: WrittenRecord[];
  /** The IRI of the change that was made, if only updating the search index failed. */
  declare readonly change?: string;
  /** The records that `validate` refused, or that clash with a proposal or a revert. */
  declare readonly problems?: Problem[];

  constructor(code: ErrorCode, message: string, { cause, ...details }: ErrorDetails = {}) {
    super(message, cause === undefined ? undefined : { cause });
    this.code = code;
    Object.assign(this, details);
  }

  /** Each entry of the package has a copy of this class, and `instanceof` accepts the errors of all. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    if (this !== RecensionError) return super[Symbol.hasInstance](value);
    return typeof value === 'object' && value !== null && brand in value;
  }
}

Object.defineProperties(RecensionError.prototype, {
  name: { value: 'RecensionError', writable: true, configurable: true },
  [brand]: { value: true },
});
