// Colours a diff for a terminal.

import { Option } from 'commander';
import { printable } from './report.js';

export type When = 'auto' | 'always' | 'never';

const RED = 31;
const GREEN = 32;
const YELLOW = 33;
const BOLD = 1;

export function colourOption(): Option {
  return new Option('--color <when>', 'when to colour the text').choices(['auto', 'always', 'never']).default('auto');
}

/** Writes the text of a diff or of a review to the standard output. */
export function printDiff(text: string, when: When, isReview = false): void {
  process.stdout.write(coloured(printable(text), when, isReview));
}

/** `text` with removals in red, additions in green and headings in bold, if colours are wanted. */
function coloured(text: string, when: When, isReview: boolean): string {
  if (when === 'never' || (when === 'auto' && !wantsColour())) return text;
  return text.replace(/[^\n]+/g, (line) => {
    // A review's unchanged lines that say where a change is stand deeper than its headings.
    if (isReview && line.startsWith('   ')) return line;
    if (isReview && line.startsWith('! ')) return `\x1b[${YELLOW}m${line}\x1b[0m`;
    const style = /^(---|\+\+\+) /.test(line) ? BOLD : ({ '-': RED, '+': GREEN }[line.charAt(0)] ?? BOLD);
    return `\x1b[${style}m${line}\x1b[0m`;
  });
}

/** Whether the output goes to a terminal or to git's pager, and the environment does not turn colours off. */
function wantsColour(): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM, GIT_PAGER_IN_USE } = process.env;
  if (FORCE_COLOR) return FORCE_COLOR !== '0';
  return !NO_COLOR && TERM !== 'dumb' && (process.stdout.isTTY || GIT_PAGER_IN_USE === 'true');
}
