// The edit of one record in this tab.

import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { LiveRecord } from 'recension';
import { turtleOf } from '../data/records.js';
import type { Workspace } from '../data/workspace.js';
import { type Edit, adopt, discard, keep, newId, ownEdit } from './unsaved.js';

export interface Editing {
  edit: Edit;
  /** Whether anything was typed. */
  isDirty: boolean;
  /** Whether storing the typed text in the browser failed, so that a reload would lose it. */
  isUnstored: boolean;
  change: (changes: Partial<Edit>) => void;
  /** Drops what was typed, and follows the live record again. */
  startOver: () => void;
  /** Carries on after `saved` became the record's `version`, or a draft. What was typed in the meantime stays. */
  markSaved: (saved: Edit, version: string) => void;
  /** Carries on with another edit. The present one stays among the unsaved. */
  switchTo: (other: Edit) => void;
}

export function useEdit(workspace: Workspace, record: string, live: LiveRecord | undefined): Editing {
  const [typed, setTyped] = useState<Edit>();
  const [isUnstored, setUnstored] = useState(false);
  useLayoutEffect(() => {
    const own = ownEdit(workspace.id, record);
    if (own) setTyped(adopt(own));
  }, []);

  // Keep showing what this tab published as it was typed, and not reserialised, even before the record is reloaded.
  const [published, setPublished] = useState<{ text: string; version: string; replaced?: string }>();
  const isOurs = published && [published.version, published.replaced].includes(live?.version);
  const fresh = untouched(workspace, record, live);
  const edit =
    typed ?? (isOurs ? { ...fresh, base: published.text, text: published.text, version: published.version } : fresh);
  const latest = useRef(edit);
  latest.current = edit;

  function startOver() {
    discard(latest.current);
    setTyped(undefined);
  }

  function change(changes: Partial<Edit>) {
    const next = { ...latest.current, ...changes, time: Date.now() };
    if (next.text === next.base && !next.reason) return startOver();
    setUnstored(!keep(next));
    setTyped(next);
  }

  function markSaved({ text, version: replaced }: Edit, version: string) {
    const isDraft = version === replaced;
    if (!isDraft) setPublished({ text, version, replaced });
    if (latest.current.text === text) startOver();
    else if (!isDraft) change({ base: text, version, reason: '' });
  }

  const switchTo = (other: Edit) => setTyped(adopt(other));
  return { edit, isDirty: typed !== undefined, isUnstored, change, startOver, markSaved, switchTo };
}

function untouched({ id, prefixes }: Workspace, record: string, live: LiveRecord | undefined): Edit {
  const base = live ? turtleOf(live.quads, prefixes) : '';
  const text = live ? base : `@prefix rdfs: <${prefixes.rdfs}> .\n\n<${record}> rdfs:label "" .\n`;
  return { id: newId(), workspace: id, record, base, version: live?.version, text, reason: '', time: Date.now() };
}
