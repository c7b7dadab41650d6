#!/usr/bin/env node
// The `recension` command. As with `diff`, it exits with 0 for the same, 1 for different and 2 for trouble.

import { Command, CommanderError } from 'commander';
import { addApply } from './apply.js';
import { addDiff } from './diff.js';
import { checkFlags } from './flags.js';
import { addMerge } from './merge.js';
import { describeFailure, TROUBLE } from './report.js';
import { addSearch } from './search.js';
import { addServe } from './serve.js';

declare const VERSION: string;

// A pager or `head` may stop reading at any time.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code === 'EPIPE') process.exit();
  console.error(describeFailure(error));
  process.exit(TROUBLE);
});

const program = new Command('recension').description('Diff, revision and search RDF').version(VERSION).exitOverride();
for (const add of [addDiff, addApply, addMerge, addSearch, addServe]) add(program);
program.hook('preAction', (_, command) => checkFlags(command));

try {
  await program.parseAsync();
} catch (error) {
  // Commander has said all there is to say, and also ends `--help` this way.
  if (!(error instanceof CommanderError)) console.error(describeFailure(error));
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : TROUBLE;
}
