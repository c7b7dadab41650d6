// `recension search`.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { folder } from './support.js';

const files = {
  'books.ttl': `PREFIX : <https://example.org/> PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
    :algae :year 1843 ; rdfs:label "British\\nAlgae" . :flora :year 1737 . :insects :year 1705 .`,
  'by-year.rq': `PREFIX api: <http://api.knora.org/ontology/knora-api/simple/v2#> PREFIX : <https://example.org/>
CONSTRUCT { ?book api:isMainResource true ; :year ?year } WHERE { ?book :year ?year } ORDER BY ?year`,
};
const search = 'recension search by-year.rq books.ttl --model rdf';

test('it writes one page as JSON-LD', (t) => {
  const { status, stdout, stderr } = folder(t, files).run(`${search} --page-size 2`);
  assert.equal(status, 0, stderr);
  assert.equal(JSON.parse(stdout)['@graph'].length, 2);
  assert.match(stdout, /insects[^]*flora/);
});

test('it counts, pages, and explains', (t) => {
  const { run } = folder(t, files);
  assert.equal(run('recension search - books.ttl --model rdf --count < by-year.rq').stdout, '3\n');
  assert.equal(run(`${search} --page-size 2 --page 1 --to text`).stdout, 'https://example.org/algae\tBritish Algae\n');
  const lines = run(`${search} --page-size 2 --all`).stdout.trimEnd().split('\n');
  assert.deepEqual(
    lines.map((line) => JSON.parse(line).properties['https://example.org/year'][0].value),
    [1705, 1737, 1843],
  );
  assert.match(run(`${search} --explain`).stdout, /SELECT[^]*LIMIT 25\n/);
});

test("it searches DSP-API's layout by default, and shows a user what that user may see", (t) => {
  const fixture = (name) => readFileSync(new URL(`../../tests/search/fixtures/${name}.ttl`, import.meta.url));
  const { run } = folder(t, {
    'base.ttl': fixture('base'),
    'ontology.ttl': fixture('herbarium-ontology'),
    'data.ttl': fixture('herbarium-data'),
    'admin.json': JSON.stringify({ iri: 'http://rdfh.ch/users/admin', systemAdmin: true }),
    'specimens.rq': `PREFIX api: <http://api.knora.org/ontology/knora-api/simple/v2#>
      CONSTRUCT { ?it api:isMainResource true } WHERE { ?it a <http://0.0.0.0:3333/ontology/0ABC/herb/simple/v2#Specimen> }`,
  });
  const anonymous = run('recension search specimens.rq base.ttl ontology.ttl data.ttl --count');
  const admin = run(
    'recension search specimens.rq data.ttl --ontology base.ttl --ontology ontology.ttl --user admin.json --count',
  );
  assert.deepEqual([anonymous.stderr, admin.stderr], ['', '']);
  assert.ok(
    0 < Number(anonymous.stdout) && Number(anonymous.stdout) < Number(admin.stdout),
    anonymous.stdout + admin.stdout,
  );
});

test('it names the file and the line of a mistake', (t) => {
  const { run } = folder(t, {
    ...files,
    'bad.rq': files['by-year.rq'].replace('WHERE {', 'WHERE {{ ]'),
    'bad.ttl': '<a> <b',
  });
  const failures = {
    'recension search bad.rq books.ttl --model rdf': /error\[syntax\][^]*--> bad\.rq:2:/,
    [`${search} bad.ttl`]: /error\[syntax\][^]*--> bad\.ttl:1:/,
    [`${search} --user books.ttl`]: /books\.ttl is not JSON/,
    'recension search by-year.rq books.ttl': /--model rdf/,
    'recension search by-year.rq': /give files, or --endpoint/,
  };
  for (const [line, message] of Object.entries(failures)) {
    const { status, stdout, stderr } = run(line);
    assert.deepEqual([status, stdout], [2, ''], line);
    assert.match(stderr, message);
  }
});

test('a flag that cannot restrict anything is refused or warned of', (t) => {
  const { run } = folder(t, { ...files, 'user.json': '{"iri":"urn:a"}' });
  const flags = {
    '--user user.json': [0, /warning: --model rdf has no permissions/],
    '--timeout 5': [0, /warning: --timeout/],
    '--project http://rdfh.ch/projects/0ABC': [2, /project/i],
  };
  for (const [flag, [expected, message]] of Object.entries(flags)) {
    const { status, stderr } = run(`recension search by-year.rq books.ttl --model rdf ${flag}`);
    assert.deepEqual([status, message.test(stderr)], [expected, true], stderr);
  }
  const { status, stderr } = run('recension diff books.ttl books.ttl --graph urn:books');
  assert.deepEqual([status, /needs --to sparql/.test(stderr)], [2, true]);
});
