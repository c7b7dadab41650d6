// Tells apart terms that differ only by what cannot be seen.

const skeleton = (text: string): string => text.normalize('NFKC').replace(/\p{DI}/gu, '');

const isAmbiguous = (character: string): boolean =>
  /[\p{M}\p{DI}\u1160-\u11FF]/u.test(character) || character.normalize('NFKC') !== character;

function escaped(character: string): string {
  const code = (character.codePointAt(0) ?? 0).toString(16).toUpperCase();
  return code.length > 4 ? `\\U${code.padStart(8, '0')}` : `\\u${code.padStart(4, '0')}`;
}

/** Gives a function that shows one of `texts`, with escapes such as `\u0308` if it looks like another of them. */
export function disambiguator(texts: string[]): (text: string) => string {
  const counts = new Map<string, number>();
  for (const shape of [...new Set(texts)].map(skeleton)) counts.set(shape, (counts.get(shape) ?? 0) + 1);
  return (text) =>
    (counts.get(skeleton(text)) ?? 0) > 1
      ? text.replace(/\P{ASCII}/gu, (c) => (isAmbiguous(c) ? escaped(c) : c))
      : text;
}
