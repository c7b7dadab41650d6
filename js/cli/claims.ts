// `recension claims`: lists the writes that are under way, and clears those whose writers died.

import type { Command } from 'commander';
import type { Claim } from 'recension';
import { type DatasetFlags, open, withDatasetFlags } from './dataset.js';
import { write } from './files.js';
import { printable } from './report.js';
import { wholeNumber } from './values.js';

interface Flags extends DatasetFlags {
  clear?: boolean;
  idle?: number;
}

export function addClaims(program: Command): void {
  withDatasetFlags(program.command('claims'))
    .description('list the writes that are under way, or clear those whose writers died')
    .option('--clear', 'remove the dead claims and what they staged, and list those')
    .option('--idle <ms>', 'how long a dead claim has shown no sign of life (default: 60000)', wholeNumber)
    .action(async (flags: Flags) => {
      // The dataset need not exist, since the writer that died may have been its first.
      const { dataset, save } = await open(flags, { writes: flags.clear });
      const claims = await (flags.clear ? dataset.claims.clear({ idleMs: flags.idle }) : dataset.claims.list());
      if (claims.length > 0) await save?.();
      await write(claims.map((claim) => row(claim, flags.clear)).join(''));
    });
}

function row({ iri, state, idleMs }: Claim, isCleared = false): string {
  const idle = idleMs === undefined ? '' : `\tidle for ${Math.floor(idleMs / 1000)} s`;
  return printable(`${iri}\t${isCleared ? 'cleared' : state}${idle}\n`);
}
