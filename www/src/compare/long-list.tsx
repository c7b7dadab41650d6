// A list of changes of any length. Only the rows in sight are rendered, so all have one height and none wraps.

import { useState } from 'preact/hooks';
import { ChangeLine } from '../changes/change-list.js';
import type { Row } from '../changes/rows.js';

const ROW_HEIGHT = 28;
const ROWS_IN_SIGHT = 20;
/** Rows rendered on either side, for the frame in which scrolling is ahead of the script. */
const MARGIN = 20;
/** Browsers cut off taller elements. In a longer list, a pixel of scrolling moves the rows by more than one. */
const GREATEST_HEIGHT = 8_000_000;

export function LongList({ rows }: { rows: Row[] }) {
  const [scrollTop, setScrollTop] = useState(0);
  const sight = ROWS_IN_SIGHT * ROW_HEIGHT;
  const fullHeight = rows.length * ROW_HEIGHT;
  const height = Math.min(fullHeight, GREATEST_HEIGHT);
  const position = (scrollTop * (fullHeight - sight)) / (height - sight);
  const first = Math.max(0, Math.floor(position / ROW_HEIGHT) - MARGIN);
  const top = scrollTop - position + first * ROW_HEIGHT;

  return (
    <div
      class="changes long"
      style={{ height: `${sight}px`, '--row-height': `${ROW_HEIGHT}px` }}
      role="group"
      aria-label="List of changes"
      tabIndex={0}
      onScroll={(event) => setScrollTop(event.currentTarget.scrollTop)}
    >
      <div style={{ height: `${height}px` }}>
        <div style={{ transform: `translateY(${top}px)` }}>
          {rows.slice(first, first + ROWS_IN_SIGHT + 2 * MARGIN).map((row, at) => (
            <ChangeLine key={first + at} row={row} />
          ))}
        </div>
      </div>
    </div>
  );
}
