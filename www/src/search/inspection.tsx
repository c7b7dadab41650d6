// What the editor shows on hover, again as lists, for those who have no pointer to hover with.

import type { Diagnostic, Inspection } from 'recension';
import { localName } from '../data/names.js';

interface ProblemsProps {
  text: string;
  inspection: Inspection;
  onFix: (text: string) => void;
}

export function Problems({ text, inspection: { diagnostics }, onFix }: ProblemsProps) {
  if (!diagnostics.length || !text.trim()) return null;
  const fixed = ({ edits }: Diagnostic['fixes'][number]) =>
    edits.reduceRight((query, { from, to, insert }) => query.slice(0, from) + insert + query.slice(to), text);
  return (
    <ul class="stack tight" aria-label="Problems">
      {diagnostics.map(({ severity, message, from, fixes, suggestions }) => (
        <li class={`notice ${severity === 'error' ? 'failure' : 'warning'}`}>
          <p>
            <strong>
              {severity === 'error' ? 'Error' : 'Warning'} in line {text.slice(0, from).split('\n').length}:
            </strong>{' '}
            {message}
          </p>
          <p class="row">
            {[...fixes, ...suggestions].map((fix) => (
              <button class="small" onClick={() => onFix(fixed(fix))}>
                {fix.title}
              </button>
            ))}
          </p>
        </li>
      ))}
    </ul>
  );
}

export function Variables({ inspection: { variables, types } }: { inspection: Inspection }) {
  return (
    <details>
      <summary>Variables and their types</summary>
      <dl class="pairs">
        {variables.map(({ name, reason }) => (
          <div key={name}>
            <dt>
              <code>{name}</code>
            </dt>
            <dd>
              {localName(types[name] ?? 'No known type')}
              {reason && <p class="quiet">{reason.message}</p>}
            </dd>
          </div>
        ))}
      </dl>
    </details>
  );
}
