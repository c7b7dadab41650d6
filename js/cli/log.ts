// `recension log`: a dataset's changes, or one of them in full.

import { type Command, Option } from 'commander';
import { type ChangeState, type Dataset, RecensionError } from 'recension';
import { colourOption, printDiff, type When } from './colour.js';
import { type DatasetFlags, openExisting, withDatasetFlags } from './dataset.js';
import { describeChange, remark } from './describe.js';
import { write } from './files.js';
import { withProgress } from './progress.js';
import { printable } from './report.js';
import { absoluteIri, wholeNumber } from './values.js';

interface Flags extends DatasetFlags {
  limit?: number;
  state?: ChangeState;
  performer?: string;
  json?: boolean;
  color: When;
}

/** How many of a change's records the list names. */
const LISTED_RECORDS = 5;

const states: ChangeState[] = ['published', 'pending', 'rejected'];

export function addLog(program: Command): void {
  withDatasetFlags(program.command('log'))
    .description('list the changes of a dataset, newest first, or show one')
    .argument('[change]', 'the IRI of a change, to show with all its records, its comments and its diff')
    .option('-n, --limit <count>', 'the most changes to list', wholeNumber)
    .addOption(new Option('--state <state>', 'list only changes in this state').choices(states))
    .option('--performer <iri>', 'list only the changes that this person made or proposed', absoluteIri)
    .option('--json', 'write JSON, with every record')
    .addOption(colourOption())
    .action(async (change: string | undefined, flags: Flags, command: Command) => {
      if (change !== undefined && (flags.limit ?? flags.state ?? flags.performer) !== undefined) {
        command.error('error: give a change, or --limit, --state and --performer, but not both');
      }
      const { dataset } = await openExisting(flags);
      await (change === undefined ? list(dataset, flags) : show(dataset, change, flags));
    });
}

async function list(dataset: Dataset, { limit, state, performer, json }: Flags): Promise<void> {
  const changes = await dataset.changes.list({ limit, state, performer });
  if (json) return write(toJson(changes));
  // Among only some of the changes, a tag would seem to name a state that it does not.
  const tags = (state ?? performer) === undefined ? await dataset.tags.list() : [];
  const oldest = changes.length === limit ? (changes.at(-1)?.position ?? Infinity) : -Infinity;
  const entries = [
    ...changes.map((change) => ({ ...change, text: describeChange(change, LISTED_RECORDS) })),
    ...tags
      .filter(({ position }) => position > oldest)
      .map(({ name, position, time, performer, reason }) => ({
        position,
        text: [`tag ${name}`, ...remark('Set', performer, time, reason), ''].join('\n'),
      })),
  ];
  entries.sort((one, other) => other.position - one.position);
  await write(printable(entries.map(({ text }) => text).join('\n')));
}

async function show({ changes }: Dataset, iri: string, { json, color }: Flags): Promise<void> {
  const change = await changes.get(iri);
  if (json) return write(toJson(change));
  await write(printable(describeChange(change)));
  try {
    const diff = await withProgress((onProgress) => changes.diff(iri, { onProgress }));
    if (!diff.isEmpty) printDiff(`\n${diff.toString()}`, color);
  } catch (error) {
    if (!(error instanceof RecensionError && error.code === 'not-found')) throw error;
    console.error(printable(`warning: there is no diff: ${error.message}`));
  }
}

/** `JSON.stringify` escapes only the control characters below the space, and a terminal obeys the others too. */
function toJson(value: unknown): string {
  const escaped = (character: string): string => `\\u00${character.charCodeAt(0).toString(16)}`;
  return `${JSON.stringify(value, null, 2).replace(/[\x7f-\x9f]/g, escaped)}\n`;
}
