// What the operations on a dataset take and give.

import type { NamedNode, Quad } from '@rdfjs/types';
import type { Problem } from '../error.js';
import type { LimitOptions } from '../limits.js';
import type { WarningOptions } from '../rdf/warnings.js';

/** An IRI, as a string or as an RDF/JS term. */
export type Iri = string | NamedNode;

/**
 * A stage in a revision's lifecycle. The `published` revision is the live record, and becomes `archive` when another
 * takes its place. The other five are labels for drafts.
 */
export type Status =
  'published' | 'archive' | 'experimental' | 'pre_release' | 'staging' | 'harvesting' | 'unspecified';

/** The version of a write's only record, or versions by record IRI. */
export type IfVersion = string | Readonly<Record<string, string>> | ReadonlyMap<string, string>;

/** How to open a dataset. */
export interface DatasetOptions extends LimitOptions {
  /** Gives the time in milliseconds, as `Date.now` does. History keeps its order whatever it says. */
  clock?: () => number;
  /** The search index to keep in step with the live records. */
  index?: SearchIndex;
  /** Asked before anything becomes live, by whichever call. A problem refuses the write with `invalid`. */
  validate?: Validator;
}

/** Finds what is wrong with an edit of the live records. */
export type Validator = (edit: LiveEdit) => readonly Problem[] | Promise<readonly Problem[]>;

/** What a write is about to make live. */
export interface LiveEdit {
  /** The triples of the records that it creates or replaces. */
  put: Quad[];
  /** The same triples, record by record. */
  records: Description[];
  /** The records that it deletes. */
  remove: string[];
}

/** What a change does to one record. */
export interface ChangedRecord {
  /** The record. */
  iri: string;
  /** `created` if it was not live before, and `deleted` if it is not live afterwards. */
  action: 'created' | 'updated' | 'deleted';
  /** The revision with its new content, unless that has none yet. For a deletion, the one that was live. */
  revision?: string;
}

/** What a write is about to do. */
export interface PlannedWrite {
  /** The records that it publishes, proposes or turns down. */
  records: Omit<ChangedRecord, 'revision'>[];
  /** The proposal that it amends, approves or rejects, if any, and who has proposed or amended that. */
  proposal?: { iri: string; performer: string; authors: string[] };
}

/** How far a call has got. A write that has to start again goes through its phases again. */
export interface Progress {
  /** `read` counts records, `stage` requests, and `wait` the writers that were ahead. */
  phase: 'read' | 'stage' | 'wait' | 'commit';
  /** How much of the phase is done. */
  done: number;
  /** How much there is of it. */
  total: number;
}

/** A search index. Each method must have made its change when it ends, and be harmless to repeat. */
export interface SearchIndex {
  /** Adds live records, each in place of any entry that it had. */
  put(records: LiveRecord[]): unknown;
  /** Removes the entries of those of these records that have one. */
  remove(iris: string[]): unknown;
}

/** Where a create writes: to the store and the search index, or to only one of them. */
export type CreateMode = 'full' | 'triplestore' | 'searchindex';

/** How to create records. */
export interface CreateOptions extends WriteOptions, DocumentOptions {
  /** `'full'` by default. `'searchindex'` indexes what the store holds of the records, which the document only names. */
  mode?: CreateMode;
}

/** What every call that uses the store takes. */
export interface CallOptions {
  /** Aborts the call. An aborted write has written nothing, unless it had reached the phase `commit`. */
  signal?: AbortSignal | undefined;
  /** Is told how far a long call has got. */
  onProgress?: (progress: Progress) => void;
}

/** What every write needs. */
export interface WriteOptions extends CallOptions {
  /** Who makes the change. */
  performer: Iri;
  /** Why. The log keeps it, and so does the revision of any content that the write saves. */
  reason?: string;
  /** Is shown the write before anything is stored, and again if it has to start again. Throwing refuses it. */
  beforeWrite?: (write: PlannedWrite) => unknown;
}

/** A write to a record that exists. */
export interface GuardedOptions extends WriteOptions {
  /** The version that the write is based on. If the record has moved on, the write fails with `conflict`. */
  ifVersion?: IfVersion;
  /** With `'triplestore'`, the search index is left as it is. `'full'` by default. */
  mode?: CreateMode;
}

