// @ts-check
// Runs one diff in a fresh process, and prints by how many bytes it raised the peak resident memory.
//
//   node --expose-gc peak.js recension|peer BEFORE AFTER

import { readFileSync } from 'node:fs';

const [contender, ...files] = process.argv.slice(2);
const { diff } = await import('recension/diff');
const { peerDiff } = await import('./peer.js');
const [before, after] = files.map((file) => readFileSync(file, 'utf8'));

globalThis.gc?.();
const start = process.memoryUsage.rss();
const { removals, additions } = contender === 'peer' ? peerDiff({ before, after }) : diff(before, after);
const bytes = process.resourceUsage().maxRSS * 1024 - start;
console.log(JSON.stringify({ bytes, size: removals.length + additions.length }));
