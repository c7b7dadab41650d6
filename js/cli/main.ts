#!/usr/bin/env node
// The `recension` command. Like `diff`, it exits with 0 for no difference, 1 for a difference and 2 for an error.

import { Command, CommanderError } from 'commander';
import { addApply } from './apply.js';
import { addDiff } from './diff.js';
import { checkFlags } from './flags.js';
import { addMerge } from './merge.js';
import { describeFailure, EXIT_ERROR } from './report.js';
import { addSearch } from './search.js';
import { addServe } from './serve.js';

declare const VERSION: string;

// A pager or `head` may stop reading at any time.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code === 'EPIPE') process.exit();
  console.error(describeFailure(error));
  process.exit(EXIT_ERROR);
});

const program = new Command('recension').description('Diff, revision and search RDF').version(VERSION).exitOverride();
for (const add of [addDiff, addApply, addMerge, addSearch, addServe]) add(program);
program.hook('preAction', (_, command) => checkFlags(command));

try {
  await program.parseAsync();
} catch (error) {
  // Commander has already printed its own errors. It also throws one, with exit code 0, after `--help`.
  if (!(error instanceof CommanderError)) console.error(describeFailure(error));
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : EXIT_ERROR;
}
