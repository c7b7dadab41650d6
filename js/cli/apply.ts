// `recension apply`.

import type { Command } from 'commander';
import { applyToBytes } from 'recension';
import { read, type ReadFlags, readOptions, withReadFlags, write } from './files.js';
import { withSources } from './report.js';

interface Flags extends ReadFlags {
  output?: string;
}

export function addApply(program: Command): void {
  withReadFlags(program.command('apply'))
    .description('make the changes of a change set or an RDF Patch in an RDF file')
    .argument('<file>')
    .argument('<patch>')
    .option('-o, --output <file>', 'where to write the result (default: the standard output)')
    .action(async (path: string, patchPath: string, flags: Flags) => {
      const [doc, patch] = [await read(path), await read(patchPath)];
      const options = await readOptions(flags);
      const bytes = await withSources({ doc, patch }, () =>
        applyToBytes({ ...options, data: doc.data }, patch.data, { onWarning: options.onWarning }),
      );
      await write(bytes, flags.output);
    });
}
