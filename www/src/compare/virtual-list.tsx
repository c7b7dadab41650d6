// A virtualised list of changes. Only the visible rows are rendered, so all must have one height and none may wrap.

import { useState } from 'preact/hooks';
import { ChangeLine } from '../changes/change-list.js';
import type { Row } from '../changes/rows.js';

const ROW_HEIGHT = 28;
const VISIBLE_ROWS = 20;
/** Extra rows rendered above and below, so that fast scrolling shows no gap. */
const OVERSCAN = 20;
/** Browsers cut off taller elements. In a longer list, a pixel of scrolling moves the rows by more than one. */
const MAX_HEIGHT = 8_000_000;

export function VirtualList({ rows }: { rows: Row[] }) {
  const [scrollTop, setScrollTop] = useState(0);
  const viewport = VISIBLE_ROWS * ROW_HEIGHT;
  const fullHeight = rows.length * ROW_HEIGHT;
  const height = Math.min(fullHeight, MAX_HEIGHT);
  const position = (scrollTop * (fullHeight - viewport)) / (height - viewport);
  const first = Math.max(0, Math.floor(position / ROW_HEIGHT) - OVERSCAN);
  const top = scrollTop - position + first * ROW_HEIGHT;

  return (
    <div
      class="changes long"
      style={{ height: `${viewport}px`, '--row-height': `${ROW_HEIGHT}px` }}
      role="group"
      aria-label="List of changes"
      tabIndex={0}
      onScroll={(event) => setScrollTop(event.currentTarget.scrollTop)}
    >
      <div style={{ height: `${height}px` }}>
        <div style={{ transform: `translateY(${top}px)` }}>
          {rows.slice(first, first + VISIBLE_ROWS + 2 * OVERSCAN).map((row, at) => (
            <ChangeLine key={first + at} row={row} />
          ))}
        </div>
      </div>
    </div>
  );
}
