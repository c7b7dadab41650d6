// The store that a command works on, and the search over it, as the command line describes them.

import { type Command, Option } from 'commander';
import {
  type Dialect,
  gravsearch,
  type MemoryStore,
  memoryStore,
  parse,
  RecensionError,
  type Search,
  type SearchOptions,
  sparqlEndpoint,
  type Store,
} from 'recension';
import { read, type ReadFlags, readOptions, withReadFlags } from './files.js';
import { withSources } from './report.js';
import { collect, wholeNumber } from './values.js';

/** The flags that {@link withEndpointFlags} and {@link updateEndpointOption} add. */
export interface EndpointFlags {
  endpoint?: string;
  updateEndpoint?: string;
  dialect?: Dialect;
  header?: string[];
  timeout?: number;
}

/** The flags that {@link withStoreFlags} adds. */
export interface StoreFlags
  extends ReadFlags, EndpointFlags, Pick<SearchOptions, 'model' | 'permissions' | 'pageSize' | 'apiHost'> {
  ontology?: string[];
  graph?: string[];
}

const dialects: Dialect[] = ['generic', 'fuseki', 'graphdb', 'virtuoso', 'oxigraph'];

/** Every resource and value of the `knora` model has permissions. */
const ANY_KNORA_DATA = `PREFIX kb: <http://www.knora.org/ontology/knora-base#>
  SELECT ?it { { ?it kb:hasPermissions ?some } UNION { GRAPH ?graph { ?it kb:hasPermissions ?some } } } LIMIT 1`;

export function withEndpointFlags(command: Command): Command {
  return command
    .addOption(new Option('--endpoint <url>', 'a SPARQL endpoint, in place of files').env('RECENSION_ENDPOINT'))
    .addOption(new Option('--dialect <store>', "the endpoint's kind (default: generic)").choices(dialects))
    .option('--header <name:value>', 'a header for the endpoint; may be repeated', collect)
    .option('--timeout <ms>', 'how long to wait for each answer of the endpoint', wholeNumber);
}

export function updateEndpointOption(): Option {
  return new Option('--update-endpoint <url>', 'where the endpoint takes updates (default: --endpoint)');
}

export function withStoreFlags(command: Command): Command {
  return withEndpointFlags(withReadFlags(command))
    .argument('[files...]', 'the data, which is read into memory')
    .addOption(
      new Option('--model <model>', "DSP-API's layout, or plain RDF (default: knora)").choices(['knora', 'rdf']),
    )
    .option('--ontology <file>', 'an ontology, in place of those in the store; may be repeated', collect)
    .option('--graph <iri>', 'a graph to search; may be repeated (default: all but revision history)', collect)
    .addOption(
      new Option('--permissions <mode>', 'how hidden data counts (default: strict)').choices(['strict', 'dsp']),
    )
    .option('--page-size <count>', 'the main resources on a page (default: 25)', wholeNumber)
    .option('--api-host <url>', 'the host in the IRIs of project ontologies');
}

/** The store that the flags name. `graph` takes the triples of the files that are in no named graph. */
export async function openStore(paths: string[], flags: StoreFlags, graph?: string): Promise<Store> {
  if (flags.endpoint === undefined) return loadFiles(paths, flags, graph);
  if (paths.length > 0)
    throw new RecensionError('invalid', 'give files, or --endpoint or RECENSION_ENDPOINT, but not both');
  return openEndpoint(flags.endpoint, flags);
}

export function openEndpoint(queryUrl: string, flags: EndpointFlags): Store {
  const { updateEndpoint, dialect, header = [], timeout } = flags;
  const headers = Object.fromEntries(header.map(splitHeader));
  return sparqlEndpoint({ queryUrl, updateUrl: updateEndpoint, dialect, headers, timeoutMs: timeout });
}

export async function loadFiles(paths: string[], flags: ReadFlags, graph?: string): Promise<MemoryStore> {
  const store = memoryStore();
  const options = { ...(await readOptions(flags)), graph };
  for (const path of paths) {
    const file = await read(path);
    await withSources({ file }, () => store.load(file.data, options));
  }
  return store;
}

export async function openSearch(store: Store, flags: StoreFlags): Promise<Search> {
  const { model, permissions, pageSize, apiHost, graph: graphs, ontology } = flags;
  const options = await readOptions(flags);
  const readOntology = async (path: string) => {
    const file = await read(path);
    return withSources({ file }, () => parse(file.data, options));
  };
  const ontologies = ontology && (await Promise.all(ontology.map(readOntology)));
  // Only warn. Switching to `rdf` automatically would expose any Knora data added later, ignoring its permissions.
  if (model === undefined && (await store.select(ANY_KNORA_DATA)).length === 0) {
    console.error("warning: the store has no data in DSP-API's layout; to search plain RDF, add --model rdf");
  }
  return gravsearch(store, { model, permissions, pageSize, apiHost, graphs, ontologies });
}

/** The message does not quote the header, which may hold a password. */
function splitHeader(header: string): [string, string] {
  const at = header.indexOf(':');
  if (at < 1) throw new RecensionError('invalid', 'give each --header as "Name: value"');
  return [header.slice(0, at), header.slice(at + 1).trim()];
}
