// `recension search`: one Gravsearch query, over files or an endpoint.

import { type Command, Option } from 'commander';
import { type Page, RecensionError, type RunOptions, type Schema, type Search, type User } from 'recension';
import { type File, read, write } from './files.js';
import { printable, withSources } from './report.js';
import { openSearch, openStore, type StoreFlags, withStoreFlags } from './store.js';
import { wholeNumber } from './values.js';

interface Flags extends StoreFlags {
  to: keyof typeof writers;
  count?: boolean;
  all?: boolean;
  explain?: boolean;
  page?: number;
  schema?: Schema;
  user?: string;
  project?: string;
}

const writers = {
  jsonld: (page: Page): string => `${JSON.stringify(page.toJsonLd(), null, 2)}\n`,
  jsonl: (page: Page): string => page.resources.map((resource) => `${JSON.stringify(resource)}\n`).join(''),
  text: (page: Page): string =>
    page.resources.map(({ iri, label = '' }) => printable(`${iri}\t${label.replace(/\s/g, ' ')}\n`)).join(''),
};

export function addSearch(program: Command): void {
  withStoreFlags(program.command('search').argument('<query>', 'the file with the query, or - for the standard input'))
    .description('run a Gravsearch query over RDF files or a SPARQL endpoint')
    .addOption(new Option('--to <format>', 'what to write').choices(Object.keys(writers)).default('jsonld'))
    .addOption(new Option('--count', 'write only the number of main resources').conflicts(['all', 'page']))
    .addOption(new Option('--all', 'write all pages, by default as jsonl').implies({ to: 'jsonl' }))
    .option('--page <number>', "the page, from 0 (default: the query's OFFSET)", wholeNumber)
    .option('--explain', 'write the SPARQL prequery, and do not run it')
    .addOption(new Option('--schema <schema>', 'the schema of the answer').choices(['complex', 'simple']))
    .option('--user <file>', 'a JSON file that says who asks (default: anonymous)')
    .option('--project <iri>', 'find only main resources of this project')
    .action(async (queryPath: string, paths: string[], flags: Flags, command: Command) => {
      if (paths.length === 0 && flags.endpoint === undefined) command.error('error: give files, or --endpoint');
      const file = await read(queryPath);
      const user = flags.user === undefined ? undefined : parseUser(await read(flags.user));
      const options = { user, page: flags.page, schema: flags.schema, limitToProject: flags.project };
      const search = await openSearch(await openStore(paths, flags), flags);
      const query = textOf(file);
      await withSources({ query: { name: file.name, data: query } }, () => answer(search, query, options, flags));
    });
}

async function answer(search: Search, query: string, options: RunOptions, flags: Flags): Promise<void> {
  if (flags.explain) return write(`${search.compile(query, { ...options, count: flags.count }).prequery.trimEnd()}\n`);
  if (flags.count) return write(`${await search.count(query, options)}\n`);
  for (let request = options; ;) {
    const page = await search.run(query, request);
    await write(writers[flags.to](page));
    if (!flags.all || !page.mayHaveMoreResults) return;
    request = { ...options, page: page.number + 1 };
  }
}

function textOf({ name, data }: File): string {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(data);
  } catch {
    throw new RecensionError('syntax', `${name} is not UTF-8`);
  }
}

/** The fields are not validated here, since the search does that. */
function parseUser(file: File): User {
  const text = textOf(file);
  try {
    return JSON.parse(text) as User;
  } catch (error) {
    throw new RecensionError('syntax', `${file.name} is not JSON: ${(error as Error).message}`);
  }
}