/** How to update records. */
export interface UpdateOptions extends GuardedOptions, DocumentOptions {
  /** `'published'` by default. Any other status saves a draft, and leaves the live record alone. */
  status?: Status;
  /** With `false`, the live record is replaced and nothing is added to its history. */
  revision?: boolean;
}

/** How to delete a record. */
export interface DeleteOptions extends GuardedOptions {
  /** Deletes its revisions and its log too, so that it cannot be restored. */
  hard?: boolean;
}

/** How to read a record. */
export interface ReadRecordOptions extends CallOptions {
  /** Gives what was live at this time. A change counts from its own millisecond on. */
  asOf?: Date;
}

/** Which of a dataset's records to list. */
export interface RecordsOptions extends CallOptions {
  /** The most records to give. All of them by default. */
  limit?: number;
  /** Gives only records whose IRI comes after this one, such as the last of the previous page. */
  after?: Iri | ListedRecord;
  /** Also gives the records that are not live, but have revisions. */
  includeDeleted?: boolean;
  /** Gives the records that were live at this time. */
  asOf?: Date;
}

/** Which part of a history, a log or the moderation queue to list. */
export interface ListOptions extends CallOptions {
  /** The most items to give. All of them by default. */
  limit?: number;
  /** Gives only items older than this one, such as the last of the previous page, or than this instant. */
  before?: Iri | Revision | LogEntry | Date;
}

/** How to read a revision. */
export interface ReadRevisionOptions extends CallOptions {
  /** `'record'`, the default, is what was saved. `'revision'` is OSF's form: under its own IRI, with its metadata. */
  as?: 'record' | 'revision';
}

/** What a write did to one record. */
export interface Written {
  /** The record. */
  iri: string;
  /** Its version now. */
  version: string;
  /** The revision that was made, or whose status was set. After a soft delete, the one that was live. */
  revision?: string;
}

/** A subject's triples, with those of its blank nodes and of the reified statements about it. */
export interface Description {
  /** The subject. */
  iri: string;
  /** The triples, in the default graph. */
  quads: Quad[];
}

/** A record as readers get it. */
export interface LiveRecord extends Description {
  /** Opaque. It changes whenever the live content does, and never comes back. */
  version: string;
}

/** One entry of a record's history. */
export interface Revision {
  /** The revision's own IRI. */
  iri: string;
  /** The record that it is a revision of. */
  record: string;
  /** When its content was saved. */
  time: Date;
  /** Who saved it. */
  performer: string;
  /** Its stage now. */
  status: Status;
  /** Why it was saved. */
  reason?: string;
  /** Present if it is archived and was never live, as a draft that a moderator turned down is. */
  rejected?: true;
}

/** A record in a list. */
export interface ListedRecord {
  /** The record. */
  iri: string;
  /** Whether only its revisions remain. */
  deleted: boolean;
}

/** A revision that is neither published nor archived. */
export interface Draft extends Revision {
  /** Whether the record has moved on since the draft was written, so that publishing it would undo something. */
  stale: boolean;
  /** The version that the draft was written against, if that is known. */
  baseVersion?: string;
  /** The record's version now, to publish the draft with as `ifVersion`. */
  currentVersion: string;
}

/** What happened to a record. */
export type LogAction =
  'created' | 'published' | 'reverted' | 'overwritten' | 'found' | 'withdrawn' | 'erased' | 'labelled' | 'pruned';

/** One entry of a record's publication log. */
export interface LogEntry {
  /** The entry's own IRI. */
  iri: string;
  /** What happened. */
  action: LogAction;
  /** When. */
  time: Date;
  /** Who did it. */
  performer: string;
  /** The record's version afterwards. */
  version: string;
  /** The revision concerned, which may have been deleted since. */
  revision?: string;
  /** The status that the revision got, if it was labelled or withdrawn. */
  status?: Status;
  /** Why it was done. */
  reason?: string;
}

/** One quad of a live record, and the change that brought it. A direct edit in the store has fewer details. */
export interface Blame {
  /** The quad, as `read` gives it. */
  quad: Quad;
  /** Who saved the content that brought it. */
  performer: string;
  /** When. */
  time?: Date;
  /** The revision that holds that content, if it has one yet. */
  revision?: string;
  /** Why it was saved. */
  reason?: string;
  /** Who made that content live: its author, or whoever approved it or reverted to it. */
  publishedBy?: string;
  /** When. */
  publishedAt?: Date;
}

/** How the document of a write is read. */
export interface DocumentOptions extends LimitOptions, WarningOptions {}
