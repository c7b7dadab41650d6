// Highlighting and indentation. They need no search, so they work before one has been opened.

import { StreamLanguage, type StringStream } from '@codemirror/language';

interface State {
  /** The delimiter of the multi-line string that is open, or `''` outside one. */
  quotes: string;
  /** How many braces are open. */
  depth: number;
}

const NAME = String.raw`[\p{L}\p{M}\p{N}_\-·]`;
const PREFIXED = String.raw`(?:\p{L}(?:${NAME}|\.)*)?:(?:\.*(?:${NAME}|[:%]|\\.))*`;
const KEYWORDS =
  'PREFIX BASE CONSTRUCT WHERE OPTIONAL UNION MINUS FILTER NOT EXISTS BIND AS IN ORDER BY ASC DESC OFFSET';

const atStart = (pattern: string, flags = ''): RegExp => new RegExp(`^(?:${pattern})`, `u${flags}`);

/** Token patterns and their styles. The first match wins. */
const TOKENS: [RegExp, string | null][] = [
  [/^#.*/, 'lineComment'],
  [/^(["'])(?:\\.?|(?!\1)[^\\])*\1?/, 'string'],
  [/^<[^\s<>"{}|]*>/, 'url'],
  [/^[?$][\p{L}\p{M}\p{N}_·]+/u, 'variableName.special'],
  [atStart(String.raw`(?:${PREFIXED}|regex|lang)(?=\s*\()`, 'i'), 'variableName.function'],
  [atStart(PREFIXED), 'typeName'],
  [atStart(`(?:${KEYWORDS.replaceAll(' ', '|')}|a)(?!${NAME})`, 'i'), 'keyword'],
  [atStart(`(?:true|false)(?!${NAME})`, 'i'), 'bool'],
  [/^[+-]?(?:\d*\.)?\d+(?:e[+-]?\d+)?/i, 'number'],
  [/^@[a-z0-9-]+/i, 'meta'],
  [/^(?:&&|\|\||\^\^|[!<>]=|[=<>^|])/, 'operator'],
  [/^[{}()]/, 'bracket'],
  [/^[.,;]/, 'punctuation'],
  [atStart(`${NAME}+`), null],
];

function token(stream: StringStream, state: State): string | null {
  if (!state.quotes && stream.match(/^(?:"""|''')/)) state.quotes = stream.current();
  if (state.quotes) return longString(stream, state);
  if (stream.eatSpace()) return null;
  if (stream.peek() === '{') state.depth++;
  if (stream.peek() === '}') state.depth = Math.max(0, state.depth - 1);
  const found = TOKENS.find(([pattern]) => stream.match(pattern));
  if (!found) stream.next();
  return found?.[1] ?? null;
}

function longString(stream: StringStream, state: State): string {
  while (state.quotes && !stream.eol()) {
    if (stream.match(state.quotes)) state.quotes = '';
    else if (stream.next() === '\\') stream.next();
  }
  return 'string';
}

/** The Gravsearch language: its tokens, comments, brackets and indentation. */
export const gravsearchLanguage: StreamLanguage<unknown> = StreamLanguage.define<State>({
  name: 'gravsearch',
  startState: () => ({ quotes: '', depth: 0 }),
  token,
  indent: ({ quotes, depth }, line, { unit }) =>
    quotes ? null : Math.max(0, depth - Number(/^\s*\}/.test(line))) * unit,
  languageData: {
    commentTokens: { line: '#' },
    closeBrackets: { brackets: ['(', '{', '"', "'"] },
    indentOnInput: /^\s*\}$/,
  },
});
