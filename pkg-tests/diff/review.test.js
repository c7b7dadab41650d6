import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { marked } from 'marked';
import * as full from 'recension';
import * as small from 'recension/diff';
import { launchChromium, skipWithoutChromium } from '../support/chromium.js';

const ex = 'http://example.org/';
const prefixes = `PREFIX : <${ex}> PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
  PREFIX sh: <http://www.w3.org/ns/shacl#> PREFIX owl: <http://www.w3.org/2002/07/owl#>`;
const mill = (name, count, items) => `${prefixes}
  ${name} rdfs:label "mill"@en, "Mühle"@de ; :built 1850 . :race :feeds ${name} .
  :shape sh:property [ sh:path :age ; sh:minCount ${count} ] ; owl:unionOf (${items}) .`;
const [before, after] = [mill(':old', 1, ':a :b'), mill(':new', 0, ':a :b :c')];

for (const [entry, { parse, review }] of Object.entries({ recension: full, 'recension/diff': small })) {
  describe(`review from ${entry}`, () => {
    it('is plain data, with nested changes in one list', () => {
      const changes = [
        {
          property: 'unionOf',
          propertyIri: 'http://www.w3.org/2002/07/owl#unionOf',
          after: ':c',
          note: 'an item of its list',
        },
        {
          property: 'property :age › minCount',
          propertyIri: 'http://www.w3.org/ns/shacl#minCount',
          before: '1',
          after: '0',
        },
      ];
      assert.deepEqual(structuredClone(review(before, after, { language: 'de-CH' })), {
        summary: { added: 0, removed: 0, changed: 1, renamed: 1 },
        entities: [
          { iri: `${ex}new`, label: 'Mühle', action: 'renamed', from: `${ex}old`, kinds: [], changes: [] },
          { iri: `${ex}shape`, action: 'changed', kinds: [], changes },
        ],
        warnings: [],
      });
      assert.equal(String(review(before, before)), 'No changes.\n');
    });

    it('takes labels from one context or several, in any form', () => {
      const text = `${prefixes} :c :code "weir" .`;
      for (const context of [text, parse(text), ['', { data: text }, parse(text)]]) {
        assert.match(review(before, after, { context, labels: [`${ex}code`] }).toMarkdown(), /Added item: weir/);
      }
    });

    it('refuses bad arguments, and says which document is broken', () => {
      assert.throws(() => review(before, '<a> <b>'), { code: 'syntax', side: 'after' });
      assert.throws(() => review(before, after, { context: '<a> <b>' }), { code: 'syntax', side: 'context' });
      for (const options of [
        { language: 'en_GB' },
        { language: 1 },
        { labels: 'rdfs:label' },
        { labels: [1] },
        { labels: ['label'] },
        { context: 1 },
      ]) {
        assert.throws(() => review(before, after, options), { code: 'invalid' }, JSON.stringify(options));
      }
      assert.throws(() => review(before, after).toMarkdown({ maxBytes: 5 }), { code: 'invalid' });
    });
  });
}

const HOSTILE = [
  '<script>alert(1)</script>',
  '"><img src=x onerror=alert(1)>',
  '[a](javascript:alert(1)) ![b](c) <javascript:alert(1)>',
  '@someone #12 www.example.org https://example.org/a someone@example.org :smile:',
  '`@someone` `` ` *a* __b__ ~~c~~ &amp; \\',
  'a | b\n--- | ---\n\n# c\n- d\n```\n    e',
  '1. \u001b[2J\u202e\0',
];

/** A review in which `text` is a label of an entity and of a property, a value, and a changed part of a long value. */
function reviewOf(text) {
  const said = (value) => JSON.stringify(value);
  const long = (part) => said(`The mill stood by the weir for two hundred years, ${part} until the river was dammed.`);
  const labels = `${prefixes} :p rdfs:label ${said(text)} .`;
  const added = `<javascript:alert(1)> rdfs:label ${said(`${text} too`)} ; :p ${said(text)} .`;
  return small.review(`${labels} :a :p ${long('or so')} .`, `${labels} :a :p ${long(text)} . ${added}`);
}

describe("users' text stays text", () => {
  it('in Markdown', () => {
    const OURS = ['paragraph', 'strong', 'em', 'del', 'text', 'escape', 'codespan', 'space', 'list', 'list_item'];
    for (const text of HOSTILE) {
      const markdown = reviewOf(text).toMarkdown();
      const tokens = [];
      marked.walkTokens(marked.lexer(markdown), (token) => void tokens.push(token));
      const foreign = tokens.filter(
        ({ type, raw }) => !OURS.includes(type) && !/^(<\/?(ins|del)>$|### (Added|Changed))/.test(raw),
      );
      assert.deepEqual(foreign, [], markdown);
      assert.equal(tokens.filter(({ type }) => type === 'list_item').length, 7, markdown);
      const prose = tokens.filter((token) => token.type === 'text' && !token.tokens);
      assert.doesNotMatch(prose.map(({ raw }) => raw).join(' '), /@\w|#\d|:smile:/, markdown);
    }
  });

  it('in a terminal', () => {
    for (const text of HOSTILE) {
      assert.doesNotMatch(String(reviewOf(text)), /[^\P{Cc}\n\t]|\u202e|^- d|^# c/mu);
    }
  });

  it('in a browser', { skip: skipWithoutChromium() }, async (t) => {
    const browser = await launchChromium();
    t.after(() => browser.close());
    const page = await browser.newPage();
    for (const text of HOSTILE.slice(0, -1)) {
      await page.setContent(reviewOf(text).toHtml());
      assert.ok((await page.textContent('main')).includes(`"${text}"`), text);
      assert.equal(
        await page.locator('script, img, [onerror], a:not([href^="#"], [href^="http://example.org/"])').count(),
        0,
      );
    }
  });
});
