// Text that was typed and not saved. Each tab keeps its own, and leaves a copy where other tabs and later visits find it.

import { signal } from '@preact/signals';
import { readAllStored, readStored, removeStored, writeStored } from '../data/web-storage.js';

export interface Edit {
  id: string;
  workspace: string;
  record: string;
  /** The Turtle that the edit began with, and its version. A new record has neither. */
  base: string;
  version?: string;
  text: string;
  reason: string;
  /** When it was last typed in, in milliseconds. */
  time: number;
}

/** Incremented whenever the stored edits change, so that components that list them render again. */
const generation = signal(0);
addEventListener('storage', () => generation.value++);

export const newId = (): string => crypto.getRandomValues(new Uint32Array(2)).join('-');

const ownKey = (workspace: string, record: string) => `unsaved:${workspace} ${record}`;

/** Stores an edit for this tab and for others. Returns whether the browser had room for it. */
export function keep(edit: Edit): boolean {
  const isKept = writeStored('sessionStorage', ownKey(edit.workspace, edit.record), edit);
  return writeStored('localStorage', `unsaved:${edit.id}`, edit) && isKept;
}

export function discard({ id, workspace, record }: Edit): void {
  if (ownEdit(workspace, record)?.id === id) removeStored('sessionStorage', ownKey(workspace, record));
  removeStored('localStorage', `unsaved:${id}`);
  generation.value++;
}

/** Makes an edit this tab's. It gets a new id, since the tab that it came from may still be typing in it. */
export function adopt(edit: Edit): Edit {
  const adopted = { ...edit, id: newId() };
  if (keep(adopted)) discard(edit);
  return adopted;
}

export function ownEdit(workspace: string, record: string): Edit | undefined {
  return readStored<Edit>('sessionStorage', ownKey(workspace, record));
}

/** The edits of all tabs, newest first. */
export function unsavedEdits(workspace: string): Edit[] {
  void generation.value;
  return readAllStored<Edit>('localStorage', 'unsaved:')
    .filter((edit) => edit.workspace === workspace)
    .sort((one, other) => other.time - one.time);
}
