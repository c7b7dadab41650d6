// Small components that several views share.

import type { ComponentChildren } from 'preact';
import { useId, useLayoutEffect, useRef } from 'preact/hooks';
import { localName } from '../data/names.js';

interface MenuProps {
  label: string;
  value: string;
  /** Each is a value and its name. */
  options: [string, string][];
  onChange: (value: string) => void;
}

export function Menu({ label, value, options, onChange }: MenuProps) {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <select id={id} value={value} onChange={(event) => onChange(event.currentTarget.value)}>
        {options.map(([option, name]) => (
          <option key={option} value={option}>
            {name}
          </option>
        ))}
      </select>
    </div>
  );
}

interface FieldProps {
  label: string;
  value: string;
  onInput: (value: string) => void;
  type?: 'text' | 'url' | 'password' | 'search';
  placeholder?: string;
  required?: boolean;
  autocomplete?: string;
}

export function Field({ label, onInput, type = 'text', ...input }: FieldProps) {
  // Preact has a type for each kind of input, and none for one whose kind varies.
  const kind = type as 'text';
  return (
    <label class="field">
      {label}
      <input {...input} type={kind} onInput={(event) => onInput(event.currentTarget.value)} />
    </label>
  );
}

export function FileButton({ label, onFile }: { label: string; onFile: (file: File) => void }) {
  return (
    <label class="button">
      {label}
      <input
        type="file"
        class="unseen"
        onChange={({ currentTarget: input }) => {
          if (input.files?.[0]) onFile(input.files[0]);
          // Reset it, or choosing the same file again would fire no `change` event.
          input.value = '';
        }}
      />
    </label>
  );
}

interface ConfirmProps {
  question: string;
  action: string;
  onAnswer: (isConfirmed: boolean) => void;
  children: ComponentChildren;
}

/** A modal question, open for as long as it is rendered. */
export function Confirm({ question, action, onAnswer, children }: ConfirmProps) {
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => dialog.current?.showModal(), []);
  return (
    <dialog ref={dialog} aria-label={question} onClose={() => onAnswer(dialog.current?.returnValue === 'yes')}>
      <form method="dialog" class="stack">
        <h2>{question}</h2>
        <p>{children}</p>
        <p class="row end">
          <button>Cancel</button>
          <button class="primary" value="yes">
            {action}
          </button>
        </p>
      </form>
    </dialog>
  );
}

const dateAndTime = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });

/** Who did something, and when. */
export function Byline({ performer, time }: { performer?: string; time?: Date }) {
  return (
    <span class="quiet">
      {performer && <span title={performer}>{localName(performer)}</span>}
      {performer && time && ' · '}
      {time && <time dateTime={time.toISOString()}>{dateAndTime.format(time)}</time>}
    </span>
  );
}
