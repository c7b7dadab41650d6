// Compares two documents off the main thread, and keeps the diff to write it out on demand.

import { type Diff, diff, init, prefixesOf } from 'recension';
import { rowsOf } from '../changes/rows.js';
import { collectImperfections, KEEP_IMPERFECT } from '../data/imperfect.js';
import { COMMON_PREFIXES } from '../data/names.js';
import type { ChangeFormat, Reply, Request } from './messages.js';

/** The same for both documents, so that a relative IRI is no change. */
const baseIri = 'file:///';

let result: Diff;

const reply = (message: Reply) => postMessage(message);

onmessage = async ({ data: request }: MessageEvent<Request>) => {
  try {
    if (request.kind === 'compare') await compare(request);
    else write(request.format);
  } catch (error) {
    reply({ kind: 'failed', message: error instanceof Error ? error.message : String(error) });
  }
};

async function compare(request: Extract<Request, { kind: 'compare' }>) {
  await init();
  reply({ kind: 'progress', stage: 'Reading the documents' });
  const [before, after] = await Promise.all([bytesOf(request.before), bytesOf(request.after)]);

  reply({ kind: 'progress', stage: 'Comparing' });
  const [imperfections, onWarning] = collectImperfections();
  result = diff(before, after, { baseIri, onWarning, literals: request.literals });

  reply({ kind: 'progress', stage: 'Listing the changes' });
  const again = { baseIri, ...KEEP_IMPERFECT };
  const prefixes = { ...COMMON_PREFIXES, ...prefixesOf(before, again), ...prefixesOf(after, again) };
  const rows = rowsOf(result, prefixes);
  const removals = rows.filter(({ kind }) => kind === 'removal').length;
  const comparison = {
    rows,
    removals,
    additions: result.size - removals,
    isCoarse: result.budgetExhausted,
    imperfections,
  };
  reply({ kind: 'compared', comparison });
}

function write(format: ChangeFormat) {
  const [name, text] = fileIn(format);
  reply({ kind: 'written', name, content: new Blob([text]) });
}

function fileIn(format: ChangeFormat): [name: string, text: string] {
  switch (format) {
    case 'text':
      return ['changes.txt', result.toString()];
    case 'patch':
      return ['changes.rdfp', result.toRdfPatch()];
    case 'update':
      return ['changes.ru', result.toSparqlUpdate()];
    case 'changeSet':
      return result.changes.some(({ graph }) => graph.termType !== 'DefaultGraph')
        ? ['changes.trig', result.toChangeSet({ format: 'trig' })]
        : ['changes.ttl', result.toChangeSet()];
  }
}

const bytesOf = async (blob: Blob) => new Uint8Array(await blob.arrayBuffer());
