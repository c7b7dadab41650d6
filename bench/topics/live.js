// @ts-check
// One keystroke in a large document with `liveDiff`, beside re-reading the edited side with N3.js and comparing `Set`s.

import assert from 'node:assert/strict';
import { liveDiff } from 'recension/diff';
import { catalogue, nTriples } from '../support/documents.js';
import { peerCompare, peerRead } from '../support/peer.js';
import { against, count, milliseconds, printTable, times } from '../support/table.js';
import { race } from '../support/timing.js';

/** @typedef {(live: import('recension/diff').LiveDiff, text: string, at: number) => () => unknown} Typist */

/** @type {(settings: import('../run.js').Settings) => Promise<void>} */
export async function run(settings) {
  const triples = Math.round(100_000 * settings.scale);
  const turtle = catalogue(triples).before;
  const cases = [
    { work: 'Turtle', text: turtle, typist: typing },
    { work: 'N-Triples', text: catalogue(triples, { write: nTriples }).before, typist: typing },
    { work: 'One TriG graph', text: `${turtle.replace('\n\n', '\n\nbook:all {\n')}}\n`, typist: typing },
    { work: 'A blank node in each record', text: turtle.replace(/"shelf-\d+"/g, '[ rdf:value $& ]'), typist: typing },
    { work: 'Turtle, leaving a syntax error', text: turtle, typist: mistyping },
    { work: 'Turtle, given as the whole text', text: turtle, typist: resending },
  ];

  const rows = [];
  for (const { work, text, typist } of cases) {
    const at = text.indexOf('shelf-', text.length >> 1);
    const [live, baseline, edited] = [liveDiff(text), peerRead(text), withKey(text, at, 'x')];
    assert.equal(live.update(edited).size, 2, work);
    const reread = () => peerCompare(baseline, peerRead(edited));
    const [ours, peer] = await race([typist(live, text, at), reread], settings);
    live.dispose();
    const measured = { Recension: milliseconds(ours), 'N3.js': milliseconds(peer), Ratio: times(peer / ours) };
    const verdicts = against(peer / ours, { reach: 100, aim: 1000 }, times);
    rows.push({ [`One keystroke in ${count(triples)} triples`]: work, ...measured, ...verdicts });
  }
  printTable(rows);
}

/** Overtypes one character of a string, and reads the changes out. @type {Typist} */
function typing(live, _, at) {
  let presses = 0;
  return () => readOut(live.update({ from: at, to: at + 1, insert: 'abcdefghij'[presses++ % 10] }));
}

/** Ends the string too early. @type {Typist} */
const mistyping = (live, _, at) => () =>
  assert.throws(() => live.update({ from: at, to: at + 1, insert: '"' }), { code: 'syntax' });

/** Passes two versions of the text in turn. @type {Typist} */
function resending(live, text, at) {
  const versions = ['a', 'b'].map((key) => withKey(text, at, key));
  let presses = 0;
  return () => readOut(live.update(versions[presses++ % 2]));
}

/** @type {(text: string, at: number, key: string) => string} */
const withKey = (text, at, key) => text.slice(0, at) + key + text.slice(at + 1);

/** @type {(diff: import('recension/diff').Diff) => unknown} */
const readOut = ({ removals, additions }) => [removals, additions];
