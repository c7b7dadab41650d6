// The Knora example: the herbarium of the search tests, whose sheets, values and links have permissions of their own.

import { type User, gravsearch, memoryStore } from 'recension';
import base from '../../../tests/search/fixtures/base.ttl?raw';
import data from '../../../tests/search/fixtures/herbarium-data.ttl?raw';
import ontology from '../../../tests/search/fixtures/herbarium-ontology.ttl?raw';
import { COMMON_PREFIXES } from '../data/names.js';
import { PAGE_SIZE, type Searchable } from '../data/workspace.js';

const projects = ['http://rdfh.ch/projects/0ABC'];
const groups = ['http://rdfh.ch/groups/0ABC/curators'];

/** Each sees what the one before does, and a little more. */
export const VIEWERS: { id: string; name: string; sees: string; user?: User }[] = [
  { id: 'public', name: 'The public', sees: 'The public sees neither the orchid nor where the gentian grows.' },
  {
    id: 'visitor',
    name: 'A logged-in visitor',
    sees: 'A visitor also sees who collected the moss.',
    user: { iri: 'http://rdfh.ch/users/visitor' },
  },
  {
    id: 'member',
    name: 'A project member',
    sees: 'A member also sees the orchid.',
    user: { iri: 'http://rdfh.ch/users/member', projects },
  },
  {
    id: 'curator',
    name: 'A curator',
    sees: 'A curator also sees where the gentian grows.',
    user: { iri: 'http://rdfh.ch/users/curator', projects, groups },
  },
  {
    id: 'admin',
    name: 'The project’s admin',
    sees: 'The admin sees everything, even who gave the sedge.',
    user: { iri: 'http://rdfh.ch/users/admin', projects, adminOf: projects },
  },
];

let herbarium: Searchable | undefined;

export async function openHerbarium(): Promise<Searchable> {
  if (herbarium) return herbarium;
  const store = memoryStore();
  for (const document of [base, ontology, data]) await store.load(document);
  const search = await gravsearch(store, { model: 'knora', pageSize: PAGE_SIZE });
  return (herbarium = { store, search, model: 'knora', prefixes: COMMON_PREFIXES });
}
