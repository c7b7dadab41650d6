// A record's revisions, newest first, numbered from the oldest.

import type { Revision } from 'recension';
import { isDraft } from '../data/records.js';
import { Byline } from '../ui/controls.js';

/** The IRIs of the two revisions to compare. */
export interface Pair {
  from?: string;
  to?: string;
}

interface Props {
  revisions: Revision[];
  pair: Pair;
  onPair: (pair: Pair) => void;
  onRevert: (revision: Revision) => void;
}

export function Timeline({ revisions, pair, onPair, onRevert }: Props) {
  return (
    <section class="stack">
      <h2>Revisions</h2>
      <ol class="timeline" aria-label="Revisions">
        {revisions.map((revision, at) => {
          const { iri, status, reason, performer, time } = revision;
          const number = revisions.length - at;
          return (
            <li key={iri} class={status}>
              <span class="number">{number}</span>
              <div class="stack tight">
                <div>
                  <p class="row">
                    <strong>{reason ?? (number === 1 ? 'First revision' : 'No reason given')}</strong>
                    {status === 'published' && <span class="badge strong">Published</span>}
                    {isDraft(revision) && <span class="badge">Draft</span>}
                  </p>
                  <Byline performer={performer} time={time} />
                </div>
                <p class="row">
                  {(['from', 'to'] as const).map((end) => (
                    <label class="choice">
                      <input
                        type="radio"
                        name={end}
                        aria-label={`Compare ${end} revision ${number}`}
                        checked={pair[end] === iri}
                        onChange={() => onPair({ ...pair, [end]: iri })}
                      />
                      {end}
                    </label>
                  ))}
                  {status === 'archive' && (
                    <button class="small" onClick={() => onRevert(revision)}>
                      Revert to {number}
                    </button>
                  )}
                </p>
              </div>
            </li>
          );
        })}
      </ol>
    </section>
  );
}
