// DSP-API's own client reads the herbarium through the handler, from each store.

import assert from 'node:assert/strict';
import { after, before, describe, it } from 'node:test';
import { gravsearch } from 'recension';
import { inMemory, onFuseki, onOxigraph, onVirtuoso } from '../../search/backends.js';
import { dsp, HOST, result, serve } from './client.js';
import { API, loadHerbarium, member, PLAIN_FILES, query, resource, taxon } from './herbarium.js';

const ONTOLOGY = `http://${HOST}/ontology/0ABC/herb/v2`;
const herb = (name) => `${ONTOLOGY}#${name}`;
const api = (name) => `${API}#${name}`;
const names = ({ resources }) => resources.map(({ id }) => id.split('/').at(-1));

/** Asserts that `value` is a `type` with the `expected` fields. */
function assertValue(value, type, expected) {
  assert.ok(value instanceof type, `${value?.constructor.name} is not a ${type.name}`);
  assert.deepEqual(Object.fromEntries(Object.keys(expected).map((key) => [key, value[key]])), expected);
}

const backends = { 'in memory': inMemory, 'on Oxigraph': onOxigraph, 'on Fuseki': onFuseki, 'on Virtuoso': onVirtuoso };

for (const [where, backend] of Object.entries(backends)) {
  describe(`dsp-js ${where}`, { skip: backend.skip?.() }, () => {
    let running, search, server, client;

    before(async () => {
      running = await backend.start();
      await loadHerbarium(running);
      search = await gravsearch(running.store, { apiHost: HOST, pageSize: 3 });
      server = await serve(search, { member });
      client = server.as();
    });

    after(async () => {
      await server?.stop();
      search?.dispose();
      await running?.stop();
    });

    const find = (construct, where, as = client) =>
      result(as.search.doExtendedSearch(query(construct, where, '', HOST)));

    /** The resource `name`, with the values that match `pattern`. */
    async function read(name, pattern, as = client) {
      const { resources } = await find(pattern, `BIND(<${resource(name)}> AS ?it) ?it a api:Resource . ${pattern}`, as);
      assert.equal(resources.length, 1);
      return resources[0];
    }

    it('gets a typed resource', async () => {
      assertValue(await read('gentian', ''), dsp.ReadResource, {
        id: resource('gentian'),
        type: herb('TypeSpecimen'),
        label: 'Spring gentian',
        resourceClassLabel: 'type specimen',
        userHasPermission: 'V',
      });
    });

    const literals = {
      hasNote: ['ReadTextValueAsString', { text: 'Petals still blue', valueHasComment: 'Checked in daylight' }],
      sheetCount: ['ReadIntValue', { int: 1, propertyLabel: 'number of sheets' }],
      altitude: ['ReadDecimalValue', { decimal: 2164.5 }],
      isMounted: ['ReadBooleanValue', { bool: true }],
      collectedOn: ['ReadDateValue', { date: new dsp.KnoraDate('JULIAN', 'CE', 1732, 7, 14) }],
      cataloguedAt: ['ReadTimeValue', { time: '2020-01-02T03:04:05.500Z' }],
      hasTaxon: ['ReadListValue', { listNode: taxon('flowering'), listNodeLabel: 'Flowering plants' }],
      hasCatalogueEntry: ['ReadUriValue', { uri: 'https://example.org/catalogue/17' }],
      flowerColor: ['ReadColorValue', { color: '#1f4fd8' }],
      foundAt: ['ReadGeonameValue', { geoname: '2661552' }],
      heightRange: ['ReadIntervalValue', { start: 0.03, end: 0.12 }],
    };
    for (const [property, [type, expected]] of Object.entries(literals)) {
      it(`gets a ${type} of an inherited property`, async () => {
        const gentian = await read('gentian', `?it herb:${property} ?value`);
        assertValue(gentian.getValues(herb(property))[0], dsp[type], expected);
      });
    }

    it('gets text with markup', async () => {
      const [note] = (await read('daisy', '?it herb:hasNote ?note')).getValues(herb('hasNote'));
      assertValue(note, dsp.ReadTextValueAsXml, { xml: '<?xml version="1.0" encoding="UTF-8"?>\n<text>Bellis</text>' });
    });

    it('gets every class of file', async () => {
      const files = (await read('folder', '?it api:hasFile ?file')).getValues(api('hasFileValue'));
      for (const [at, kind] of PLAIN_FILES.entries()) {
        assertValue(files[at], dsp[`Read${kind}FileValue`], { fileUrl: `http://0.0.0.0:1024/0ABC/${kind}.bin/file` });
      }
    });

    it('gets the target of a link, with its values', async () => {
      const fern = await read('fern', '?it herb:collectedBy ?who . ?who herb:hasName ?name');
      const [link] = fern.getValues(herb('collectedByValue'));
      assertValue(link, dsp.ReadLinkValue, { linkedResourceIri: resource('atkins'), incoming: false });
      assert.equal(link.linkedResource.getValues(herb('hasName'))[0].text, 'Anna Atkins');
    });

    it('gets the incoming links that the user may see', async () => {
      const sources = async (as) =>
        (await read('atkins', '?sheet herb:collectedBy ?it', as)).incomingReferences.map(({ label }) => label);
      assert.deepEqual(await sources(client), ['Maidenhair fern']);
      assert.deepEqual(await sources(server.as('member')), ['Maidenhair fern', 'Peat moss']);
    });

    it("gets labels in the user's language", async () => {
      const fern = await read('fern', '?it herb:hasTaxon ?taxon', server.as('member'));
      assert.deepEqual([fern.resourceClassLabel, fern.getValues(herb('hasTaxon'))[0].strval], ['Beleg', 'Farne']);
    });

    it('gets a full page, an empty one and a count', async () => {
      const full = await find('', '?it a herb:Specimen');
      assert.deepEqual([names(full), full.mayHaveMoreResults], [['daisy', 'fern', 'gentian'], true]);
      const empty = await find('', '?it herb:sheetCount ?n FILTER(?n > 99)');
      assert.deepEqual([names(empty), empty.mayHaveMoreResults], [[], false]);
      const count = (as) => result(as.search.doExtendedSearchCountQuery(query('', '?it a herb:Specimen', '', HOST)));
      assert.equal((await count(client)).numberOfResults, 5);
      assert.equal((await count(server.as('member'))).numberOfResults, 6);
    });

    it('gets the incoming links of a resource, without its regions and numbered parts', async () => {
      const linking = (name, as = client) => result(as.search.doSearchIncomingLinks(resource(name)));
      const toGentian = await linking('gentian');
      assert.deepEqual(names(toGentian), ['loose']);
      assert.equal(toGentian.resources[0].getValues(herb('scanOfValue'))[0].linkedResourceIri, resource('gentian'));
      assert.deepEqual(names(await linking('scan')), []);
      assert.deepEqual(names(await linking('haller')), ['fern', 'gentian']);
      assert.deepEqual(names(await linking('haller', server.as('member'))), ['fern', 'gentian', 'orchid']);
      assert.deepEqual(names(await linking('private')), []);
    });

    it('gets the images of a resource by their numbers, page by page', async () => {
      const images = (as, page) => result(as.search.doSearchStillImageRepresentations(resource('gentian'), page));
      const page = await images(client, 0);
      assert.deepEqual(names(page), ['verso', 'scan', 'detail']);
      const [external, internal] = page.resources.map((part) => part.getValues(api('hasStillImageFileValue'))[0]);
      assertValue(external, dsp.ReadStillImageExternalFileValue, { externalUrl: 'https://images.example.org/verso' });
      assertValue(internal, dsp.ReadStillImageFileValue, { dimX: 2000, dimY: 3000, copyrightHolder: 'The herbarium' });
      assert.equal(page.resources[2].getValues(api('seqnum'))[0].int, 10);
      assert.deepEqual(names(await images(server.as('member'), 1)), ['detail']);
      const count = await result(client.search.doSearchStillImageRepresentationsCount(resource('gentian')));
      assert.equal(count.numberOfResults, 3);
    });

    it('gets the regions of an image by their labels', async () => {
      const { resources } = await result(client.search.doSearchIncomingRegions(resource('scan')));
      const comments = resources.map((region) => [region.label, ...region.getValuesAsStringArray(api('hasComment'))]);
      assert.deepEqual(comments, [['Petal', 'Faded'], ['Stem']]);
      const [outline] = resources[0].getValues(api('hasGeometry'));
      assert.ok(outline instanceof dsp.ReadGeomValue);
      assert.deepEqual(outline.geometry.points, [new dsp.Point2D(0.5, 0.25)]);
      assert.equal(resources[0].getValues(api('hasColor'))[0].color, '#ff0000');
    });

    it('gets a list in order', async () => {
      const outline = ({ label, children }) => (children.length ? { [label]: children.map(outline) } : label);
      const root = await result(client.list.getList(taxon('plants')));
      assert.deepEqual(outline(root), { Plants: ['Ferns', { 'Flowering plants': ['Orchids'] }, 'Algae'] });
      assert.deepEqual([root.isRootNode, root.children[2].comments[0].value], [true, 'Not in the vault']);
    });

    it('gets the cardinalities of a class, of which a subclass overrides some', async () => {
      const { label, classes, properties } = await result(client.onto.getOntology(ONTOLOGY));
      const cardinality = (type, property) => {
        const found = classes[herb(type)].propertiesList.find(({ propertyIndex }) => propertyIndex === herb(property));
        return found && [dsp.Cardinality[found.cardinality], found.isInherited, found.guiOrder];
      };
      assert.equal(label, 'Herbarium');
      assert.deepEqual(cardinality('Specimen', 'sheetCount'), ['_0_1', false, 2]);
      assert.deepEqual(cardinality('TypeSpecimen', 'sheetCount'), ['_0_1', true, 2]);
      assert.deepEqual(cardinality('Collector', 'hasName'), ['_1', false, undefined]);
      assert.deepEqual(cardinality('Specimen', 'collectedBy'), ['_0_n', false, undefined]);
      assert.deepEqual(cardinality('TypeSpecimen', 'firstCollectedBy'), ['_1_n', false, undefined]);
      assert.equal(cardinality('TypeSpecimen', 'collectedBy'), undefined);
      assert.deepEqual(classes[herb('Collector')].subClassOf, [api('Resource'), 'http://xmlns.com/foaf/0.1/Person']);
      assertValue(properties[herb('sheetCount')], dsp.ResourcePropertyDefinition, {
        subjectType: herb('Specimen'),
        objectType: api('IntValue'),
        subPropertyOf: [api('hasValue')],
        guiElement: 'http://api.knora.org/ontology/salsah-gui/v2#Spinbox',
        guiAttributes: ['min=1'],
      });
      const flags = (name) => [properties[herb(name)].isLinkProperty, properties[herb(name)].isLinkValueProperty];
      assert.deepEqual([...flags('scanOf'), ...flags('scanOfValue')], [true, false, false, true]);
    });

    it('is told the status of a bad query', async () => {
      await assert.rejects(find('', '?it a'), { status: 400 });
    });
  });
}
