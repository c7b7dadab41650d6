// What the operations on changes, tags and claims take and give.

import type { Quad } from '@rdfjs/types';
import type { NamingOptions } from '../diff/review.js';
import type { Rdf } from '../rdf/input.js';
import type { CallOptions, ChangedRecord, CreateMode, DocumentOptions, IfVersion, Iri, WriteOptions } from './types.js';

/** A place in a dataset's history: a time, a tag or its name, or a published change or its IRI. */
export type Point = Date | Iri | Change | Tag;

/** A change is `pending` while it is a proposal that waits for a moderator. */
export type ChangeState = 'published' | 'pending' | 'rejected';

/** One write, to any number of records. */
export interface Change {
  /** The change's own IRI. A proposal keeps it when it is approved or rejected. */
  iri: string;
  /** When it got its present state. */
  time: Date;
  /** Its place in the dataset's order of changes. A proposal gets a later one when it is approved or rejected. */
  position: number;
  /** Who made or proposed it. */
  performer: string;
  /** Why. */
  reason?: string;
  /** Whether it has taken effect. */
  state: ChangeState;
  /** What it does to each record, in the order of their IRIs. */
  records: ChangedRecord[];
  /** When it was proposed, if it was. */
  proposedAt?: Date;
  /** Who approved or rejected it, and why. */
  decision?: { performer: string; reason?: string };
  /** The change that it undoes. */
  reverts?: string;
  /** For a hard delete, which keeps no IRI: a hash of the record's. */
  erased?: string[];
}

/** A remark on a change. */
export interface ChangeComment {
  /** The comment's own IRI. */
  iri: string;
  /** When it was written. */
  time: Date;
  /** Who wrote it. */
  performer: string;
  /** What it says, as plain text. */
  text: string;
}

/** A change with its discussion. */
export interface ChangeDetails extends Change {
  /** The comments, oldest first. */
  comments: ChangeComment[];
  /** Who proposed or amended it. */
  authors: string[];
  /** Changes whenever what it proposes does. Pass it to `approve` as `ifVersion` to approve only what was read. */
  version: string;
  /** While it is pending: the records that have moved on since they were proposed. */
  stale: string[];
}

/** Records to write and records to delete. */
export interface Edits {
  /** Each record in it is created, or replaced whole. */
  put?: Rdf;
  /** Each of these records is deleted, and keeps its history. */
  remove?: Iterable<Iri>;
}

/** How to make a change. */
export interface ChangeOptions extends WriteOptions {
  /** With `true`, the change is only proposed. */
  draft?: boolean;
  /** With `'triplestore'`, the search index is left as it is. `'full'` by default. */
  mode?: CreateMode;
}

/** How to make the dataset say what a document says. */
export interface SyncOptions extends ChangeOptions, DocumentOptions {}

/** How to commit. */
export interface CommitOptions extends SyncOptions {
  /** The versions that the change is based on. If a record has moved on, the commit fails with `conflict`. */
  ifVersion?: IfVersion;
}

/** How to amend a proposal. */
export interface AmendOptions extends WriteOptions, DocumentOptions {
  /** The versions that the amendment is based on. A record of the proposal that is named here is no longer stale. */
  ifVersion?: IfVersion;
}

/** How to approve a proposal. */
export interface ApproveOptions extends WriteOptions {
  /** Merges each record that has moved on since it was proposed. A clash is still a `conflict`. */
  merge?: boolean;
  /** The proposal's `version`. If it has been amended since, the approval fails with `conflict`. */
  ifVersion?: string;
  /** With `'triplestore'`, the search index is left as it is. `'full'` by default. */
  mode?: CreateMode;
}

/** Which changes to list. */
export interface ChangesOptions extends CallOptions {
  /** The most changes to give. All of them by default. */
  limit?: number;
  /** Gives only earlier changes, such as those before the last of the previous page. A number is a `position`. */
  before?: Iri | Change | number;
  /**
   * Gives only later changes, oldest first. `0` is the start, and any other number is a `position`. Pending proposals
   * are left out unless `state` asks for them, since each comes once it is decided.
   */
  after?: Iri | Change | number;
  /** Gives only changes in this state. */
  state?: ChangeState;
  /** Gives only the changes that this person made or proposed. */
  performer?: Iri;
}

/** How to export a dataset. */
export interface ExportOptions extends CallOptions {
  /** Gives what was live at this point. */
  at?: Point;
  /** Gives only those of these records that were live. */
  only?: Iterable<Iri> | undefined;
}

/** The live content of a dataset. */
export interface Exported {
  /** The triples of all records, in the default graph. */
  quads: Quad[];
  /** The namespaces of the documents that were written, by their prefixes. */
  prefixes: Record<string, string>;
  /** The IRIs of the records, in order. */
  records: string[];
}

/** A name for the state of a dataset at one point. */
export interface Tag {
  /** Its name. */
  name: string;
  /** When it was set. */
  time: Date;
  /** It includes each change whose `position` is lower. */
  position: number;
  /** Who set it. */
  performer: string;
  /** Why. */
  reason?: string;
}

/** A write that is under way, or whose writer died. */
export interface Claim {
  /** The write's IRI. */
  iri: string;
  /** Only a write that is `committing` holds up others. One that is `closed` can no longer commit. */
  state: 'staging' | 'waiting' | 'committing' | 'closed';
  /** How long it has shown no sign of life, by the store's clock, if that is known. */
  idleMs?: number;
  /** How long it may stay idle while `committing`, before other writers close it. */
  leaseMs: number;
}

/** Which claims to clear. */
export interface ClearClaimsOptions extends CallOptions {
  /** A claim counts as dead once it has been idle for this long. One minute by default. */
  idleMs?: number;
}

/** How to name things in the review of a change. */
export interface ChangeReviewOptions extends NamingOptions, CallOptions {
  /** Whether the review may use a record that is not in the change, for its label or its links. All by default. */
  mayRead?: (record: string) => boolean | Promise<boolean>;
}
