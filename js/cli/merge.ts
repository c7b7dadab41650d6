// `recension merge`, for people and as git's merge driver.

import { type Command, Option } from 'commander';
import { mergeText } from 'recension';
import { read, type ReadFlags, readOptions, withReadFlags, write } from './files.js';
import { printable, withSources } from './report.js';
import { warningPrinter } from './warnings.js';

interface Flags extends ReadFlags {
  output?: string;
  prefer?: 'ours' | 'theirs';
  markerSize?: number;
  path?: string;
}

export function addMerge(program: Command): void {
  withReadFlags(program.command('merge'))
    .description('make their changes in our RDF file; exits with 1 if the two conflict')
    .argument('<base>', 'the file that both started from')
    .argument('<ours>')
    .argument('<theirs>')
    .option('-o, --output <file>', 'where to write the result (default: the standard output)')
    .addOption(new Option('--prefer <side>', 'settle every conflict for this side').choices(['ours', 'theirs']))
    .option('--marker-size <n>', 'how many characters a conflict marker has (default: 7)', Number)
    .option('--path <name>', "what messages call the file, in place of git's temporary names")
    .action(async (basePath: string, ourPath: string, theirPath: string, flags: Flags) => {
      const { prefer, markerSize, strict, path } = flags;
      const version = (file: string, side: string): ReturnType<typeof read> =>
        read(file, path ? `${path} (${side})` : file);
      const base = await version(basePath, 'base');
      const [ours, theirs] = [await version(ourPath, 'ours'), await version(theirPath, 'theirs')];
      const options = { ...(await readOptions(flags)), prefer, markerSize, strict };
      const { text, bytes, conflicts } = await withSources({ ours, base, theirs }, () => {
        const result = mergeText(base.data, ours.data, theirs.data, options);
        // Even --strict may have to say that the file was written anew.
        if (strict) result.warnings.forEach(warningPrinter());
        return result;
      });
      await write(bytes ?? text, flags.output);
      for (const { message } of conflicts) console.error(printable(`conflict: ${message}`));
      process.exitCode = conflicts.length > 0 && !prefer ? 1 : 0;
    });
}
