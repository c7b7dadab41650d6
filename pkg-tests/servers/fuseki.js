// Apache Jena's Fuseki, with TDB2 on disk. Its options are `unionDefaultGraph`, `textIndex` (Lucene, as DSP-API sets it
// up), `timeoutMs` for queries, and `longLived` for benchmarks, which want Java's optimising compiler.

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { installJars, SHORT_LIVED } from './maven.js';
import { defineServer } from './server.js';
import { sparqlServer } from './sparql.js';

const version = '5.6.0';
const artifacts = [
  ...['jena-fuseki-main', 'jena-text', 'jena-rdfpatch'].map((name) => `org.apache.jena:${name}:${version}`),
  ...['log4j-core', 'log4j-slf4j2-impl'].map((name) => `org.apache.logging.log4j:${name}:2.25.2`),
];

const server = defineServer({
  name: 'fuseki',
  version,
  install: (home) => installJars(home, artifacts),
  command({ home, data, port, options }) {
    writeFileSync(join(data, 'fuseki.ttl'), configuration(options));
    return [
      ...['java', ...(options.longLived ? ['-Xmx4g'] : SHORT_LIVED), '-cp', join(home, '*')],
      ...['org.apache.jena.fuseki.main.cmds.FusekiMainCmd', '--localhost', `--port=${port}`, '--config=fuseki.ttl'],
    ];
  },
  readyPath: '/data/query?query=ASK%7B%7D',
  describe: (origin) =>
    sparqlServer({
      queryUrl: `${origin}/data/query`,
      updateUrl: `${origin}/data/update`,
      dataUrl: `${origin}/data/store`,
      dialect: 'fuseki',
    }),
});

/** `classPath` finds Jena's own classes, for tests that check a format against them. */
export const fuseki = { ...server, classPath: join(server.home, '*') };

function configuration({ unionDefaultGraph = false, textIndex = false, timeoutMs }) {
  return `
    PREFIX fuseki: <http://jena.apache.org/fuseki#>
    PREFIX ja: <http://jena.hpl.hp.com/2005/11/Assembler#>
    PREFIX kb: <http://www.knora.org/ontology/knora-base#>
    PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
    PREFIX tdb2: <http://jena.apache.org/2016/tdb#>
    PREFIX text: <http://jena.apache.org/text#>

    <#service> a fuseki:Service ;
      fuseki:name "data" ;
      fuseki:dataset ${textIndex ? '<#indexed>' : '<#stored>'} ;
      fuseki:endpoint [
        fuseki:name "query" ; fuseki:operation fuseki:query ;
        ${timeoutMs ? `ja:context [ ja:cxtName "arq:queryTimeout" ; ja:cxtValue "${timeoutMs}" ]` : ''}
      ] ;
      fuseki:endpoint [ fuseki:name "update" ; fuseki:operation fuseki:update ] ;
      fuseki:endpoint [ fuseki:name "store" ; fuseki:operation fuseki:gsp-rw ] .

    <#stored> a tdb2:DatasetTDB2 ; tdb2:location "tdb2" ; tdb2:unionDefaultGraph ${unionDefaultGraph} .

    <#indexed> a text:TextDataset ; text:dataset <#stored> ; text:index <#lucene> .

    <#lucene> a text:TextIndexLucene ;
      text:directory "lucene" ;
      text:entityMap <#fields> ;
      text:analyzer [
        a text:ConfigurableAnalyzer ;
        text:tokenizer text:WhitespaceTokenizer ;
        text:filters ( text:ASCIIFoldingFilter text:LowerCaseFilter )
      ] .

    <#fields> a text:EntityMap ;
      text:entityField "uri" ; text:uidField "uid" ; text:defaultField "text" ;
      text:map (
        [ text:field "text" ; text:predicate rdfs:label ]
        [ text:field "text" ; text:predicate kb:valueHasString ]
        [ text:field "text" ; text:predicate kb:valueHasComment ]
      ) .`;
}
