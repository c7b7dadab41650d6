// @ts-check
// Prints results as Markdown tables.

/**
 * Prints rows that all have the same keys, which become the headings.
 * @param {Record<string, string>[]} rows
 * @returns {void}
 */
export function printTable(rows) {
  const headings = Object.keys(rows[0] ?? {});
  const widths = headings.map((key) => Math.max(key.length, ...rows.map((row) => row[key].length)));
  const lines = [headings, widths.map((width) => '-'.repeat(width)), ...rows.map((row) => Object.values(row))];
  for (const cells of lines) console.log(`| ${cells.map((cell, at) => cell.padEnd(widths[at])).join(' | ')} |`);
}

/** @type {(value: number) => string} */
export const figure = (value) => value.toLocaleString('en', { maximumSignificantDigits: 3 });

/** @type {(count: number) => string} */
export const count = (count) => count.toLocaleString('en');

/** @type {(time: number) => string} */
export const milliseconds = (time) => `${figure(time)} ms`;

/** @type {(bytes: number) => string} */
export const megabytes = (bytes) => `${figure(bytes / 1e6)} MB`;

/** @type {(ratio: number) => string} */
export const times = (ratio) => `${figure(ratio)}×`;

/** @typedef {{ reach: number, aim: number }} Target */

/**
 * The columns that say whether `value` meets its targets. Unless `aim` is above `reach`, lower is better.
 * @param {number} value
 * @param {Target} target
 * @param {(value: number) => string} show
 * @returns {Record<string, string>}
 */
export function against(value, { reach, aim }, show) {
  /** @type {(bound: number) => string} */
  const verdict = (bound) => `${show(bound)} ${(aim <= reach ? value <= bound : value >= bound) ? 'met' : 'missed'}`;
  return { Reach: verdict(reach), Aim: verdict(aim) };
}
