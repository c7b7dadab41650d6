// `recension merge`, for people and as git's merge driver.

import { type Command, Option } from 'commander';
import { type Conflict, detectFormat, type Format, merge, type Quad, serialize } from 'recension';
import { read, type ReadFlags, readOptions, withReadFlags, write } from './files.js';
import { printable, withSources } from './report.js';

interface Flags extends ReadFlags {
  output?: string;
  prefer?: 'ours' | 'theirs';
}

export function addMerge(program: Command): void {
  withReadFlags(program.command('merge'))
    .description('combine two edits of one RDF file; exits with 1 if they conflict')
    .argument('<base>', 'the file that both started from')
    .argument('<ours>')
    .argument('<theirs>')
    .option('-o, --output <file>', 'where to write the result (default: the standard output)')
    .addOption(new Option('--prefer <side>', 'settle every conflict for this side').choices(['ours', 'theirs']))
    .action(async (basePath: string, ourPath: string, theirPath: string, flags: Flags) => {
      const [base, ours, theirs] = [await read(basePath), await read(ourPath), await read(theirPath)];
      const options = { ...(await readOptions(flags)), prefer: flags.prefer };
      const { quads, prefixes, conflicts } = await withSources({ base, ours, theirs }, () =>
        merge(base.data, ours.data, theirs.data, options),
      );
      const format = flags.format ?? formatFor(quads, detectFormat(ours.data));
      const unsettled = flags.prefer ? [] : conflicts;
      await write(serialize(quads, { format, prefixes }) + unsettled.map(conflictBlock).join(''), flags.output);
      for (const { message } of conflicts) console.error(printable(`conflict: ${message}`));
      process.exitCode = unsettled.length > 0 ? 1 : 0;
    });
}

/** The syntax of our file, or its counterpart for quads if the merged document has named graphs. */
function formatFor(quads: Quad[], ours: Format): Format {
  if (quads.every(({ graph }) => graph.termType === 'DefaultGraph')) return ours;
  return ours === 'turtle' ? 'trig' : ours === 'ntriples' ? 'nquads' : ours;
}

/** Uses git's conflict markers. They are invalid in every RDF syntax, so an unresolved conflict cannot go unnoticed. */
function conflictBlock({ text }: Conflict): string {
  return `\n<<<<<<< conflict: ours is kept above; mend it there, and delete this block\n${text}>>>>>>> conflict\n`;
}
