// The herbarium of the search tests, with what DSP-API's client needs besides: cardinalities, regions, and a value of
// every class.

import { readFileSync } from 'node:fs';

export const KB = 'http://www.knora.org/ontology/knora-base#';
export const API = 'http://api.knora.org/ontology/knora-api/v2';
export const PROJECT = 'http://rdfh.ch/projects/0ABC';
export const member = { iri: 'http://rdfh.ch/users/botanist', projects: [PROJECT], language: 'de' };

export const resource = (name) => `http://rdfh.ch/0ABC/${name}`;
export const taxon = (name) => `http://rdfh.ch/lists/0ABC/${name}`;

const fixture = (name) => readFileSync(new URL(`../../../tests/search/fixtures/${name}.ttl`, import.meta.url), 'utf8');

/** The classes of files that have nothing but a name. */
export const PLAIN_FILES = ['StillImageVector', 'Document', 'Text', 'Audio', 'MovingImage', 'Archive'];

const PREFIXES = `@prefix gui: <http://www.knora.org/ontology/salsah-gui#> . @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .`;

/** Restrictions with `cardinality` on each of the properties in `names`. */
const restrict = (cardinality, names) =>
  names.split(' ').map((name) => `[ a owl:Restriction ; owl:onProperty ${name} ; ${cardinality} ]`);
const any = (names) => restrict('owl:minCardinality "0"^^xsd:nonNegativeInteger', names);

const property = (name, parent, type) =>
  `${name} a owl:ObjectProperty ; rdfs:subPropertyOf ${parent} ; kb:objectClassConstraint ${type} .`;

const MORE_BASE = `${PREFIXES}
  kb:Resource rdfs:subClassOf ${restrict('owl:cardinality 1', 'rdfs:label kb:creationDate')} .
  kb:StillImageRepresentation rdfs:subClassOf ${restrict('owl:cardinality 1', 'kb:hasStillImageFileValue')} .
  kb:Region a owl:Class ; kb:canBeInstantiated true ;
    rdfs:subClassOf kb:Resource, ${any('kb:isRegionOf kb:isRegionOfValue kb:hasGeometry kb:hasColor kb:hasComment')} .
  ${property('kb:isRegionOf', 'kb:hasLinkTo', 'kb:Representation')}
  ${property('kb:isRegionOfValue', 'kb:hasLinkToValue', 'kb:LinkValue')}
  ${property('kb:hasGeometry', 'kb:hasValue', 'kb:GeomValue')}
  ${property('kb:hasColor', 'kb:hasValue', 'kb:ColorValue')}
  ${PLAIN_FILES.map((kind) => `kb:${kind}FileValue a owl:Class ; rdfs:subClassOf kb:FileValue .`).join('\n')}`;

const MORE_ONTOLOGY = `${PREFIXES}
  herb:Specimen rdfs:label "Beleg"@de ; rdfs:comment "A pressed plant" ; rdfs:subClassOf
    ${restrict('owl:maxCardinality 1 ; gui:guiOrder 2', 'herb:sheetCount')},
    ${any('herb:hasNote herb:hasHabitat herb:altitude herb:isMounted herb:collectedOn herb:cataloguedAt herb:hasTaxon')},
    ${any('herb:hasCatalogueEntry herb:flowerColor herb:foundAt herb:heightRange herb:collectedBy herb:collectedByValue')},
    ${any('herb:determinedBy herb:determinedByValue herb:duplicateOf herb:duplicateOfValue herb:neverDefined')} .
  herb:TypeSpecimen rdfs:subClassOf ${restrict('owl:minCardinality 1', 'herb:firstCollectedBy herb:firstCollectedByValue')} .
  herb:Collector rdfs:subClassOf ${restrict('owl:cardinality 1', 'herb:hasName')} .
  herb:Scan rdfs:subClassOf ${any('kb:seqnum herb:scanOf herb:scanOfValue')} .
  herb:Folder a owl:Class ; rdfs:subClassOf kb:Representation, ${any('kb:hasFileValue')} .
  herb:sheetCount gui:guiElement gui:Spinbox ; gui:guiAttribute "min=1" .`;

const PUBLIC = 'V knora-admin:UnknownUser';
const MEMBERS = 'V knora-admin:ProjectMember';

