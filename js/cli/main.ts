#!/usr/bin/env node
// The `recension` command. Like `diff`, it exits with 0 for no difference, 1 for a difference and 2 for an error.

import { Command, CommanderError } from 'commander';
import { addApply } from './apply.js';
import { addClaims } from './claims.js';
import { addDiff, withGitArgumentsGuarded } from './diff.js';
import { addExport } from './export.js';
import { checkFlags } from './flags.js';
import { Interrupted } from './interrupt.js';
import { addLog } from './log.js';
import { addMerge } from './merge.js';
import { addApprove, addReject } from './moderate.js';
import { describeFailure, EXIT_ERROR, printable } from './report.js';
import { addSearch } from './search.js';
import { addServe } from './serve.js';
import { addSync } from './sync.js';
import { addTag } from './tag.js';
import { addRestore, addRevert } from './undo.js';

declare const VERSION: string;

// A pager or `head` may stop reading at any time.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code === 'EPIPE') process.exit();
  console.error(describeFailure(error));
  process.exit(EXIT_ERROR);
});

const program = new Command('recension').description('Diff, revision and search RDF').version(VERSION).exitOverride();
program.configureOutput({ outputError: (text, print) => print(printable(text)) });
for (const add of [addDiff, addApply, addMerge, addSearch, addServe]) add(program);
program.commandsGroup('Commands for a dataset:');
for (const add of [addSync, addExport, addLog, addRevert, addRestore, addTag, addApprove, addReject, addClaims]) {
  add(program);
}
program.hook('preAction', (_, command) => checkFlags(command));

try {
  await program.parseAsync(withGitArgumentsGuarded(process.argv));
} catch (error) {
  // Commander has already printed its own errors. It also throws one, with exit code 0, after `--help`.
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : EXIT_ERROR;
  } else {
    console.error(describeFailure(error));
    process.exitCode = error instanceof Interrupted ? error.exitCode : EXIT_ERROR;
  }
}
