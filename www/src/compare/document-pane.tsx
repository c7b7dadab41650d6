// One of the two documents: pasted text, or a file. A file is never read here, however large it is.

import { type Signal, signal } from '@preact/signals';
import { useState } from 'preact/hooks';
import { persistedSignal } from '../data/web-storage.js';
import { FileButton } from '../ui/controls.js';

/** A longer paste is treated as a file, since it would make the text area slow. */
const MAX_PASTE_LENGTH = 200_000;

export interface Input {
  text: Signal<string>;
  file: Signal<File | undefined>;
}

export const newInput = (key: string, example: string): Input => ({
  text: persistedSignal('sessionStorage', `compare:${key}`, example),
  file: signal<File>(),
});

export const blobOf = ({ text, file }: Input): Blob => file.value ?? new Blob([text.value]);

export function DocumentPane({ name, input, onChange }: { name: string; input: Input; onChange: () => void }) {
  const [isDropTarget, setDropTarget] = useState(false);
  const file = input.file.value;

  function setFile(next?: File) {
    input.file.value = next;
    onChange();
  }

  function onDragOver(event: DragEvent) {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    setDropTarget(true);
  }

  function onDrop(event: DragEvent) {
    setDropTarget(false);
    const dropped = event.dataTransfer?.files[0];
    if (!dropped) return;
    event.preventDefault();
    setFile(dropped);
  }

  function onPaste(event: ClipboardEvent) {
    const pasted = event.clipboardData?.getData('text') ?? '';
    if (pasted.length <= MAX_PASTE_LENGTH) return;
    event.preventDefault();
    setFile(new File([pasted], 'Pasted text'));
  }

  return (
    <section
      class={`document stack tight ${isDropTarget ? 'target' : ''}`}
      aria-label={name}
      onDragOver={onDragOver}
      onDragLeave={() => setDropTarget(false)}
      onDrop={onDrop}
    >
      <div class="row spread">
        <h2>{name}</h2>
        <FileButton label="Choose a file" onFile={setFile} />
      </div>
      {file ? (
        <div class="file">
          <strong>{file.name}</strong>
          <span class="quiet">{Math.ceil(file.size / 1000).toLocaleString('en')} kB</span>
          <button class="small" onClick={() => setFile()}>
            Remove
          </button>
        </div>
      ) : (
        <textarea
          aria-label={`${name}, as text`}
          spellcheck={false}
          value={input.text.value}
          onPaste={onPaste}
          onInput={(event) => {
            input.text.value = event.currentTarget.value;
            onChange();
          }}
        />
      )}
    </section>
  );
}
