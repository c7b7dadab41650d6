// The search that supplies an editor's diagnostics and completions.

import type { Completion, Inspection } from 'recension';

/** What an editor needs of a search. */
export interface EditorSearch {
  inspect(query: string): Inspection;
  complete(query: string, offset: number): Completion[];
}

/** A search, or a function that gives the current one if there is one yet. */
export type SearchSource = EditorSearch | (() => EditorSearch | null | undefined);

export function current(source: SearchSource): EditorSearch | undefined {
  return (typeof source === 'function' ? source() : source) ?? undefined;
}
