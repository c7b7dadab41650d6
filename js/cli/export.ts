// `recension export`.

import { stat } from 'node:fs/promises';
import { extname } from 'node:path';
import { type Command, Option } from 'commander';
import { type Dataset, type Exported, type Format, serialize } from 'recension';
import { type DatasetFlags, openExisting, pointOf, withDatasetFlags } from './dataset.js';
import { formats, write } from './files.js';
import { withProgress } from './progress.js';

interface Flags extends DatasetFlags {
  at?: string;
  output?: string;
  format?: Format;
}

const FORMATS_BY_EXTENSION: Partial<Record<string, Format>> = {
  '.nt': 'ntriples',
  '.trig': 'trig',
  '.nq': 'nquads',
  '.rdf': 'rdfxml',
  '.owl': 'rdfxml',
  '.xml': 'rdfxml',
  '.jsonld': 'jsonld',
  '.json': 'jsonld',
};

export function addExport(program: Command): void {
  withDatasetFlags(program.command('export'))
    .description('write the live records of a dataset as one RDF file')
    .addOption(atOption())
    .option('-o, --output <file>', 'where to write them (default: the standard output)')
    .addOption(
      new Option('--format <syntax>', "the syntax (default: that of the output's extension, or turtle)").choices(
        formats,
      ),
    )
    .action(async (flags: Flags, command: Command) => {
      const { at, output = '-', save } = flags;
      if (save !== undefined && output !== '-' && (await isSameFile(save, output))) {
        command.error('error: --output is the saved file, whose history would be lost');
      }
      const { quads, prefixes } = await exportAt((await openExisting(flags)).dataset, at);
      const format = flags.format ?? FORMATS_BY_EXTENSION[extname(output.toLowerCase().replace(/\.gz$/, ''))];
      await write(serialize(quads, { format, prefixes }), output);
    });
}

export function atOption(): Option {
  return new Option('--at <point>', "the dataset at a tag, a change's IRI, or a time such as 2025-03-01T12:00Z");
}

/** What `dataset` says now, or said at the point that `at` names. */
export async function exportAt(dataset: Dataset, at: string | undefined): Promise<Exported> {
  const point = at === undefined ? undefined : await pointOf(dataset, at);
  return withProgress((onProgress) => dataset.export({ at: point, onProgress }));
}

async function isSameFile(...paths: [string, string]): Promise<boolean> {
  const [one, other] = await Promise.all(paths.map((path) => stat(path, { bigint: true }).catch(() => undefined)));
  return one !== undefined && one.dev === other?.dev && one.ino === other.ino;
}
