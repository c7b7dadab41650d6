// `recension serve`: the HTTP handler in Node, over files or an endpoint.

import { randomBytes } from 'node:crypto';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { type Command, InvalidArgumentError } from 'commander';
import { openDataset } from 'recension';
import { createHandler } from 'recension/http';
import { editorAccess, isLoopback, restrictHosts } from './access.js';
import { type Fetch, listen } from './listen.js';
import { describeFailure } from './report.js';
import { openSaved, saveOption, saving } from './saving.js';
import { openSearch, openStore, type StoreFlags, updateEndpointOption, withStoreFlags } from './store.js';
import { absoluteIri, collect, nonEmpty, wholeNumber } from './values.js';

interface Flags extends StoreFlags {
  host: string;
  port: number;
  dataset?: [name: string, iri: string][];
  editor?: string;
  save?: string;
  cors?: string[];
  allowHost?: string[];
  maxBody?: number;
}

export function addServe(program: Command): void {
  withStoreFlags(program.command('serve'))
    .description('serve search, records and revisions over HTTP; read-only unless --editor is given')
    .addOption(updateEndpointOption())
    .option('--host <address>', 'the address to listen on', nonEmpty, '127.0.0.1')
    .option('--port <number>', 'the port to listen on; 0 takes any free one', wholeNumber, 3333)
    .option('--dataset <name=iri>', 'a graph to serve as /datasets/NAME; may be repeated', addDataset)
    .option('--editor <iri>', 'let whoever has the token write and see history, as this user', absoluteIri)
    .addOption(saveOption('keep the data in this N-Quads file'))
    .option('--cors <origin>', 'an origin whose pages may call the server; may be repeated', collect)
    .option('--allow-host <name>', 'a name by which a proxy reaches the server; may be repeated', collect)
    .option('--max-body <bytes>', 'the largest request body (default: 1 MiB)', wholeNumber)
    .action(async (paths: string[], flags: Flags, command: Command) => {
      if (paths.length === 0 && !(flags.endpoint ?? flags.save ?? flags.dataset)) {
        command.error('error: give files, --endpoint, --save or --dataset');
      }
      const token = process.env.RECENSION_TOKEN || randomBytes(24).toString('base64url');
      const handle = await openHandler(paths, flags, token);
      const { host, port, allowHost } = flags;
      const server = await listen(
        isLoopback(host) || allowHost ? restrictHosts(allowHost ?? [], handle) : handle,
        host,
        port,
      );
      for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => stop(server));
      announce(server.address() as AddressInfo, flags, token);
    });
}

async function openHandler(paths: string[], flags: Flags, token: string): Promise<Fetch> {
  const { dataset: named = [], editor, cors, maxBody } = flags;
  const graph = named[0]?.[1];
  const saved = flags.save === undefined ? undefined : await openSaved(flags.save, paths, flags, graph);
  const store = saved?.store ?? (await openStore(paths, flags, graph));
  const handle = createHandler({
    datasets: Object.fromEntries(named.map(([name, iri]) => [name, openDataset(store, iri)])),
    search: await openSearch(store, flags),
    ...(editor === undefined ? {} : editorAccess(editor, token)),
    cors,
    maxBodyBytes: maxBody,
    onError: (error) => console.error(describeFailure(error)),
  });
  return saved ? saving(saved.save, handle) : handle;
}

function announce({ address, family, port }: AddressInfo, { editor, endpoint, save }: Flags, token: string): void {
  if (!isLoopback(address)) console.error('warning: other machines can reach this server, and it does not encrypt');
  if (editor && !endpoint && !save)
    console.error('warning: edits are lost when the server stops; keep them with --save');
  if (editor && !process.env.RECENSION_TOKEN) console.log(`To write, send the header Authorization: Bearer ${token}`);
  console.log(`Listening on http://${family === 'IPv6' ? `[${address}]` : address}:${port}`);
}

/** Requests under way are answered first. A second signal ends the process at once. */
function stop(server: Server): void {
  server.keepAliveTimeout = 1;
  server.close();
}

function addDataset(value: string, earlier: Flags['dataset'] = []): Flags['dataset'] {
  const [, name, iri] = /^([\w-]+)=(.+)$/.exec(value) ?? [];
  if (!name || !iri) throw new InvalidArgumentError('Give it as NAME=IRI.');
  if (earlier.some(([taken]) => taken === name)) throw new InvalidArgumentError('Another dataset has that name.');
  return [...earlier, [name, absoluteIri(iri)]];
}
