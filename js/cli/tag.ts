// `recension tag`: sets, lists and deletes tags.

import type { Command } from 'commander';
import { RecensionError, type Tag } from 'recension';
import { openExisting } from './dataset.js';
import { write } from './files.js';
import { printable } from './report.js';
import { runWrite, withWriteFlags, type WriteFlags } from './writing.js';

export function addTag(program: Command): void {
  withWriteFlags(program.command('tag'))
    .description('name what a dataset says now, or list its tags')
    .argument('[name]', 'the tag to set or delete (default: list all, newest first)')
    .option('-d, --delete', 'delete the tag; the history stays')
    .action(async (name: string | undefined, flags: WriteFlags & { delete?: boolean }, command: Command) => {
      if (name !== undefined) return flags.delete ? remove(name, flags) : set(name, flags);
      if (flags.delete || flags.reason !== undefined) command.error('error: give the name of the tag');
      const { dataset } = await openExisting(flags);
      await write((await dataset.tags.list()).map(row).join(''));
    });
}

async function set(name: string, flags: WriteFlags): Promise<void> {
  await runWrite(flags, ({ tags }, options) => tags.set(name, options));
  await write(printable(`Set the tag ${name}\n`));
}

async function remove(name: string, flags: WriteFlags): Promise<void> {
  await runWrite(flags, async ({ tags }, options) => {
    const exists = (await tags.list()).some((tag) => tag.name === name);
    if (!exists) throw new RecensionError('not-found', `there is no tag "${name}"`);
    await tags.delete(name, options);
  });
  await write(printable(`Deleted the tag ${name}\n`));
}

function row({ name, time, performer, reason = '' }: Tag): string {
  return printable(`${[name, time.toISOString(), performer, reason.replace(/\s/g, ' ')].join('\t').trimEnd()}\n`);
}
