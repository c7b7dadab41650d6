import assert from 'node:assert/strict';
import { it } from 'node:test';
import { liveDiff } from 'recension/diff';

it('liveDiff needs no more memory after 100,000 keystrokes than after 10,000', (t) => {
  const instances = t.mock.method(WebAssembly, 'Instance');
  const text = '<s> <p> "0000000" .';
  const live = liveDiff(text);
  const { memory } = instances.mock.calls[0].result.exports;
  const from = text.indexOf('0');
  const typeUpTo = (start, end) => {
    for (let n = start; n < end; n++) live.update({ from, to: from + 7, insert: String(n).padStart(7, '0') });
    return memory.buffer.byteLength;
  };
  const early = typeUpTo(0, 10_000);
  const late = typeUpTo(10_000, 100_000);
  assert.ok(late <= early + 256 * 1024, `grew from ${early} to ${late} bytes`);
});
