// Apache Solr, with one core. Its schema has the dynamic fields of Solr's default schema that `solrIndex` writes to.

import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { installJars, SHORT_LIVED } from './maven.js';
import { defineServer } from './server.js';

const version = '9.10.1';
const launcher = fileURLToPath(new URL('Solr.java', import.meta.url));

const files = {
  'solr.xml': '<solr/>',
  'records/core.properties': 'name=records',
  'records/conf/solrconfig.xml': `
    <config>
      <luceneMatchVersion>9.12</luceneMatchVersion>
      <schemaFactory class="ClassicIndexSchemaFactory"/>
      <requestHandler name="/select" class="solr.SearchHandler"/>
    </config>`,
  'records/conf/schema.xml': `
    <schema name="records" version="1.6">
      <uniqueKey>id</uniqueKey>
      <fieldType name="string" class="solr.StrField"/>
      <fieldType name="text" class="solr.TextField">
        <analyzer><tokenizer name="standard"/><filter name="lowercase"/></analyzer>
      </fieldType>
      <field name="id" type="string" required="true"/>
      <dynamicField name="*_s" type="string"/>
      <dynamicField name="*_ss" type="string" multiValued="true"/>
      <dynamicField name="*_txt" type="text" multiValued="true"/>
    </schema>`,
};

export const solr = defineServer({
  name: 'solr',
  version,
  install: (home) => installJars(home, [`org.apache.solr:solr-test-framework:${version}`]),
  command({ home, data, port }) {
    for (const [name, text] of Object.entries(files)) {
      mkdirSync(dirname(join(data, name)), { recursive: true });
      writeFileSync(join(data, name), text);
    }
    return ['java', ...SHORT_LIVED, '-cp', join(home, '*'), launcher, String(port)];
  },
  readyPath: '/solr/records/select?q=*:*',
  describe(origin) {
    const url = `${origin}/solr/records`;
    /** The documents that match the query `q`. */
    async function find(q) {
      const response = await fetch(`${url}/select?${new URLSearchParams({ q, rows: 1000, sort: 'id asc' })}`);
      if (!response.ok) throw new Error(`the search failed with ${response.status}: ${await response.text()}`);
      return (await response.json()).response.docs;
    }
    return { url, find };
  },
});
