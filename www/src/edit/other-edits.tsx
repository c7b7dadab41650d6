// Offers the text that another tab, or an earlier visit, left unsaved in this record.

import { Byline } from '../ui/controls.js';
import { type Edit, discard, unsavedEdits } from './unsaved.js';

export function OtherEdits({ edit, onChosen }: { edit: Edit; onChosen: (other: Edit) => void }) {
  const others = unsavedEdits(edit.workspace).filter(
    ({ record, id, text }) => record === edit.record && id !== edit.id && text !== edit.text,
  );
  return (
    <>
      {others.map((other) => (
        <div key={other.id} class="notice row spread">
          <p>
            Another tab or an earlier visit has unsaved text for this record. <Byline time={new Date(other.time)} />
          </p>
          <p class="row">
            <button class="small" onClick={() => onChosen(other)}>
              Continue with it
            </button>
            <button class="small" onClick={() => discard(other)}>
              Discard it
            </button>
          </p>
        </div>
      ))}
    </>
  );
}
