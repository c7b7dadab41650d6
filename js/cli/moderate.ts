// `recension approve` and `recension reject`.

import type { Command } from 'commander';
import { makeChange, withChangeFlags, type WriteFlags } from './writing.js';

const PROPOSAL = "the proposal's IRI, as log --state pending shows it";

export function addApprove(program: Command): void {
  withChangeFlags(program.command('approve'))
    .description('publish a proposal')
    .argument('<change>', PROPOSAL)
    .option('--merge', 'merge the records that have changed since it was proposed')
    .option('--if-version <version>', 'fail if it was amended after log CHANGE showed this version')
    .action((change: string, flags: WriteFlags & { merge?: boolean; ifVersion?: string }) => {
      const { merge, ifVersion } = flags;
      return makeChange(flags, ({ changes }, options) => changes.approve(change, { ...options, merge, ifVersion }));
    });
}

export function addReject(program: Command): void {
  withChangeFlags(program.command('reject'))
    .description('turn a proposal down')
    .argument('<change>', PROPOSAL)
    .action((change: string, flags: WriteFlags) =>
      makeChange(flags, ({ changes }, options) => changes.reject(change, options)),
    );
}
