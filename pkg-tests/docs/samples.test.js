// Every fenced block of the README and the reference pages works. docs/testing.md has the rules for a sample.

import assert from 'node:assert/strict';
import { after, describe, it } from 'node:test';
import { skipWithoutChromium } from '../support/chromium.js';
import { check } from './check.js';
import { openDesk, skipWithoutServers, stopServers } from './desk.js';
import { parsePage, readPage, REFERENCE } from './manual.js';
import { needsBrowser } from './scripts.js';

const skipOf = (sample) =>
  skipWithoutServers(sample.earlier + sample.code) || (needsBrowser(sample) && skipWithoutChromium());

describe('the samples of', { concurrency: 4 }, () => {
  after(stopServers);

  for (const path of REFERENCE) {
    const { samples } = readPage(path);
    if (samples.length === 0) continue;
    it(path, { concurrency: 1 }, async (t) => {
      const desk = openDesk(t);
      for (const [index, sample] of samples.entries()) {
        await t.test(`${index + 1}: ${sample.language}`, { skip: skipOf(sample) }, () => check(sample, desk));
      }
    });
  }
});

describe('a sample fails if it', () => {
  const block = (language, code) => `\`\`\`${language}\n${code}\n\`\`\`\n\n`;
  const faults = {
    'is in an unknown language': [block('python', 'pass'), /no check/],
    'is an output of nothing': [block('text', '2'), /no check/],
    throws: [block('js', 'missing();'), /missing is not defined/],
    'prints something other than its comment': [block('js', 'console.log(1); // 2'), /'1' !== '2'/],
    'prints something other than the next block': [block('sh', 'echo 1') + block('text', '2'), /'1' !== '2'/],
    'has an unknown option': [block('sh', 'recension diff --loudly a b'), /unknown option/],
    'names an unknown script': [block('sh', 'npm run away'), /something unknown/],
    'installs the package by its name, which no registry has': [block('sh', 'npm install recension'), /unknown/],
    'names an unknown server': [block('js', "new URL('http://127.0.0.1:1/');"), /no server stands for/],
    'is not Turtle': [block('turtle', 'ex:a ex:b ex:c .'), /not declared/],
  };
  for (const [fault, [markdown, message]] of Object.entries(faults)) {
    it(fault, (t) => assert.rejects(check(parsePage(markdown).samples[0], openDesk(t)), message));
  }
});
