// `recension sync`.

import type { Command } from 'commander';
import { read, type ReadFlags, readOptions, withReadFlags } from './files.js';
import { withSources } from './report.js';
import { allowEmptyOption, draftOption, makeChange, withChangeFlags, type WriteFlags } from './writing.js';

interface Flags extends WriteFlags, ReadFlags {
  allowEmpty?: boolean;
}

export function addSync(program: Command): void {
  withReadFlags(withChangeFlags(program.command('sync')))
    .description('make a dataset say what an RDF file says, as one change')
    .argument('<file>', 'the whole content, or - for the standard input; records that it lacks are deleted')
    .addOption(draftOption())
    .addOption(allowEmptyOption())
    .action(async (path: string, flags: Flags) => {
      const file = await read(path);
      const doc = { ...(await readOptions(flags)), data: file.data };
      await makeChange(
        flags,
        (dataset, options) => withSources({ file }, () => dataset.sync(doc, { ...options, draft: flags.draft })),
        { creates: true, refusesEmpty: !flags.allowEmpty },
      );
    });
}
