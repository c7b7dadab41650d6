// Checks flags that only have an effect together with another, so that none is silently ignored.

import type { Command, OptionValues } from 'commander';
import { isReviewForm } from './review.js';

interface Dependency {
  /** All commands by default. */
  commands?: string[];
  isIgnored: (flags: OptionValues) => boolean;
  /** An error stops the command. A flag that is harmless, and may be given out of habit, only gets a warning. */
  message: `${'error' | 'warning'}: ${string}`;
}

const DEPENDENCIES: Dependency[] = [
  {
    commands: ['diff'],
    isIgnored: ({ graph, to, quiet }) => graph !== undefined && to !== 'sparql' && !quiet,
    message: 'error: --graph names the graph that a SPARQL Update changes, so it needs --to sparql',
  },
  {
    commands: ['diff'],
    isIgnored: ({ language, labels, labelsFrom, to }) =>
      (language ?? labels ?? labelsFrom) !== undefined && !isReviewForm(to),
    message: 'error: --language, --labels and --labels-from need --to review, markdown or html',
  },
  {
    commands: ['diff'],
    isIgnored: ({ literals, maxSteps, to }) => (literals === 'value' || maxSteps !== undefined) && isReviewForm(to),
    message: 'error: a review shows every change, so it takes neither --literals value nor --max-steps',
  },
  {
    commands: ['diff'],
    isIgnored: ({ maxBytes, to }) => maxBytes !== undefined && to !== 'markdown',
    message: 'error: --max-bytes needs --to markdown',
  },
  {
    commands: ['serve'],
    isIgnored: ({ updateEndpoint, endpoint, editor }) => Boolean(updateEndpoint && editor) && endpoint === undefined,
    message: 'error: --update-endpoint needs --endpoint',
  },
  {
    commands: ['search', 'serve'],
    isIgnored: ({ model, permissions, user }) => model === 'rdf' && (permissions ?? user) !== undefined,
    message: 'warning: --model rdf has no permissions, so only --graph limits what is found',
  },
  {
    commands: ['sync', 'revert', 'restore', 'approve', 'reject', 'tag', 'claims'],
    isIgnored: ({ updateEndpoint, endpoint }) => updateEndpoint !== undefined && endpoint === undefined,
    message: 'error: --update-endpoint needs --endpoint',
  },
  {
    commands: ['claims'],
    isIgnored: ({ idle, clear }) => idle !== undefined && !clear,
    message: 'error: --idle says which claims to clear, so it needs --clear',
  },
  {
    isIgnored: ({ timeout, endpoint }) => timeout !== undefined && endpoint === undefined,
    message: 'warning: --timeout limits only the wait for an --endpoint',
  },
];

/** Reports an error or a warning for each flag that `command` would ignore. */
export function checkFlags(command: Command): void {
  for (const { commands, isIgnored, message } of DEPENDENCIES) {
    if (commands?.includes(command.name()) === false || !isIgnored(command.opts())) continue;
    if (message.startsWith('error')) command.error(message);
    console.error(message);
  }
}
