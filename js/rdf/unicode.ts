// A JavaScript string may hold half of a surrogate pair, which would become U+FFFD, unnoticed, on its way into wasm.

const loneSurrogate = /\p{Surrogate}/u;

/** Whether `text` is valid UTF-16. */
export function isWellFormed(text: string): boolean {
  return (text as { isWellFormed?(): boolean }).isWellFormed?.() ?? !loneSurrogate.test(text);
}
