// Whatever the manual points at is there.

import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { posix } from 'node:path';
import { test } from 'node:test';
import { inRepository } from '../support/project.js';
import { PAGES, readPage } from './manual.js';

/** Each of the `items` of each page that `isThere` denies, with its page. */
const missing = (items, isThere) =>
  PAGES.flatMap((page) =>
    items(readPage(page))
      .filter((item) => !isThere(item, page))
      .map((item) => `${page}: ${item}`),
  );

test('every link into the repository leads to a file, and to a heading if it names one', () => {
  const local = ({ links }) => links.filter((link) => !URL.canParse(link));
  function resolves(link, page) {
    const [file, anchor] = link.split('#');
    const target = file ? posix.join(posix.dirname(page), file) : page;
    return existsSync(inRepository(target)) && (!anchor || readPage(target).anchors.includes(anchor));
  }
  assert.deepEqual(missing(local, resolves), []);
});

test('every path of the repository that is written as code exists', () => {
  const PATH = /^(bench|docs|examples|js|pkg-tests|src|tests|tools|www)\/[\w./-]*$/;
  const paths = ({ spans }) => spans.filter((span) => PATH.test(span) && !span.includes('/dist'));
  const exists = (path) => existsSync(inRepository(path));
  assert.deepEqual(missing(paths, exists), []);
});

test("every page is in the README's table", () => {
  const tables = readPage('README.md').tables.join('');
  const unlisted = PAGES.filter((page) => page !== 'README.md' && !tables.includes(`](${page})`));
  assert.deepEqual(unlisted, []);
});
