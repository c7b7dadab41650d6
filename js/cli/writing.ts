// What the commands that write to a dataset share: their flags, the dry run, saving, and the report.

import { hostname, userInfo } from 'node:os';
import { type Command, Option } from 'commander';
import { type Change, type Dataset, type PlannedWrite, RecensionError, type WriteOptions } from 'recension';
import { type DatasetFlags, open, openExisting, withDatasetFlags } from './dataset.js';
import { countOf, recordLines } from './describe.js';
import { write } from './files.js';
import { Interrupt } from './interrupt.js';
import { withProgress } from './progress.js';
import { printable } from './report.js';
import { absoluteIri, wholeNumber } from './values.js';

/** The flags that {@link withWriteFlags} and {@link withChangeFlags} add. */
export interface WriteFlags extends DatasetFlags {
  performer?: string;
  reason?: string;
  dryRun?: boolean;
  draft?: boolean;
}

/** Makes one write with the options that it is given. */
type Writer<T> = (dataset: Dataset, options: WriteOptions) => Promise<T>;

interface Settings {
  /** The dataset, and its saved file, need not exist. */
  creates?: boolean;
  /** Refuses a write that would leave no record. */
  refusesEmpty?: boolean;
}

/** Ends a dry run before anything is stored. */
class DryRun extends Error {
  constructor(readonly planned: PlannedWrite) {
    super('a dry run');
  }
}

const OUTCOMES = { published: 'Published', pending: 'Proposed', rejected: 'Rejected' };

export function withWriteFlags(command: Command): Command {
  return withDatasetFlags(command)
    .addOption(
      new Option('--performer <iri>', 'who makes the change (default: acct:LOGIN@HOST)')
        .env('RECENSION_PERFORMER')
        .argParser(absoluteIri),
    )
    .option('-m, --reason <text>', 'why, for the log');
}

/** The flags of a command that {@link makeChange} runs. */
export function withChangeFlags(command: Command): Command {
  return withWriteFlags(command)
    .option('--dry-run', 'list the records that it would change, and write nothing')
    .option('--max-records <count>', 'the most records in one write (default: 50000)', wholeNumber);
}

export function draftOption(): Option {
  return new Option('--draft', 'only propose the change, for someone to approve');
}

export function allowEmptyOption(): Option {
  return new Option('--allow-empty', 'go ahead even if no record is left');
}

/** Runs a write that gives a change, and says what it did. */
export async function makeChange(
  flags: WriteFlags,
  writer: Writer<Change | undefined>,
  settings?: Settings,
): Promise<void> {
  try {
    const change = await runWrite(flags, writer, settings);
    await write(change ? `${OUTCOMES[change.state]} ${change.iri} (${countOf(change)})\n` : 'Nothing to change\n');
  } catch (error) {
    if (!(error instanceof DryRun)) throw error;
    const { planned } = error;
    const summary = planned.records.length > 0 ? countOf(planned) : 'no record differs';
    const records = [...planned.records].sort((one, other) => (one.iri < other.iri ? -1 : 1));
    await write(printable([...recordLines(records), `Dry run: ${summary}. Nothing was written\n`].join('\n')));
  }
}

/** Runs a write with a progress bar, lets Ctrl-C stop it, and saves the file if there is one. */
export async function runWrite<T>(flags: WriteFlags, writer: Writer<T>, settings: Settings = {}): Promise<T> {
  const { performer = localAccount(), reason, dryRun } = flags;
  const { creates, refusesEmpty } = settings;
  const interrupt = new Interrupt();
  const { dataset, save } = await (creates ? open : openExisting)(flags, { writes: !dryRun, creates });
  await interrupt.check();
  let hasWritten = false;
  const result = await withProgress((show) =>
    writer(dataset, {
      performer,
      reason,
      signal: interrupt.signal,
      onProgress(progress) {
        hasWritten ||= progress.phase === 'commit';
        interrupt.setCommitting(progress.phase === 'commit' && !save);
        show(progress);
      },
      async beforeWrite(planned) {
        if (refusesEmpty) await refuseEmptying(dataset, planned);
        if (dryRun) throw new DryRun(planned);
        await interrupt.check();
      },
    }),
  );
  if (save && hasWritten) {
    await interrupt.check();
    interrupt.setCommitting(true);
    await save();
  }
  interrupt.release();
  return result;
}

/** An empty file is more often a failed download or build than a wish to delete everything. */
async function refuseEmptying(dataset: Dataset, { records }: PlannedWrite): Promise<void> {
  if (records.length === 0 || records.some(({ action }) => action !== 'deleted')) return;
  if ((await dataset.records({ limit: records.length + 1 })).length > records.length) return;
  throw new RecensionError(
    'invalid',
    `this would delete every record (${records.length}); to do so, add --allow-empty`,
  );
}

/** The account that runs the command, as an `acct:` IRI (RFC 7565). */
function localAccount(): string {
  return `acct:${encodeURIComponent(loginName())}@${encodeURIComponent(hostname())}`;
}

function loginName(): string {
  try {
    return userInfo().username;
  } catch {
    // A container may run under a user id that has no name.
    return process.env.USER ?? 'unknown';
  }
}
