// A three-way merge: what each side changed, a choice for each conflict, and the result.

import { useId, useMemo, useState } from 'preact/hooks';
import { type Conflict, type Quad, type Rdf, diff, merge } from 'recension';
import { type Prefixes, termText } from '../data/names.js';
import { KEEP_IMPERFECT } from '../data/imperfect.js';
import { turtleOf } from '../data/records.js';
import { Changes } from './change-list.js';
import { disambiguator } from './look-alikes.js';

type Side = 'ours' | 'theirs';

interface Props {
  base: Rdf;
  ours: Rdf;
  /** What is published now. */
  theirs: Rdf;
  /** What to call `ours`. */
  ourName: string;
  prefixes: Prefixes;
  action: string;
  onMerged: (turtle: string) => void;
}

/** It merges only once. Give it a new `key` when a version changes, which also resets the choices. */
export function MergePanel({ base, ours, theirs, ourName, prefixes, action, onMerged }: Props) {
  const merged = useMemo(() => merge(base, ours, theirs, KEEP_IMPERFECT), []);
  const [choices, setChoices] = useState<Record<number, Side>>({});
  const isSettled = merged.conflicts.every((_, at) => choices[at]);
  const resolvedAsTheirs = merged.conflicts.filter((_, at) => choices[at] === 'theirs');
  const outcome = resolvedAsTheirs.reduce(takeTheirs, merged.quads);
  const names = { ours: ourName, theirs: 'Published meanwhile' };

  return (
    <div class="stack">
      <div class="columns">
        {(['ours', 'theirs'] as const).map((side) => (
          <section class="stack tight">
            <h3>{names[side]}</h3>
            <Changes diff={diff(base, { ours, theirs }[side], KEEP_IMPERFECT)} prefixes={prefixes} none="No changes." />
          </section>
        ))}
      </div>
      {merged.conflicts.map((conflict, at) => (
        <ConflictChoice
          conflict={conflict}
          names={names}
          prefixes={prefixes}
          choice={choices[at]}
          onChoice={(side) => setChoices({ ...choices, [at]: side })}
        />
      ))}
      {isSettled && (
        <section class="stack tight">
          <h3>What the merge changes in the published record</h3>
          <Changes diff={diff(theirs, outcome, KEEP_IMPERFECT)} prefixes={prefixes} none="Nothing." />
        </section>
      )}
      <p class="row">
        <button
          class="primary"
          disabled={!isSettled}
          onClick={() => onMerged(turtleOf(outcome, { ...prefixes, ...merged.prefixes }))}
        >
          {action}
        </button>
        {!isSettled && <span class="quiet">First choose a side wherever the two clash.</span>}
      </p>
    </div>
  );
}

function takeTheirs(quads: Quad[], { ours, theirs }: Conflict): Quad[] {
  return [...quads.filter((quad) => !ours.some((our) => our.equals(quad))), ...theirs];
}

interface ConflictChoiceProps {
  conflict: Conflict;
  names: Record<Side, string>;
  prefixes: Prefixes;
  choice?: Side;
  onChoice: (side: Side) => void;
}

function ConflictChoice({ conflict, names, prefixes, choice, onChoice }: ConflictChoiceProps) {
  const group = useId();
  const line = ({ predicate, object }: Quad) => `${termText(predicate, prefixes)} ${termText(object, prefixes)}`;
  const distinct = disambiguator([...conflict.base, ...conflict.ours, ...conflict.theirs].map(line));
  const lines = (quads: Quad[]) => quads.map(line).map(distinct).join('\n') || '(nothing)';
  return (
    <fieldset class="clash">
      <legend>{conflict.message}</legend>
      <div>
        <span class="quiet">Before</span>
        <code>{lines(conflict.base)}</code>
      </div>
      {(['ours', 'theirs'] as const).map((side) => (
        <label>
          <span>
            <input type="radio" name={group} checked={choice === side} onChange={() => onChoice(side)} /> {names[side]}
          </span>
          <code>{lines(conflict[side])}</code>
        </label>
      ))}
    </fieldset>
  );
}
