// What can be told of a query without running it, as plain data.

import type { ErrorCode } from '../error.js';
import type { Schema } from './options.js';

/** What can be told of a query without running it. */
export interface Inspection {
  /** The schema that it is written in. */
  schema: Schema;
  /** The variable of the main resource, with its `?`. */
  mainResource?: string;
  /** The type of each variable, by its name with the `?`. A property variable has the type of its objects. */
  types: Record<string, string>;
  /** Every variable, in the order of first mention. */
  variables: QueryVariable[];
  /** Its errors and warnings. The first error is the one that `run` and `compile` throw. */
  diagnostics: Diagnostic[];
}

/** A part of a query, in UTF-16 units, as `String.prototype.slice` takes them. */
export interface QueryRange {
  from: number;
  to: number;
}

/** What is wrong with a part of a query. */
export interface Diagnostic extends QueryRange {
  severity: 'error' | 'warning';
  code: ErrorCode;
  message: string;
  /** The fix, if it is certain. */
  fixes: QueryFix[];
  /** Fixes among which only the author can choose. */
  suggestions: QueryFix[];
  /** Other places that have a part in it, such as the other side of a conflict. */
  related: (QueryRange & { message: string })[];
}

/** A change to a query. */
export interface QueryFix {
  /** What it does, as a button would say it. */
  title: string;
  /** Their offsets are those of the unchanged query. They are in order and do not overlap. */
  edits: (QueryRange & { insert: string })[];
}

/** A variable of a query. */
export interface QueryVariable {
  /** Its name, with `?`. */
  name: string;
  /** Every place where it stands. */
  occurrences: QueryRange[];
  /** Why it has its type, if it has one. */
  reason?: TypeReason;
}

/** Why a variable has its type. The range is that of the statement. */
export interface TypeReason extends QueryRange {
  rule:
    | 'annotation'
    | 'class'
    | 'object-type'
    | 'subject-type'
    | 'literal'
    | 'argument'
    | 'property-filter'
    | 'object-of-property'
    | 'property-of-object'
    | 'comparison';
  /** A sentence such as `?day is a date, because herb:collectedOn points to one`. */
  message: string;
  /** The statement or condition that the rule drew on, written out in full. */
  statement: string;
}
