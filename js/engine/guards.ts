// A guard is an option that restricts a call, such as `ifVersion`. Ignoring one would do harm, so a call either honours
// it or throws. Any other unknown key is ignored, since callers share one options object between calls.

import { RecensionError } from '../error.js';

/** The option names that one call accepts and rejects. */
export interface Rules {
  /** The options that it honours. A misspelling of one is rejected. */
  takes: readonly string[];
  /** The guards that it cannot honour. They and their misspellings are rejected, unless they have a default value. */
  refuses?: readonly Guard[];
}

interface GuardInfo {
  /** The values, as lower-case text, that ask for the default behaviour and so are safe to ignore. */
  noOps?: readonly string[];
  advice: string;
}

const GUARDS = {
  ifVersion: { advice: 'a version guards only a commit, an update, a deletion, a change of status, or a proposal' },
  ifMatch: { advice: 'the guard is called ifVersion' },
  status: {
    noOps: ['published'],
    advice: 'only an update takes a status; a change takes draft, and changes.list state',
  },
  draft: { noOps: ['false'], advice: 'commit can propose any change' },
  dryRun: { noOps: ['false'], advice: 'to see a write without making it, throw from beforeWrite' },
  only: { advice: 'only the export of the library takes it' },
  hard: { noOps: ['false'], advice: 'only delete can erase a record' },
  revision: { noOps: ['true', 'false'], advice: 'a revision is read or deleted by its own IRI' },
  mode: { noOps: ['full'], advice: 'only a create can write to the search index alone' },
  asOf: { advice: 'only read and records take asOf, and export takes at' },
  at: { advice: 'only export takes at' },
  limit: { noOps: ['infinity'], advice: 'only lists of records and of history have a limit' },
  before: { advice: 'only lists of history go on before an item' },
  after: { advice: 'only a list of records or of changes goes on after an item' },
  page: { noOps: ['0'], advice: 'a list goes on from an item, and a search by its OFFSET' },
  offset: { noOps: ['0'], advice: 'a list goes on from an item, and a search by its OFFSET' },
  graph: { advice: 'a search is set up with graphs, and SPARQL names its own' },
  graphs: { advice: 'a search is set up with graphs, and a document is loaded into one graph' },
  permissions: { advice: 'a search is set up with its permissions' },
  pageSize: { advice: 'a search is set up with its pageSize' },
  limitToResourceClass: { advice: 'name the class in the query' },
} satisfies Record<string, GuardInfo>;

/** The name of an option that restricts some call. */
export type Guard = keyof typeof GUARDS;

/** Names that are one letter from an option, and mean something else if their value is of this type. */
const LOOKALIKES = new Map([
  ['limit', 'number'],
  ['limits', 'object'],
  ['graphs', 'object'],
  ['revisions', 'object'],
]);

/** In a shorter name, a wrong or added letter is no sign of a typo: `mode` is one letter from `more` and `model`. */
const MIN_LENGTH_FOR_ANY_TYPO = 5;

/** In a shorter name, another first letter is no sign of a typo either: `reason` is one letter from `season`. */
const MIN_LENGTH_FOR_FIRST_LETTER_TYPO = 8;

/**
 * Throws `invalid` if `given` has a guard that `call` would ignore, or a misspelt option. `inForce` lists the values
 * that apply to the call anyway, and so are allowed.
 */
export function rejectIgnoredOptions(
  call: string,
  { takes, refuses = [] }: Rules,
  given: Readonly<Record<string, unknown>>,
  inForce: Partial<Record<Guard, readonly unknown[]>> = {},
): void {
  const changesBehaviour = (guard: Guard, value: unknown) =>
    !(inForce[guard] ?? (GUARDS[guard] as GuardInfo).noOps ?? []).some((it) => asText(it) === asText(value));
  const refusal = (key: string, advice: string) =>
    new RecensionError('invalid', `${call} cannot take ${key}: ${advice}`);

  for (const guard of refuses) {
    if (isGiven(given[guard]) && changesBehaviour(guard, given[guard])) throw refusal(guard, GUARDS[guard].advice);
  }
  for (const key of Object.keys(given)) {
    if (takes.includes(key) || refuses.includes(key as Guard) || LOOKALIKES.get(key) === typeof given[key]) continue;
    const meant = takes.find((name) => isMisspelling(key, name) && !isGiven(given[name]));
    if (meant && isGiven(given[key])) throw refusal(key, `did you mean ${meant}?`);
    const guard = refuses.find((name) => isMisspelling(key, name));
    if (guard && isGiven(given[key]) && changesBehaviour(guard, given[key])) throw refusal(key, GUARDS[guard].advice);
  }
}

function isGiven(value: unknown): boolean {
  return value !== undefined && value !== null;
}

function asText(value: unknown): string {
  return Array.isArray(value) ? value.map(String).sort().join(' ') : String(value).toLowerCase();
}

/** Whether `key` is `name` in another case or with separators, or has one letter swapped, added, dropped or wrong. */
function isMisspelling(key: string, name: string): boolean {
  const [typed, right] = [key.toLowerCase().replace(/[^\p{L}\d]/gu, ''), name.toLowerCase()];
  if (typed === right) return true;
  let at = 0;
  while (typed[at] === right[at]) at++;
  const [rest, expected] = [typed.slice(at), right.slice(at)];
  const isSwapped = rest === expected.charAt(1) + expected.charAt(0) + expected.slice(2);
  const isAdded = rest.slice(1) === expected;
  const isDropped = rest === expected.slice(1);
  if (isSwapped || (isAdded && rest[0] === right[at - 1])) return true;
  if (at === 0 && right.length < MIN_LENGTH_FOR_FIRST_LETTER_TYPO) return false;
  if (right.length < MIN_LENGTH_FOR_ANY_TYPO) return isDropped && rest !== '';
  return isAdded || isDropped || rest.slice(1) === expected.slice(1);
}
