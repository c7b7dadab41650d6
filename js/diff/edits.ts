// Finding what differs between two versions of a text, so that only that has to cross into wasm.

/** A change to a text, in the form that CodeMirror uses. Offsets are in UTF-16 units, as in any JavaScript string. */
export interface TextEdit {
  /** Where the replaced text starts. */
  from: number;
  /** Where it ends. By default nothing is replaced. */
  to?: number;
  /** What takes its place. By default, nothing. */
  insert?: string;
}

/** A changed stretch longer than this is searched for an unchanged part. */
const LONG = 4096;
/** How much text must be the same for that. */
const ANCHOR = 128;

/** Edits that turn `old`, which starts at `offset`, into `text`. The last comes first, and none splits a pair of `old`. */
export function editsBetween(old: string, text: string, offset = 0): Required<TextEdit>[] {
  const shorter = Math.min(old.length, text.length);
  let head = longestRun(shorter, (from, to) => old.slice(from, to) === text.slice(from, to));
  if (splitsPair(old, head)) head--;
  const fromEnd = (string: string, from: number, to: number) => string.slice(string.length - to, string.length - from);
  let tail = longestRun(shorter - head, (from, to) => fromEnd(old, from, to) === fromEnd(text, from, to));
  if (splitsPair(old, old.length - tail)) tail--;

  const [removed, insert] = [old.slice(head, old.length - tail), text.slice(head, text.length - tail)];
  const from = offset + head;
  if (removed.length > LONG) {
    const middle = (removed.length >> 1) - Number(splitsPair(removed, removed.length >> 1));
    const anchor = removed.slice(middle, middle + ANCHOR);
    const match = insert.indexOf(anchor, middle + Math.min(0, insert.length - removed.length) - LONG / 4);
    if (match >= 0) {
      const later = editsBetween(removed.slice(middle), insert.slice(match), from + middle);
      return later.concat(editsBetween(removed.slice(0, middle), insert.slice(0, match), from));
    }
  }
  return removed || insert ? [{ from, to: from + removed.length, insert }] : [];
}

/** How far, up to `limit`, two texts agree. Engines compare long slices many times faster than a loop can. */
function longestRun(limit: number, agree: (from: number, to: number) => boolean): number {
  let length = 0;
  for (let step = 1 << 14; step > 0; step >>= 2) {
    while (length + step <= limit && agree(length, length + step)) length += step;
  }
  return length;
}

function splitsPair(text: string, at: number): boolean {
  return (text.codePointAt(at - 1) ?? 0) > 0xffff;
}
