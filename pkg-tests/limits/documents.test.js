// Documents that are too deep, too large or expand too far are refused, and those just short of that are read.

import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { apply, diff, liveDiff, memoryStore, merge, parse, serialize } from 'recension';
import * as small from 'recension/diff';
import { keepHandlesAlive, LIMIT, many, nested, xml } from './support.js';

keepHandlesAlive();

const described = (properties) => `<r:Description r:about="urn:s">${properties}</r:Description>`;

describe('nesting', () => {
  const shapes = {
    'blank nodes in Turtle': (n) => `<urn:s> <urn:p> ${nested('[ <urn:p> ', '1', ' ]', n)} .`,
    'lists in Turtle': (n) => `<urn:s> <urn:p> ${nested('( ', '1', ' )', n)} .`,
    'subjects in TriG': (n) => `<urn:g> { ${nested('( ', '1', ' )', n)} <urn:p> 1 }`,
    'nodes in RDF/XML': (n) => xml(described(nested('<p><C>', '', '</C></p>', n))),
    'resources in RDF/XML': (n) => xml(described(nested('<p r:parseType="Resource">', '', '</p>', 2 * n))),
    'lists in RDF/XML': (n) => xml(described(nested('<p r:parseType="Collection"><C>', '', '</C></p>', n))),
    'literals in RDF/XML': (n) => xml(described(`<p r:parseType="Literal">${nested('<b>', '', '</b>', 2 * n)}</p>`)),
    'nodes in JSON-LD': (n) => nested('{"urn:p":', '1', '}', n),
    'lists in JSON-LD': (n) => `{"urn:p":{"@list":${nested('[', '1', ']', n)}}}`,
    'graphs in JSON-LD': (n) => nested('{"@graph":', '{"urn:p":1}', '}', n),
    'JSON in JSON-LD': (n) => `{"urn:p":{"@type":"@json","@value":${nested('[', '1', ']', n)}}}`,
    'contexts in JSON-LD': (n) =>
      `{"@context":${nested('{"a":{"@id":"urn:a","@context":', '{}', '}}', n >> 1)},"a":{"a":1}}`,
  };
  for (const [name, write] of Object.entries(shapes)) {
    it(`of ${name} is read at 120 levels and refused at 50,000`, () => {
      const text = write(120);
      assert.ok(parse(text).length > 0);
      assert.ok(diff(text, serialize(text, { format: 'trig' })).isEmpty);
      assert.throws(() => parse(write(50_000)), LIMIT);
      assert.throws(() => liveDiff(text).update(write(50_000)), LIMIT);
    });
  }

  it('is refused by the small entry, in patches and in quoted triples too', () => {
    const deep = shapes['lists in Turtle'](50_000);
    assert.throws(() => small.diff('', deep), { ...LIMIT, side: 'after' });
    assert.throws(() => small.apply('', deep), LIMIT);
    assert.throws(() => small.apply('', `A ${deep}`), { code: 'syntax' });
    const quoted = `${nested('<< ', '<urn:s>', ' <urn:p> <urn:o> >>', 50_000)} <urn:p> <urn:o> .`;
    for (const format of ['turtle', 'trig', 'ntriples', 'nquads']) {
      assert.throws(() => small.parse(quoted, { format }), LIMIT);
    }
    const annotated = `<urn:s> <urn:p> 1 ${nested('{| <urn:p> 1 ', '', ' |}', 50_000)} .`;
    assert.throws(() => small.parse(annotated), { code: /^(limit|unsupported)$/ });
  });
});

