// The editor, as a user meets it. The suites share one build and one browser.

import { after, before, describe } from 'node:test';
import { skipWithoutChromium } from '../support/chromium.js';
import { accessibility } from './accessibility.js';
import { compare } from './compare.js';
import { edit } from './edit.js';
import { history } from './history.js';
import { search } from './search.js';
import { settings } from './settings.js';
import { startSite } from './site.js';

describe('the editor', { skip: skipWithoutChromium() }, () => {
  let site;
  before(async () => (site = await startSite()));
  after(() => site?.stop());

  for (const suite of [search, edit, history, compare, settings, accessibility]) {
    describe(suite.name, () => suite((...details) => site.visit(...details)));
  }
});
