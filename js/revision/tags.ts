// Names for the states of a dataset.

import { expectString } from '../engine/arguments.js';
import { checkOptions } from '../engine/options.js';
import { type Caller, reading, writeFields, writing } from './call.js';
import type { Tag } from './change-types.js';
import type { CallOptions, WriteOptions } from './types.js';

/** The tags of a dataset, such as its releases. */
export class Tags {
  readonly #call: Caller;

  /** Each dataset has one, as `dataset.tags`. */
  constructor(call: Caller) {
    this.#call = call;
  }

  /**
   * Names what is live now.
   *
   * @throws {RecensionError} `exists` if the name is taken; `invalid`.
   */
  async set(name: string, options: WriteOptions): Promise<Tag> {
    checkOptions('tags.set', options);
    return this.#call('setTag', { text: expectString(name, 'the name'), ...writeFields(options) }, writing(options));
  }

  /** All tags, newest first. */
  async list(options?: CallOptions): Promise<Tag[]> {
    checkOptions('tags.list', options);
    return this.#call('tags', {}, reading(options));
  }

  /** Removes a tag, if it exists. The history stays. */
  async delete(name: string, options: WriteOptions): Promise<void> {
    checkOptions('tags.delete', options);
    await this.#call('deleteTag', { text: expectString(name, 'the name'), ...writeFields(options) }, writing(options));
  }
}
