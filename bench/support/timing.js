// @ts-check
// Times several ways of doing one piece of work, side by side.

const ROUNDS = 7;
/** Quick work is repeated until a sample takes this many milliseconds. */
const SAMPLE_MS = 50;
/** Each contender first runs for this long, so that the engine has compiled it. */
const WARM_UP_MS = 300;

/**
 * The median milliseconds that one call of each contender takes. Their samples are interleaved, so that load on the
 * machine affects all alike. A contender may be asynchronous.
 * @param {(() => unknown)[]} contenders
 * @param {{ cpu: boolean, rounds?: number }} settings
 * @returns {Promise<number[]>}
 */
export async function race(contenders, { cpu, rounds = ROUNDS }) {
  const now = cpu ? cpuTime : () => performance.now();
  for (const work of contenders) await sample(work, now, WARM_UP_MS);
  /** @type {number[][]} */
  const samples = contenders.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, work] of contenders.entries()) samples[index].push(await sample(work, now, SAMPLE_MS));
  }
  return samples.map(median);
}

/**
 * The milliseconds that `work` takes, for work that cannot be repeated as it is.
 * @param {() => Promise<unknown>} work
 * @param {{ cpu: boolean }} settings
 * @returns {Promise<number>}
 */
export async function timeOnce(work, { cpu }) {
  const now = cpu ? cpuTime : () => performance.now();
  const start = now();
  await work();
  return now() - start;
}

/** @type {(values: number[]) => number} */
export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/**
 * @param {() => unknown} work
 * @param {() => number} now
 * @param {number} duration
 * @returns {Promise<number>}
 */
async function sample(work, now, duration) {
  const start = now();
  let calls = 0;
  for (let batch = 1; now() - start < duration; batch = Math.ceil(calls / 2)) {
    for (let left = batch; left > 0; left--, calls++) {
      const outcome = work();
      if (outcome instanceof Promise) await outcome;
    }
  }
  return (now() - start) / calls;
}

/** @returns {number} */
function cpuTime() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}
