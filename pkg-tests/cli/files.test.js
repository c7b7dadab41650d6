// The files that commands read: imperfect, compressed, or in another syntax.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { gunzipSync, gzipSync } from 'node:zlib';
import { folder } from './support.js';

const mill = '<urn:x:mill> <urn:x:built> 1850 .\n';
const odd = `${mill}<urn:x:mill> <urn:x:map> <urn:x:a[1]> .\n`;
const WARNING = "warning: odd.ttl:2:26: <urn:x:a[1]> is not a valid IRI: Invalid IRI code point '['\n";
const SAVED = '--save saved.nq.gz --dataset urn:x:mills/';

const unzipped = (here, name) => gunzipSync(readFileSync(join(here.path, name))).toString();

test('every command warns of an imperfect term once and goes on, unless it is strict', (t) => {
  const query =
    'CONSTRUCT { ?m <http://api.knora.org/ontology/knora-api/simple/v2#isMainResource> true } WHERE { ?m <urn:x:map> ?o }';
  const here = folder(t, { 'mill.ttl': mill, 'odd.ttl': odd, 'none.rdfp': 'TX .\nTC .\n', 'maps.rq': query });
  for (const [command, status, output] of [
    ['diff mill.ttl odd.ttl', 1, /a\[1\]/],
    ['merge mill.ttl mill.ttl odd.ttl', 0, /a\[1\]/],
    ['apply odd.ttl none.rdfp', 0, /a\[1\]/],
    ['search maps.rq odd.ttl --model rdf', 0, /urn:x:mill/],
    [`sync odd.ttl ${SAVED} --performer urn:x:me`, 0, /urn:/],
  ]) {
    here.fails(`recension ${command} --strict`, /not a valid IRI.*leave out --strict.*\n {2}--> odd\.ttl:2:26/);
    const result = here.run(`recension ${command}`);
    assert.deepEqual([result.status, result.stderr.match(/^warning.*\n/gm)], [status, [WARNING]], command);
    assert.match(result.stdout, output, command);
  }
  assert.match(unzipped(here, 'saved.nq.gz'), /a\[1\]/);
  assert.match(here.ok(`recension export ${SAVED}`), /a\[1\]/);
});

test('lists ten warnings for each file, and counts the rest', (t) => {
  const many = Array.from({ length: 500 }, (_, n) => `<urn:x:mill> <urn:x:map> <urn:x:[${n}]> .\n`).join('');
  const here = folder(t, { 'many.nt': many, 'odd.ttl': odd });
  const { stderr } = here.run('recension diff -q many.nt odd.ttl');
  assert.equal(stderr.match(/many\.nt:\d+/g).length, 10);
  assert.ok(stderr.includes(WARNING) && stderr.includes('and 490 more in many.nt'), stderr);
  assert.equal(here.run('recension diff -q --all-warnings many.nt odd.ttl').stderr.match(/^warning/gm).length, 501);
});

test('reads gzip by its content, and writes it back as gzip', (t) => {
  const weir = '<urn:x:weir> <urn:x:built> 1790 .\n';
  const joined = Buffer.concat([gzipSync(mill), gzipSync(weir)]);
  const here = folder(t, { 'mill.ttl': mill, 'both.ttl': mill + weir, ours: gzipSync(mill), 'joined.gz': joined });
  here.ok('recension diff mill.ttl - < ours');
  here.ok('recension diff both.ttl joined.gz');
  here.ok('recension merge mill.ttl ours both.ttl -o ours');
  assert.match(unzipped(here, 'ours'), /1790/);
  here.ok('recension diff both.ttl mill.ttl --to rdfpatch | recension apply ours - -o ours');
  assert.doesNotMatch(unzipped(here, 'ours'), /1790/);
});

test('exports gzip in the syntax of the extension before .gz', (t) => {
  const here = folder(t, { 'mill.ttl': mill });
  here.ok(`recension sync mill.ttl ${SAVED}`);
  here.ok(`recension export ${SAVED} -o mill.rdf.gz`);
  assert.match(unzipped(here, 'mill.rdf.gz'), /<rdf:RDF/);
});

test('refuses gzip that is cut short, added to or too large', (t) => {
  const zipped = gzipSync(mill);
  const here = folder(t, {
    'cut.gz': zipped.subarray(0, -12),
    'added.gz': Buffer.concat([zipped, Buffer.from(mill)]),
    'padded.gz': Buffer.concat([zipped, Buffer.from(`\0${mill}`)]),
    'bomb.gz': Buffer.concat(Array(10_000).fill(gzipSync(Buffer.alloc(2 ** 20, ' ')))),
  });
  here.fails('recension diff cut.gz /dev/null', /cut\.gz: its gzip data is truncated/);
  here.fails('recension diff added.gz /dev/null', /its gzip data is damaged/);
  here.fails('recension diff padded.gz /dev/null', /other data after its end/);
  here.fails('recension diff bomb.gz /dev/null', /error\[limit\]: bomb\.gz is larger than 268435456 bytes/);
});

test("names another syntax, and its own flags in place of the library's options", (t) => {
  const here = folder(t, {
    'mill.owl': 'Ontology(<urn:x:o>)',
    'mill.jsonld': '{ "@context": "https://example.org/c" }',
  });
  here.fails('recension diff mill.owl /dev/null', /OWL functional syntax.*\n {2}--> mill\.owl/);
  here.fails('recension diff mill.jsonld /dev/null', /--context URL=FILE/);
});
