import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { it } from 'node:test';
import { PAGE, PLOT, plot } from '../../bench/plot.js';

it('the plot shows the figures of its page', () => {
  const drawn = plot(readFileSync(PAGE, 'utf8'));
  assert.match(drawn, /A selective literal/);
  assert.ok(drawn === readFileSync(PLOT, 'utf8'), 'run node bench/plot.js');
});
