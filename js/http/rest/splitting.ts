// Splits a whole dataset into records. Unlike a part of one, it may have rootless nodes that no record is the home of.

import { type Dataset, type Description, parse, type RdfSource, RecensionError } from 'recension';

type Quad = Description['quads'][number];

const ONTOLOGY = 'http://www.w3.org/2002/07/owl#Ontology';
const STAND_IN = 'urn:recension:http:stand-in';

/** The limits are for what clients send. The dataset's own content may be larger. */
export const OWN_CONTENT = { limits: { documentBytes: 2 ** 29, recordsPerWrite: 1_000_000 } };

/** The records that `sync` finds in `doc`. It keeps homeless nodes in a record that has the dataset's IRI. */
export async function recordsToSync(dataset: Dataset, doc: RdfSource): Promise<Description[]> {
  try {
    return await dataset.recordsIn(doc);
  } catch (error) {
    if (!(error instanceof RecensionError && error.code === 'invalid')) throw error;
    return dataset.recordsIn([...parse(doc, { baseIri: dataset.iri }), typed(dataset.iri, STAND_IN)]);
  }
}

/**
 * The records of an export, or `undefined` if it has rootless nodes. The home of those depends on the document that
 * they were written in, which an export does not tell.
 */
export async function recordsOfExport(dataset: Dataset, quads: Quad[]): Promise<Description[] | undefined> {
  // The only ontology of a document is the home of all its rootless nodes.
  const standIn = typed(`${STAND_IN}:${crypto.randomUUID()}`, ONTOLOGY);
  const { object } = typed(STAND_IN, STAND_IN);
  const retyped = quads.map((quad) => {
    const { subject, predicate, graph } = quad;
    return quad.object.value === ONTOLOGY ? ({ subject, predicate, object, graph } as Quad) : quad;
  });
  const probed = await dataset.recordsIn([standIn, ...retyped], OWN_CONTENT);
  if (probed.find(({ iri }) => iri === standIn.subject.value)?.quads.length !== 1) return undefined;
  return quads.length === 0 ? [] : dataset.recordsIn(quads, OWN_CONTENT);
}

function typed(iri: string, type: string): Quad {
  return parse(`<${iri}> a <${type}> .`)[0] as Quad;
}
