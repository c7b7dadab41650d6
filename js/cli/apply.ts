// `recension apply`.

import type { Command } from 'commander';
import { apply, detectFormat, prefixesOf, serialize } from 'recension';
import { read, type ReadFlags, readOptions, withReadFlags, write } from './files.js';
import { withSources } from './report.js';

interface Flags extends ReadFlags {
  output?: string;
}

export function addApply(program: Command): void {
  withReadFlags(program.command('apply'))
    .description('apply a change set or an RDF Patch to an RDF file')
    .argument('<file>')
    .argument('<patch>')
    .option('-o, --output <file>', 'where to write the result (default: the standard output)')
    .action(async (path: string, patchPath: string, flags: Flags) => {
      const [doc, patch] = [await read(path), await read(patchPath)];
      const options = await readOptions(flags);
      const quads = await withSources({ doc, patch }, () => apply({ ...options, data: doc.data }, patch.data));
      const format = flags.format ?? detectFormat(doc.data);
      await write(serialize(quads, { format, prefixes: prefixesOf(doc.data, options) }), flags.output);
    });
}
