// The edit of one record in this tab.

import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { LiveRecord } from 'recension';
import { turtleOf } from '../data/records.js';
import type { Workspace } from '../data/workspace.js';
import { type Edit, adopt, discard, keep, newId, ownEdit } from './unsaved.js';

export interface Editing {
  edit: Edit;
  /** Whether anything was typed. */
  isTouched: boolean;
  /** Whether the browser refused to keep what was typed. */
  isAtRisk: boolean;
  change: (changes: Partial<Edit>) => void;
  /** Drops what was typed, and follows the live record again. */
  startOver: () => void;
  /** Carries on after `saved` became the record's `version`, or a draft. What was typed in the meantime stays. */
  settle: (saved: Edit, version: string) => void;
  /** Carries on with another edit. The present one stays among the unsaved. */
  switchTo: (other: Edit) => void;
}

export function useEdit(workspace: Workspace, record: string, live: LiveRecord | undefined): Editing {
  const [typed, setTyped] = useState<Edit>();
  const [isAtRisk, setAtRisk] = useState(false);
  useLayoutEffect(() => {
    const own = ownEdit(workspace.id, record);
    if (own) setTyped(adopt(own));
  }, []);

  // What this tab published stays as it was typed, also in the moment before the record has been read again.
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
    setAtRisk(!keep(next));
    setTyped(next);
  }

  function settle({ text, version: replaced }: Edit, version: string) {
    const isDraft = version === replaced;
    if (!isDraft) setPublished({ text, version, replaced });
    if (latest.current.text === text) startOver();
    else if (!isDraft) change({ base: text, version, reason: '' });
  }

  const switchTo = (other: Edit) => setTyped(adopt(other));
  return { edit, isTouched: typed !== undefined, isAtRisk, change, startOver, settle, switchTo };
}

function untouched({ id, prefixes }: Workspace, record: string, live: LiveRecord | undefined): Edit {
  const base = live ? turtleOf(live.quads, prefixes) : '';
  const text = live ? base : `@prefix rdfs: <${prefixes.rdfs}> .\n\n<${record}> rdfs:label "" .\n`;
  return { id: newId(), workspace: id, record, base, version: live?.version, text, reason: '', time: Date.now() };
}