describe('expansion', () => {
  const entities = (declarations, use) => xml(described(`<p>${use}</p>`), `<!DOCTYPE r:RDF [${declarations}]>`);
  const namespace = `urn:${'n'.repeat(40_000)}:`;
  const texts = {
    'entities that multiply': entities(
      `<!ENTITY e0 "ha">${many(9, (n) => `<!ENTITY e${n + 1} "${`&e${n};`.repeat(10)}">`)}`,
      '&e9;',
    ),
    'one large entity, used often': entities(`<!ENTITY e "${'a'.repeat(50_000)}">`, '&e;'.repeat(50_000)),
    'entities in a circle': entities('<!ENTITY a "&b;"><!ENTITY b "&a;">', '&a;'),
    'entities that nest elements': entities(`<!ENTITY e "${nested('<b>', '', '</b>', 50_000)}">`, '&e;'),
    'countless attributes': xml(`<C ${many(50_000, (n) => `a${n}=""`)}/>`),
    'a long namespace in Turtle': `@prefix : <${namespace}> . <urn:s> <urn:p> ${many(4000, (n) => `:${n}`, ',')} .`,
    'a long subject with many objects': `<${namespace}> <urn:p> ${many(4000, String, ',')} .`,
    'a long namespace in RDF/XML': xml(`<C xmlns="${namespace}">${many(4000, (n) => `<p${n}/>`)}</C>`),
    'a long subject in JSON-LD': `{"@id":"${namespace}","urn:p":[${many(4000, String, ',')}]}`,
    'a long base with many prefixes': `@base <${namespace}/> . ${many(4000, (n) => `@prefix p${n}: <a> .`)}`,
    'a base that keeps growing': `BASE <urn:a/> ${'BASE <folder/> '.repeat(20_000)}`,
    'terms that define each other': '{"@context":{"a":"b:x","b":"a:y"},"a":1}',
    'a long chain of terms': `{"@context":{${many(500, (n) => `"t${n}":"t${n + 1}:"`, ',')}},"t0":1}`,
  };
  for (const [name, text] of Object.entries(texts)) {
    it(`by ${name} is refused`, () => assert.throws(() => parse(text), LIMIT));
  }

  it('is refused in a live diff whose every piece is within the limit', () => {
    const head = `@prefix : <${namespace}> .\n`;
    const text = head + many(4000, (n) => `<urn:s> <urn:p> :${n} .`, '\n');
    const live = liveDiff(head);
    assert.throws(() => live.update(text), LIMIT);
    assert.equal(live.update(`${head} <urn:s> <urn:p> :o .`).size, 1);
  });

  it('by contexts that include each other ends in an error', () => {
    for (const contexts of [
      { 'urn:a': { '@context': 'urn:b' }, 'urn:b': { '@context': ['urn:a', 'urn:a'] } },
      { 'urn:a': { '@import': 'urn:a' } },
      Object.fromEntries(['a', ...Array(500).keys()].map((name, n) => [`urn:${name}`, { '@context': `urn:${n}` }])),
    ]) {
      assert.throws(() => parse('{"@context":"urn:a","urn:p":1}', { contexts }), { code: /^(limit|syntax)$/ });
    }
  });
});

describe('sheer size', () => {
  it('lets documents with their own base and prefixes be joined end to end', () => {
    const part = (n) => `BASE <https://example.org/${n}/> PREFIX : <terms/> <mill> :built ${n} .`;
    assert.equal(parse(many(20_000, part)).length, 20_000);
  });

  it('lets a document have any number of prefixes', () => {
    const text = (last) => `${many(100_000, (n) => `PREFIX p${n}: <urn:${n}:>`)} p7:s p7:p ${last} .`;
    assert.match(diff(text(1), text(2)).toString(), /\+ +p7:p 2/);
  });

  it('is refused past 8 million nodes of XML or JSON', () => {
    assert.throws(() => parse(xml('<!---->'.repeat(8_000_001))), LIMIT);
    assert.throws(() => parse(`{"urn:p":[${'0,'.repeat(8_000_000)}0]}`), LIMIT);
  });

  it('is refused for a result that no string can hold', () => {
    const text = `${' '.repeat(2 ** 22)} <urn:${'s'.repeat(2 ** 20)}> <urn:p> ${many(513, String, ',')} .`;
    assert.throws(() => small.serialize(text, { format: 'ntriples' }), { ...LIMIT, message: /JavaScript string/ });
  });
});

describe('limits.documentBytes', () => {
  const text = '<urn:s> <urn:p> "some words" .';
  const [enough, tooFew] = [text.length, text.length - 1].map((documentBytes) => ({ limits: { documentBytes } }));

  it('holds wherever a document is taken, to the byte', async () => {
    const store = memoryStore();
    for (const use of [
      (options) => parse(text, options),
      (options) => parse({ data: new TextEncoder().encode(text), ...options }),
      (options) => serialize(text, options),
      (options) => diff('', text, options),
      (options) => merge('', '', text, options),
      (options) => apply('', 'A <urn:s> <urn:p> 1 .'.padEnd(text.length), options),
      (options) => liveDiff('', options).update(text),
      (options) => liveDiff(' '.repeat(text.length - 1), options).update({ from: 0, insert: ' ' }),
      (options) => store.load(text, options),
      (options) => store.select('SELECT * {}'.padEnd(text.length), options),
    ]) {
      await use(enough);
      await assert.rejects(async () => use(tooFew), LIMIT, String(use));
    }
  });

  it('is 256 MiB unless it is set, and refuses more without copying it', () => {
    assert.throws(() => parse(new Uint8Array(2 ** 28 + 1)), { ...LIMIT, message: /268435456 bytes/ });
  });

  it('ends an endless run of quads', () => {
    const [quad] = parse(text);
    const endless = { [Symbol.iterator]: () => ({ next: () => ({ value: quad }) }) };
    assert.throws(() => parse(endless, { limits: { documentBytes: 1e6 } }), LIMIT);
  });

  it('leaves a live diff as it was', () => {
    const live = liveDiff(text, enough);
    assert.throws(() => live.update({ from: 17, insert: 'x' }), LIMIT);
    assert.equal(live.text, text);
    assert.equal(live.update({ from: 17, to: 18, insert: 'x' }).size, 2);
  });

  it('must be a size that is safe, under a name that exists', () => {
    for (const limits of [7, { documentBytes: 0 }, { documentBytes: '9' }, { documentBytes: 2 ** 30 }, { depth: 9 }]) {
      assert.throws(() => parse(text, { limits }), { code: 'invalid' });
    }
  });
});
