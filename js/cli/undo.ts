// `recension revert` and `recension restore`.

import type { Command } from 'commander';
import { pointOf } from './dataset.js';
import { allowEmptyOption, draftOption, makeChange, withChangeFlags, type WriteFlags } from './writing.js';

export function addRevert(program: Command): void {
  withChangeFlags(program.command('revert'))
    .description('undo one change, and keep the later ones')
    .argument('<change>', "the change's IRI, as log shows it")
    .addOption(draftOption())
    .action((change: string, flags: WriteFlags) =>
      makeChange(flags, ({ changes }, options) => changes.revert(change, { ...options, draft: flags.draft })),
    );
}

export function addRestore(program: Command): void {
  withChangeFlags(program.command('restore'))
    .description('make a dataset say what it said at an earlier point, as a new change')
    .argument('<point>', "a tag, a change's IRI, or a time such as 2025-03-01T12:00Z")
    .addOption(draftOption())
    .addOption(allowEmptyOption())
    .action((point: string, flags: WriteFlags & { allowEmpty?: boolean }) =>
      makeChange(
        flags,
        async (dataset, options) => dataset.restore(await pointOf(dataset, point), { ...options, draft: flags.draft }),
        { refusesEmpty: !flags.allowEmpty },
      ),
    );
}
