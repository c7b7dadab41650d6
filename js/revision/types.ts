// What the operations on a dataset take and give.

import type { NamedNode, Quad } from '@rdfjs/types';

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
export interface DatasetOptions {
  /** Gives the time in milliseconds, as `Date.now` does. History keeps its order whatever it says. */
  clock?: () => number;
}

/** What every write needs. */
export interface WriteOptions {
  /** Who makes the change. */
  performer: Iri;
}

/** A write to a record that exists. */
export interface GuardedOptions extends WriteOptions {
  /** The version that the write is based on. If the record has moved on, the write fails with `conflict`. */
  ifVersion?: IfVersion;
}

/** How to update records. */
export interface UpdateOptions extends GuardedOptions {
  /** `'published'` by default. Any other status saves a draft, and leaves the live record alone. */
  status?: Status;
  /** With `false`, the live record is replaced and nothing is added to its history. */
  revision?: boolean;
  /** Why the change is made. */
  reason?: string;
}

/** Which part of a history to list. */
export interface ListOptions {
  /** The most revisions to give. All of them by default. */
  limit?: number;
  /** Gives only revisions older than this one, such as the last of the previous page, or than this instant. */
  before?: Iri | Revision | Date;
}

/** How to read a revision. */
export interface ReadRevisionOptions {
  /** `'record'`, the default, is what was saved. `'revision'` is OSF's form: under its own IRI, with its metadata. */
  as?: 'record' | 'revision';
}

/** What a write did to one record. */
export interface Written {
  /** The record. */
  iri: string;
  /** Its version now. */
  version: string;
  /** The revision that was made, or whose status was set. */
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
}
