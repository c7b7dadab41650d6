// @ts-check
// Draws docs/performance.svg from the tables of docs/performance.md that have the column "Ratio at 10×".
//
//   node bench/plot.js

import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { marked } from 'marked';

/** A heading, or some work with its ratios at both sizes. @typedef {{ label: string, ratios?: number[] }} Line */

export const PAGE = new URL('../docs/performance.md', import.meta.url);
export const PLOT = new URL('../docs/performance.svg', import.meta.url);

const COLUMNS = ['Ratio', 'Ratio at 10×'];
const TICKS = [0.1, 1, 10, 100, 1000, 10_000, 100_000];
const [LEFT, DECADE, TOP, STEP] = [290, 80, 64, 17];

const STYLE = `
  text { font: 12px system-ui, sans-serif; fill: #1f2328 }
  .heading { font-weight: 600 }
  line { stroke: #e4e7eb }
  line.level { stroke: #59636e }
  .size0 { fill: #0969da }
  .size1 { fill: none; stroke: #bc4c00; stroke-width: 1.5 }`;

/** @type {(markdown: string) => string} */
export function plot(markdown) {
  const lines = linesOf(markdown);
  const [width, height] = [x(TICKS[TICKS.length - 1]) + 40, y(lines.length)];
  const grid = TICKS.flatMap((tick) => [
    `<line class="${tick === 1 ? 'level' : ''}" x1="${x(tick)}" x2="${x(tick)}" y1="${y(-0.5)}" y2="${height - 8}"/>`,
    text(x(tick), y(-1), `${tick.toLocaleString('en')}×`, 'text-anchor="middle"'),
  ]);
  const legend = ['At the usual size', 'At ten times that'].flatMap((label, size) => [
    dot(LEFT + DECADE + 140 * size, 18, size),
    text(LEFT + DECADE + 140 * size + 10, 22, label),
  ]);
  const rows = lines.flatMap(({ label, ratios }, at) =>
    ratios
      ? [text(20, y(at) + 4, label), ...ratios.flatMap((ratio, size) => (ratio ? dot(x(ratio), y(at), size) : []))]
      : text(8, y(at) + 4, label, 'class="heading"'),
  );
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}">`,
    `<style>${STYLE}\n</style>`,
    '<rect width="100%" height="100%" fill="white"/>',
    text(8, 22, 'How many times as fast as the peer', 'class="heading"'),
    ...legend,
    ...grid,
    ...rows,
    '</svg>\n',
  ].join('\n');
}

/** @type {(markdown: string) => Line[]} */
function linesOf(markdown) {
  /** @type {Line[]} */
  const lines = [];
  let heading = '';
  for (const token of marked.lexer(markdown)) {
    if (token.type === 'heading') heading = token.text;
    if (token.type !== 'table') continue;
    const { header, rows } = /** @type {import('marked').Tokens.Table} */ (token);
    const columns = COLUMNS.map((name) => header.findIndex((cell) => cell.text === name));
    if (columns.includes(-1)) continue;
    lines.push({ label: heading });
    for (const cells of rows) {
      const ratios = columns.map((column) => parseFloat(cells[column].text.replaceAll(',', '')));
      lines.push({ label: cells[0].text.replaceAll('`', ''), ratios });
    }
  }
  return lines;
}

/** @type {(ratio: number) => number} */
const x = (ratio) => Math.round(LEFT + DECADE * Math.log10(ratio / TICKS[0]));

/** @type {(line: number) => number} */
const y = (line) => TOP + STEP * line;

/** @type {(x: number, y: number, size: number) => string} */
const dot = (x, y, size) => `<circle class="size${size}" cx="${x}" cy="${y}" r="${4 + size}"/>`;

/** @type {(x: number, y: number, content: string, attributes?: string) => string} */
const text = (x, y, content, attributes = '') =>
  `<text x="${x}" y="${y}" ${attributes}>${content.replaceAll('&', '&amp;').replaceAll('<', '&lt;')}</text>`;

if (process.argv[1] === fileURLToPath(import.meta.url)) writeFileSync(PLOT, plot(readFileSync(PAGE, 'utf8')));
