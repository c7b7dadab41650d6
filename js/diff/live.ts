// A diff that follows a text as it is edited.

import { expectString, wrongType } from '../engine/arguments.js';
import type { Bindings } from '../engine/engine.js';
import { disposeSymbol, Handle } from '../engine/handle.js';
import { checkOptions } from '../engine/options.js';
import { RecensionError } from '../error.js';
import { checkSize, limitOf } from '../limits.js';
import { packRdf, type Rdf } from '../rdf/input.js';
import { isWellFormed } from '../rdf/unicode.js';
import { placed, type Warning } from '../rdf/warnings.js';
import { Diff, diff, type DiffData, type DiffOptions } from './diff.js';
import { editsBetween, type TextEdit } from './edits.js';

type LiveHandle = ReturnType<Bindings['LiveHandle']['open']>;

/**
 * Compares a text with `baseline` after each edit, reading only what the edit touched. The text starts as the
 * baseline's own, or empty if the baseline is quads.
 *
 * @throws {RecensionError} `syntax`, if the baseline is not valid.
 */
export function liveDiff(baseline: Rdf, options?: DiffOptions): LiveDiff {
  checkOptions('diff', options);
  return new LiveDiff(baseline, options);
}

/** A baseline and a text, held in wasm. */
export class LiveDiff implements Disposable {
  readonly #handle: Handle<LiveHandle>;
  readonly #maxLength: number;
  readonly #onWarning: DiffOptions['onWarning'];
  /** The length of the text, once an update has needed it. */
  #length: number | undefined;
  /** The text that wasm has, while it is known here. Keeping it up through edits would copy it each time. */
  #sent: string | undefined;
  /** The text, while it has half of a surrogate pair and so cannot be sent. */
  #unsent: string | undefined;

  /** @internal */
  constructor(baseline: Rdf, options?: DiffOptions) {
    const [packed, reading] = [packRdf(baseline, options, 'baseline'), packRdf('', options)];
    this.#maxLength = limitOf(options?.limits, 'documentBytes');
    this.#onWarning = options?.onWarning;
    this.#handle = new Handle('the live diff', (wasm) => wasm.LiveHandle.open(packed, reading, options ?? {}));
    if (typeof baseline === 'string') this.#sent = baseline;
  }

  /** The text, with every update so far. */
  get text(): string {
    return this.#handle.use((live) => this.#unsent ?? (this.#sent ??= live.text()));
  }

  /**
   * Takes the whole new text, or one edit of the current one, and gives what `diff(baseline, text, options)` would.
   * `onWarning` is told of all imperfect terms of the text each time, and of the baseline's only at the start.
   *
   * @throws {RecensionError} `syntax`, as `diff` does. The update is kept, so later ones can mend the text.
   * `invalid`, for an edit that is not within the text, and `limit`, for a text too large. Those change nothing.
   */
  update(change: string | TextEdit): Diff {
    if (typeof change === 'string') this.#replace(change);
    else this.#edit(checked(change));
    // `diff` refuses such a text, and says where it is broken.
    if (this.#unsent !== undefined) diff('', this.#unsent);
    const changes = new Diff(this.#handle.use((live) => live.diff() as DiffData));
    const onWarning = this.#onWarning;
    if (onWarning)
      for (const it of this.#handle.use((live) => live.warnings() as Warning[])) onWarning(placed(it, 'after'));
    return changes;
  }

  /** Frees the memory now, and not when this is collected. Diffs that it has returned stay usable. */
  dispose(): void {
    this.#handle.dispose();
    this.#sent = this.#unsent = undefined;
  }

  /** The same as {@link dispose}, for `using`. */
  declare [Symbol.dispose]: () => void;

  static {
    this.prototype[disposeSymbol] = function (this: LiveDiff) {
      this.dispose();
    };
  }

  #edit({ from, to, insert }: Required<TextEdit>): void {
    const length = (this.#length ??= this.text.length) - (to - from) + insert.length;
    checkSize('the text', length, this.#maxLength);
    const isOrdinary = this.#unsent === undefined && to < 2 ** 32 && isWellFormed(insert);
    if (isOrdinary && this.#handle.use((live) => live.edit(from, to, insert))) {
      [this.#sent, this.#length] = [undefined, length];
      return;
    }
    const { text } = this;
    if (to > text.length) {
      throw new RecensionError('invalid', `the edit ends at ${to}, but the text's length is ${text.length}`);
    }
    this.#replace(text.slice(0, from) + insert + text.slice(to));
  }

  #replace(text: string): void {
    checkSize('the text', text.length, this.#maxLength);
    this.#length = text.length;
    this.#handle.use((live) => {
      const edits = editsBetween((this.#sent ??= live.text()), text);
      if (edits.every(({ insert }) => isWellFormed(insert))) {
        for (const { from, to, insert } of edits) live.edit(from, to, insert);
        [this.#sent, this.#unsent] = [text, undefined];
      } else {
        this.#unsent = text;
      }
    });
  }
}

function checked(edit: TextEdit): Required<TextEdit> {
  if (typeof edit !== 'object' || edit === null || !('from' in edit)) {
    throw wrongType('the update', 'a string or { from, to, insert }', edit);
  }
  const { from, to = from, insert = '' } = edit;
  if (!Number.isInteger(from) || !Number.isInteger(to) || from < 0 || to < from) {
    const given = `${String(from)} and ${String(to)}`;
    throw new RecensionError('invalid', `from and to must be whole numbers with 0 <= from <= to, not ${given}`);
  }
  return { from, to, insert: expectString(insert, 'insert') };
}
