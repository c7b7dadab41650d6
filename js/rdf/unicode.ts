// A JavaScript string may hold half of a surrogate pair, which would become U+FFFD, unnoticed, on its way into wasm.

const loneSurrogate = /\p{Surrogate}/u;

/** Whether `text` is valid UTF-16. */
export function isWellFormed(text: string): boolean {
  return (text as { isWellFormed?(): boolean }).isWellFormed?.() ?? !loneSurrogate.test(text);
}

/** `text` as UTF-16 with a byte-order mark, unit for unit. */
export function toUtf16(text: string): Uint8Array {
  const units = new Uint16Array(text.length + 1);
  units[0] = 0xfeff;
  for (let at = 0; at < text.length; at++) units[at + 1] = text.charCodeAt(at);
  return new Uint8Array(units.buffer);
}
