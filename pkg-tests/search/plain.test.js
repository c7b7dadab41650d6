// Search of plain RDF, in memory and on each server.

import { after, before, describe } from 'node:test';
import { fuseki, oxigraph, virtuoso } from '../servers/index.js';
import { inMemory, onServer } from './backends.js';
import { history } from './plain/history.js';
import { library } from './plain/library.js';
import { rdf12 } from './plain/rdf-12.js';
import { vocabularies } from './plain/vocabularies.js';

const STORES = [
  { name: 'memory', kind: inMemory, hasDefaultGraph: true },
  { name: 'Oxigraph', kind: onServer(oxigraph, { unionDefaultGraph: false }), hasDefaultGraph: true },
  { name: 'Oxigraph, with a union default graph', kind: onServer(oxigraph), isBrief: true },
  { name: 'Fuseki, with a union default graph', kind: onServer(fuseki), hasDefaultGraph: true },
  { name: 'Virtuoso', kind: onServer(virtuoso), lacksRdf12: true },
];

for (const { name, kind, hasDefaultGraph, isBrief, lacksRdf12 } of STORES) {
  describe(`plain RDF in ${name}`, { skip: kind.skip?.() }, () => {
    let running;
    before(async () => void (running = await kind.start()));
    after(() => running?.stop());

    library(() => running);
    history(() => running, { hasDefaultGraph });
    if (!lacksRdf12) rdf12(() => running);
    if (!isBrief) vocabularies(() => running);
  });
}
