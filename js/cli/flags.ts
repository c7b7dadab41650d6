// Flags that mean something only beside another. Given alone, they would be dropped without a word.

import type { Command, OptionValues } from 'commander';

interface Dependency {
  commands: string[];
  isDropped: (flags: OptionValues) => boolean;
  /** An error stops the command. A flag that may well be given out of habit gets a warning. */
  message: `${'error' | 'warning'}: ${string}`;
}

const DEPENDENCIES: Dependency[] = [
  {
    commands: ['diff'],
    isDropped: ({ graph, to, quiet }) => graph !== undefined && to !== 'sparql' && !quiet,
    message: 'error: --graph names the graph that a SPARQL Update changes, so it needs --to sparql',
  },
  {
    commands: ['serve'],
    isDropped: ({ updateEndpoint, endpoint, editor }) => Boolean(updateEndpoint && editor) && endpoint === undefined,
    message: 'error: --update-endpoint needs --endpoint',
  },
  {
    commands: ['search', 'serve'],
    isDropped: ({ model, permissions, user }) => model === 'rdf' && (permissions ?? user) !== undefined,
    message: 'warning: --model rdf has no permissions, so only --graph limits what is found',
  },
  {
    commands: ['search', 'serve'],
    isDropped: ({ timeout, endpoint }) => timeout !== undefined && endpoint === undefined,
    message: 'warning: --timeout limits only the wait for an --endpoint',
  },
];

/** Refuses, or warns of, each flag that `command` would drop. */
export function checkFlags(command: Command): void {
  for (const { commands, isDropped, message } of DEPENDENCIES) {
    if (!commands.includes(command.name()) || !isDropped(command.opts())) continue;
    if (message.startsWith('error')) command.error(message);
    console.error(message);
  }
}
