// `recension diff`, for people and as git's diff driver.

import { type Command, Option } from 'commander';
import { detectFormat, type Diff, diff, type DiffOptions, parse, type Quad, type Rdf, serialize } from 'recension';
import { colourOption, printDiff, type When } from './colour.js';
import { type DatasetFlags, openExisting, withDatasetFlags } from './dataset.js';
import { atOption, exportAt } from './export.js';
import { type File, read, readOptions, withReadFlags, write } from './files.js';
import {
  isReviewForm,
  REVIEW_FORMS,
  reviewAsFlagged,
  type ReviewFlags,
  type ReviewForm,
  withReviewFlags,
} from './review.js';
import { describeFailure, printable, withSources } from './report.js';

interface Flags extends ReviewFlags, DatasetFlags {
  at?: string;
  to: keyof typeof writers | ReviewForm;
  literals?: DiffOptions['literals'];
  maxSteps?: number;
  graph?: string;
  color: When;
  quiet?: boolean;
}

/** A comparison, in the form that `--to` asks for. */
interface Outcome {
  isEmpty: boolean;
  print: () => string;
}

const SAME_TRIPLES = 'the text differs, but the triples are the same';

const writers = {
  text: (changes: Diff): string => changes.toString(),
  changeset: (changes: Diff): string => changes.toChangeSet({ format: 'trig' }),
  rdfpatch: (changes: Diff): string => changes.toRdfPatch(),
  sparql: (changes: Diff, graph?: string): string => changes.toSparqlUpdate({ graph }),
};

export function addDiff(program: Command): void {
  withDatasetFlags(withReviewFlags(withReadFlags(program.command('diff'))))
    .description('show what changed between two RDF files, or from a dataset to a file; exits with 1 if something did')
    .usage('[options] [before] <after>')
    .argument('<files...>', 'two files, or one to compare a dataset with; - is the standard input')
    .addOption(atOption())
    .addOption(
      new Option('--to <format>', 'what to write').choices([...Object.keys(writers), ...REVIEW_FORMS]).default('text'),
    )
    .addOption(new Option('--literals <by>', 'compare literals as terms or by value').choices(['term', 'value']))
    .option('--max-steps <count>', 'the most work to spend on pairing blank nodes', Number)
    .option('--graph <iri>', 'the graph that a SPARQL Update changes')
    .addOption(colourOption())
    .option('-q, --quiet', 'write nothing, and only set the exit status')
    .action(async (files: string[], flags: Flags, command: Command) => {
      if (isFromGit(files)) return showForGit(files, flags);
      // RECENSION_ENDPOINT may be set for other commands, so it does not ask for a dataset by itself.
      const hasDataset = ['save', 'endpoint', 'dataset', 'at'].some((it) => command.getOptionValueSource(it) === 'cli');
      if (files.length !== (hasDataset ? 1 : 2)) command.error('error: give two files, or a dataset and one file');
      const [first, second] = [await read(files[0] ?? ''), files[1] === undefined ? undefined : await read(files[1])];
      const outcome = await (second ? compare(first, second, flags) : compareWithDataset(first, flags));
      process.exitCode = outcome.isEmpty ? 0 : 1;
      if (flags.quiet) return;
      if (outcome.isEmpty && second && differInText(first, second)) console.error(`note: ${SAME_TRIPLES}`);
      await show(outcome.print(), flags);
    });
}

function compare(before: File, after: File, flags: Flags): Promise<Outcome> {
  return withSources({ before, after }, () => compareAsFlagged(before.data, after.data, flags));
}

/** Two files in different syntaxes are expected to differ, so that needs no note. */
function differInText(one: File, other: File): boolean {
  return differInBytes(one, other) && detectFormat(one.data) === detectFormat(other.data);
}

function differInBytes(one: File, other: File): boolean {
  return Buffer.compare(one.data, other.data) !== 0;
}

/** The file is read as `sync` would read it. The dataset is read as `export` writes it, so a patch fits that text. */
async function compareWithDataset(after: File, flags: Flags): Promise<Outcome> {
  const { dataset } = await openExisting(flags);
  const { quads, prefixes } = await exportAt(dataset, flags.at);
  const before = { data: serialize(quads, { prefixes }), format: 'turtle' } as const;
  const options = await readOptions(flags);
  const file = { ...options, baseIri: options.baseIri ?? dataset.iri, data: after.data };
  return withSources({ after }, () => {
    const hasGraphs = ['trig', 'nquads', 'jsonld'].includes(flags.format ?? detectFormat(after.data));
    return compareAsFlagged(before, hasGraphs ? outOfGraphsOf(dataset.iri, parse(file)) : file, flags);
  });
}

/** `quads`, with those in the graphs that hold a dataset's live records moved to the default graph. */
function outOfGraphsOf(dataset: string, quads: Quad[]): Quad[] {
  const graph = { termType: 'DefaultGraph', value: '' };
  return quads.map((quad) => {
    const { subject, predicate, object } = quad;
    const isLive = [dataset, `${dataset}reification/`].includes(quad.graph.value);
    return isLive ? ({ subject, predicate, object, graph } as Quad) : quad;
  });
}

async function compareAsFlagged(before: Rdf, after: Rdf, flags: Flags): Promise<Outcome> {
  const { to, literals, maxSteps, graph } = flags;
  if (isReviewForm(to)) return reviewAsFlagged(before, after, to, flags);
  const changes = diff(before, after, { ...(await readOptions(flags)), literals, maxSteps });
  if (changes.budgetExhausted) console.error('warning: a smaller diff may exist; raise --max-steps to look for it');
  return { isEmpty: changes.isEmpty, print: () => writers[to](changes, graph) };
}

async function show(text: string, { to, color }: Flags, heading = ''): Promise<void> {
  if (isForTerminal(to)) printDiff(heading + text, color, to === 'review');
  else await write(text);
}

function isForTerminal(form: Flags['to']): boolean {
  return form === 'text' || form === 'review';
}

/**
 * `argv`, with `--` before the arguments that git gives a diff driver. Git passes the path as it is, so one that starts
 * with a dash would be taken for an option.
 */
export function withGitArgumentsGuarded(argv: string[]): string[] {
  if (argv[2] !== 'diff' || argv.includes('--') || !('GIT_DIFF_PATH_COUNTER' in process.env)) return argv;
  const isMode = (at: number): boolean => /^([0-7]{6}|\.)$/.test(argv[at] ?? '');
  const start = [argv.length - 7, argv.length - 9].find((at) => at > 2 && isMode(at + 3) && isMode(at + 6));
  const at = start ?? (argv.length === 4 ? 3 : undefined);
  return at === undefined ? argv : [...argv.slice(0, at), '--', ...argv.slice(at)];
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
    file === '/dev/null' ? { name, data: new Uint8Array() } : read(file === '-' ? './-' : file, name);
  try {
    const [before, after] = [await side(older, `a/${path}`), await side(newer, `b/${newPath}`)];
    const outcome = await compare(before, after, flags);
    // Git would otherwise not show at all that a comment, a prefix or a JSON-LD context has changed.
    if (outcome.isEmpty && differInBytes(before, after) && isForTerminal(flags.to)) {
      await show(`  (${SAME_TRIPLES})\n`, flags, heading);
    } else if (!outcome.isEmpty || newPath !== path) await show(outcome.print(), flags, heading);
  } catch (error) {
    await write(`${printable(heading)}${describeFailure(error)}\n`);
  }
}
