// Reads the README and the pages of docs/: their samples, links and anchors.

import { readdirSync, readFileSync } from 'node:fs';
import Slugger from 'github-slugger';
import { marked } from 'marked';
import { inRepository } from '../support/project.js';

/** The languages of blocks that do something, and so can have an output. */
const PROGRAMS = ['js', 'sh', 'html'];

const pagesIn = (folder) =>
  readdirSync(inRepository(folder))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `${folder}/${name}`);

export const GUIDES = pagesIn('docs/guides');
export const REFERENCE = ['README.md', ...pagesIn('docs')];
export const PAGES = [...REFERENCE, ...GUIDES];

/** The page at `path`, which is relative to the repository. */
export const readPage = (path) => parsePage(readFileSync(inRepository(path), 'utf8'));

export function parsePage(markdown) {
  const tokens = [];
  marked.walkTokens(marked.lexer(markdown), (token) => void tokens.push(token));
  const all = (...types) => tokens.filter(({ type }) => types.includes(type));
  const slugger = new Slugger();
  return {
    samples: samplesAmong(tokens.filter(({ type }) => type !== 'space')),
    anchors: all('heading').map((heading) => slugger.slug(plainText(heading))),
    links: all('link', 'image').map(({ href }) => href),
    spans: all('codespan').map(({ text }) => text),
    tables: all('table').map(({ raw }) => raw),
  };
}

const plainText = ({ tokens, text }) => (tokens ? tokens.map(plainText).join('') : text);

/**
 * Each sample is `{ language, code, output?, earlier, file? }`. A block that directly follows a program is its `output`.
 * JavaScript with no `import` continues the JavaScript before it, which is `earlier`. `file` is the name under
 * which the paragraph before it says to save it.
 */
function samplesAmong(tokens) {
  const samples = [];
  tokens.forEach(({ type, lang: language = '', text: code }, index) => {
    if (type !== 'code') return;
    if (PROGRAMS.includes(tokens[index - 1]?.lang) && !PROGRAMS.includes(language)) {
      samples.at(-1).output = code;
      return;
    }
    const continued = language === 'js' && !/^import /m.test(code) && samples.findLast((s) => s.language === 'js');
    const paragraph = tokens.slice(0, index).findLast((token) => ['paragraph', 'code'].includes(token.type));
    const [, file] = /Save\s+this\s+as\s+`(.+)`:$/.exec(paragraph?.text ?? '') ?? [];
    samples.push({ language, code, file, earlier: continued ? `${continued.earlier}\n${continued.code}` : '' });
  });
  return samples;
}