/** A resource with `values`, each a property and either a description or the `{ target }` of a link. */
function described(name, type, label, values, permissions = PUBLIC) {
  const owned = (access) => `kb:isDeleted false ; kb:attachedToUser user:keeper ; kb:hasPermissions "${access}"`;
  const when = '"2021-04-05T06:07:08Z"^^xsd:dateTime';
  const statements = values.map(([predicate, content], at) => {
    const value = `<${name}/values/v${at}>`;
    const metadata = `${value} kb:valueHasUUID "${at}A" ; kb:valueCreationDate ${when} ; ${owned(PUBLIC)}`;
    if (!content.target) return `<${name}> ${predicate} ${value} . ${metadata} ; ${content} .`;
    return `<${name}> ${predicate} <${content.target}> ; ${predicate}Value ${value} . ${metadata} ; a kb:LinkValue ;
      rdf:subject <${name}> ; rdf:predicate ${predicate} ; rdf:object <${content.target}> .`;
  });
  return `<${name}> a ${type} ; rdfs:label "${label}" ; kb:attachedToProject project:0ABC ; kb:creationDate ${when} ;
    ${owned(permissions)} . ${statements.join('\n')}`;
}

const file = (kind) => `a kb:${kind}FileValue ; kb:internalFilename "${kind}.bin" ; kb:internalMimeType "a/b"`;
const text = (string) => `a kb:TextValue ; kb:valueHasString "${string}"`;

const region = (name, label, more = [], permissions = PUBLIC) =>
  described(
    name,
    'kb:Region',
    label,
    [
      ['kb:isRegionOf', { target: 'scan' }],
      ['kb:hasGeometry', `a kb:GeomValue ; kb:valueHasGeometry '{"type":"circle","points":[{"x":0.5,"y":0.25}]}'`],
      ['kb:hasColor', 'a kb:ColorValue ; kb:valueHasColor "#ff0000"'],
      ...more,
    ],
    permissions,
  );

const scan = (name, seqnum, permissions = PUBLIC) =>
  described(
    name,
    'herb:Scan',
    name,
    [
      ['herb:scanOf', { target: 'gentian' }],
      [
        'kb:hasStillImageFileValue',
        `${file('StillImageExternal')} ; kb:externalUrl "https://images.example.org/${name}"`,
      ],
      ...(seqnum === undefined ? [] : [['kb:seqnum', `a kb:IntValue ; kb:valueHasInteger ${seqnum}`]]),
    ],
    permissions,
  );

const MORE_DATA = [
  region('region-1', 'Stem'),
  region('region-2', 'Petal', [['kb:hasComment', text('Faded')]]),
  region('region-3', 'Stamp', [], MEMBERS),
  scan('verso', 0),
  scan('detail', 10),
  scan('loose'),
  scan('withheld', 2, MEMBERS),
  described(
    'folder',
    'herb:Folder',
    'Folder',
    PLAIN_FILES.map((kind) => ['kb:hasFileValue', file(kind)]),
  ),
  described('daisy', 'herb:Specimen', 'Daisy', [
    ['herb:hasNote', `${text('Bellis')} ; kb:valueHasMapping <urn:mapping> ; kb:valueHasStandoff <daisy/tag>`],
  ]),
  `<daisy/tag> a <http://www.knora.org/ontology/standoff#StandoffRootTag> ;
    kb:standoffTagHasStart 0 ; kb:standoffTagHasEnd 6 ; kb:standoffTagHasStartIndex 0 .
  <urn:mapping> kb:hasMappingElement <urn:mapping:root> .
  <urn:mapping:root> kb:mappingHasXMLTagname "text" ; kb:mappingHasXMLClass "noClass" ; kb:mappingHasXMLNamespace "noNamespace" ;
    kb:mappingHasStandoffClass <http://www.knora.org/ontology/standoff#StandoffRootTag> .
  taxon:plants kb:hasSubListNode taxon:algae .
  taxon:algae a kb:ListNode ; rdfs:label "Algae"@en ; rdfs:comment "Not in the vault"@en ;
    kb:hasRootNode taxon:plants ; kb:listNodePosition 10 .`,
].join('\n');

export const ONTOLOGY = fixture('herbarium-ontology') + MORE_ONTOLOGY;

/** Loads the herbarium, and `more` data in Turtle with the same prefixes, by `load(text, { graph })`. */
export async function loadHerbarium({ load }, more = '') {
  await load(fixture('base') + MORE_BASE, { graph: 'urn:base' });
  await load(ONTOLOGY, { graph: 'urn:ontology' });
  await load(fixture('herbarium-data') + MORE_DATA + more, { graph: 'urn:data' });
}

/** A query in the simple schema whose main resource is `?it`. */
export const query = (construct, where, rest = '', host = '0.0.0.0:3333') => `
  PREFIX api: <http://api.knora.org/ontology/knora-api/simple/v2#>
  PREFIX herb: <http://${host}/ontology/0ABC/herb/simple/v2#>
  CONSTRUCT { ?it api:isMainResource true . ${construct} } WHERE { ${where} } ${rest}`;
