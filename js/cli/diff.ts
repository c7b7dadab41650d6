// `recension diff`, for people and as git's diff driver.

import { type Command, Option } from 'commander';
import { type Diff, diff, type DiffOptions } from 'recension';
import { coloured, colourOption, type When } from './colour.js';
import { type File, read, type ReadFlags, readOptions, withReadFlags, write } from './files.js';
import { describeFailure, printable, withSources } from './report.js';

interface Flags extends ReadFlags {
  to: keyof typeof writers;
  literals?: DiffOptions['literals'];
  maxSteps?: number;
  graph?: string;
  color: When;
  quiet?: boolean;
}

const writers = {
  text: (changes: Diff): string => changes.toString(),
  changeset: (changes: Diff): string => changes.toChangeSet({ format: 'trig' }),
  rdfpatch: (changes: Diff): string => changes.toRdfPatch(),
  sparql: (changes: Diff, graph?: string): string => changes.toSparqlUpdate({ graph }),
};

export function addDiff(program: Command): void {
  withReadFlags(program.command('diff'))
    .description('show what changed between two RDF files; exits with 0 if nothing did, 1 if something did')
    .usage('[options] <before> <after>')
    .argument('<files...>', 'two files, of which one may be - for the standard input')
    .addOption(new Option('--to <format>', 'what to write').choices(Object.keys(writers)).default('text'))
    .addOption(new Option('--literals <by>', 'compare literals as terms or by value').choices(['term', 'value']))
    .option('--max-steps <count>', 'the most work to spend on pairing blank nodes', Number)
    .option('--graph <iri>', 'the graph that a SPARQL Update changes')
    .addOption(colourOption())
    .option('-q, --quiet', 'write nothing, and only set the exit status')
    .action(async (files: string[], flags: Flags, command: Command) => {
      if (isFromGit(files)) return showForGit(files, flags);
      const [before, after, extra] = files;
      if (before === undefined || after === undefined || extra !== undefined) command.error('error: give two files');
      const changes = await compare(await read(before), await read(after), flags);
      process.exitCode = changes.isEmpty ? 0 : 1;
      if (!flags.quiet) await show(changes, flags);
    });
}

async function compare(before: File, after: File, flags: Flags): Promise<Diff> {
  const options = { ...(await readOptions(flags)), literals: flags.literals, maxSteps: flags.maxSteps };
  const changes = await withSources({ before, after }, () => diff(before.data, after.data, options));
  if (changes.budgetExhausted) console.error('warning: a smaller diff may exist; raise --max-steps to look for it');
  return changes;
}

function show(changes: Diff, { to, graph, color }: Flags, heading = ''): Promise<void> {
  const text = writers[to](changes, graph);
  return write(to === 'text' ? coloured(printable(heading + text), color) : text);
}

/** Git gives a diff driver 7 arguments (the path, and each side's file, hash and mode), 9 if renamed, 1 if unmerged. */
function isFromGit({ length }: string[]): boolean {
  return length === 7 || length === 9 || (length === 1 && 'GIT_DIFF_PATH_COUNTER' in process.env);
}

/** Always exits with 0, even after an error, since git abandons the whole diff if a driver does not. */
async function showForGit([path = '', older, , , newer, , , newPath = path]: string[], flags: Flags): Promise<void> {
  if (older === undefined || newer === undefined) return write(printable(`* Unmerged path ${path}\n`));
  const heading = `--- a/${path}\n+++ b/${newPath}\n`;
  const side = async (file: string, name: string): Promise<File> =>
    file === '/dev/null' ? { name, data: new Uint8Array() } : read(file, name);
  try {
    const changes = await compare(await side(older, `a/${path}`), await side(newer, `b/${newPath}`), flags);
    if (!changes.isEmpty || newPath !== path) await show(changes, flags, heading);
  } catch (error) {
    await write(`${printable(heading)}${describeFailure(error)}\n`);
  }
}
