// The edit of one record in this tab.

import { useLayoutEffect, useState } from 'preact/hooks';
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

  const edit = typed ?? untouched(workspace, record, live);

  function startOver() {
    discard(edit);
    setTyped(undefined);
  }

  function change(changes: Partial<Edit>) {
    const next = { ...edit, ...changes, time: Date.now() };
    if (next.text === next.base && !next.reason) return startOver();
    setAtRisk(!keep(next));
    setTyped(next);
  }

  const switchTo = (other: Edit) => setTyped(adopt(other));
  return { edit, isTouched: typed !== undefined, isAtRisk, change, startOver, switchTo };
}

function untouched({ id, prefixes }: Workspace, record: string, live: LiveRecord | undefined): Edit {
  const base = live ? turtleOf(live.quads, prefixes) : '';
  const text = live ? base : `@prefix rdfs: <${prefixes.rdfs}> .\n\n<${record}> rdfs:label "" .\n`;
  return { id: newId(), workspace: id, record, base, version: live?.version, text, reason: '', time: Date.now() };
}
