// The messages between the page and the worker.

import type { Row } from '../changes/rows.js';
import type { Imperfections } from '../data/imperfect.js';

export const STAGES = ['Starting', 'Reading the documents', 'Comparing', 'Listing the changes'] as const;

export const CHANGE_FORMATS = { text: 'Text', patch: 'RDF Patch', update: 'SPARQL Update', changeSet: 'ChangeSet' };

export type ChangeFormat = keyof typeof CHANGE_FORMATS;

export interface Comparison {
  rows: Row[];
  removals: number;
  additions: number;
  /** Whether the pairing of blank nodes was cut short. */
  isCoarse: boolean;
  imperfections: Imperfections;
}

export type Request =
  { kind: 'compare'; before: Blob; after: Blob; literals: 'term' | 'value' } | { kind: 'write'; format: ChangeFormat };

export type Reply =
  | { kind: 'progress'; stage: (typeof STAGES)[number] }
  | { kind: 'compared'; comparison: Comparison }
  | { kind: 'written'; name: string; content: Blob }
  | { kind: 'failed'; message: string };
